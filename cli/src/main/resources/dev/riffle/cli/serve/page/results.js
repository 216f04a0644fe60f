// @ts-check
// Runs a statement, shows its answer, and runs it again when its synopsis has a new snapshot.
import * as api from "./api.js";
import {chart, chartable} from "./chart.js";
import {byId, count, html, part, say} from "./dom.js";
import {table} from "./table.js";

/** @typedef {import("./api.js").Answer} Answer */

const live = byId("live", HTMLInputElement);
const plan = byId("plan", HTMLDetailsElement);
const charted = byId("charted", HTMLSelectElement);

/** @type {{sql: string, answer: Answer} | undefined} */
let shown;
/** Counts the runs, so that a slow answer cannot replace that of a later statement. */
let latest = 0;
/** A slow statement follows at a distance, so that a page left open does not keep the server busy. */
let restUntil = 0;

/** @param {string} sql @param {boolean} [following] Whether it is the statement on show, which then stays if it fails. */
export async function run(sql, following = false) {
  const turn = ++latest;
  const start = performance.now();
  restUntil = Infinity;
  part("result").setAttribute("aria-busy", String(!following));
  const outcome = await api.query(sql).catch(api.messageOf);
  if (turn !== latest) return;
  const took = performance.now() - start;
  restUntil = performance.now() + 2 * took;
  part("result").setAttribute("aria-busy", "false");
  if (typeof outcome !== "string") {
    say("failure", "");
    shown = {sql, answer: outcome};
    show(outcome, took, following);
  } else if (following) {
    say("failure", `The result below is from an earlier snapshot. ${outcome}`);
  } else {
    say("failure", outcome);
    shown = undefined;
    part("result").hidden = true;
  }
}

/** @param {import("./api.js").Head[]} heads */
export function follow(heads) {
  if (!shown || !live.checked || performance.now() < restUntil) return;
  const {sql, answer} = shown;
  const head = heads.find(({name}) => name.toLowerCase() === answer.table.toLowerCase());
  if (head && head.snapshot !== answer.snapshot) void run(sql, true);
}

/** @param {Answer} answer @param {number} took @param {boolean} following */
function show(answer, took, following) {
  const rows = `${count(answer.rows.length)} ${answer.rows.length === 1 ? "row" : "rows"}`;
  part("result").hidden = false;
  part("summary").textContent =
    `${rows} from snapshot ${answer.snapshot} · ${count(answer.rows_read)} sample rows read · ${count(Math.round(took))} ms`;
  part("warnings").replaceChildren(...answer.warnings.map((warning) => html("li", {class: "warning"}, warning)));
  part("table").replaceChildren(...table(answer));
  const columns = chartable(answer);
  if (!following) part("table").scrollTo(0, 0);
  if (!following || charted.length !== columns.length) {
    charted.replaceChildren(...columns.map((column) => new Option(answer.columns[column], String(column))));
  }
  part("figure").hidden = columns.length === 0;
  // What has no aggregate but a "step" is itself a plan.
  plan.hidden = answer.columns.join() === "step,detail" && columns.length === 0;
  draw();
  if (!following) part("steps").replaceChildren();
  void explain();
}

function draw() {
  const place = part("chart");
  if (shown && charted.length > 0 && place.clientWidth > 0) {
    place.replaceChildren(...chart(shown.answer, Number(charted.value), place.clientWidth));
  }
}

/** A plan runs the statement once more, so it is fetched only while it is open. */
async function explain() {
  const of = shown;
  if (!of || !plan.open || plan.hidden) return;
  const steps = await api.query(`EXPLAIN ${of.sql}`).then(
    ({texts}) => texts,
    (failure) => [["failed", api.messageOf(failure)]],
  );
  if (of === shown) {
    part("steps").replaceChildren(...steps.flatMap(([step, detail]) => [html("dt", {}, step), html("dd", {}, detail)]));
  }
}

async function download() {
  if (!shown) return;
  const {sql, answer} = shown;
  try {
    const href = URL.createObjectURL(await api.csv(sql));
    html("a", {href, download: `${answer.table}.csv`}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (failure) {
    say("failure", api.messageOf(failure));
  }
}

charted.addEventListener("change", draw);
window.addEventListener("resize", draw);
plan.addEventListener("toggle", explain);
part("download").addEventListener("click", download);
