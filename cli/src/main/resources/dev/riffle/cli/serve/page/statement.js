// @ts-check
// Writes SQL from the form's choices.
import {isNumeric, isTemporal} from "./api.js";

/** @typedef {import("./api.js").Head} Head */
/** @typedef {import("./api.js").Column} Column */
/** @typedef {{column: Column, from: string, to: string}} Range An end is empty where the range is open. */

/**
 * @typedef {object} Choice
 * @property {string} aggregate One of {@link AGGREGATES}.
 * @property {Column} [measure] Absent for COUNT(*).
 * @property {Column} [group]
 * @property {string} [period] The unit to which a time that is grouped by is cut.
 * @property {Range[]} ranges
 * @property {string} target The relative error, or empty.
 */

export const AGGREGATES = ["SUM", "AVG", "COUNT", "MEDIAN", "MIN", "MAX", "STDDEV"];

/** @param {string} text @param {string} type */
function literal(text, type) {
  if (isNumeric(type)) return text;
  if (!isTemporal(type)) return `'${text.replaceAll("'", "''")}'`;
  return `${type.toUpperCase()} '${text.replace("T", " ")}'`;
}

/** A range of time leaves out its end, so that "before 1 March" is all of February. @param {Range} range */
function conditions({column, from, to}) {
  return [
    ...(from === "" ? [] : [`${column.sql} >= ${literal(from, column.type)}`]),
    ...(to === "" ? [] : [`${column.sql} ${isTemporal(column.type) ? "<" : "<="} ${literal(to, column.type)}`]),
  ];
}

/** @param {Head} head @param {Choice} choice */
export function statement(head, {aggregate, measure, group, period, ranges, target}) {
  const call = `${aggregate}(${measure?.sql ?? "*"})`;
  const where = ranges.flatMap(conditions);
  const key = group && (period ? `DATE_TRUNC('${period}', ${group.sql}) AS ${period}` : group.sql);
  // By position, since a column may have the period's name.
  const grouping = period ? "GROUP BY 1 ORDER BY 1" : `GROUP BY ${key} ORDER BY ${call} DESC`;
  return [
    `SELECT ${key ? `${key}, ` : ""}${call}`,
    `FROM ${head.sql}`,
    where.length > 0 && `WHERE ${where.join(" AND ")}`,
    key && grouping,
    target && `WITH ERROR ${target}`,
  ]
    .filter(Boolean)
    .join("\n");
}
