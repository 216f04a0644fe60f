// @ts-check
// Runs each line of its input in an embedded ClickHouse. It answers with the seconds taken, the rows, and a line of one dot.
const { Session } = require("chdb");
const readline = require("node:readline");

const session = new Session(process.argv[2]);

/** @param {string} sql */
function answer(sql) {
  const start = process.hrtime.bigint();
  /** @type {string} */
  const rows = session.query(sql, "TabSeparated");
  const seconds = Number(process.hrtime.bigint() - start) / 1e9;
  process.stdout.write(`${seconds}\n${rows}.\n`);
}

readline
  .createInterface({ input: process.stdin })
  .on("line", answer)
  .on("close", () => session.close());
