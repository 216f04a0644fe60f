// @ts-check
// One aggregate of an answer as bars, or as lines where a key is a time. Every axis of values includes zero.
import {isEstimate, isNumeric, isTemporal, millis} from "./api.js";
import {TONES, count, html, svg} from "./dom.js";
import {valueAndMargin} from "./table.js";

/** @typedef {import("./api.js").Answer} Answer */

/**
 * @typedef {object} Point
 * @property {string} name Its keys, but for the time.
 * @property {number} time NaN if it has none.
 * @property {number} value
 * @property {number | null} low Null for no bound.
 * @property {number | null} high
 * @property {boolean} exact
 * @property {string} title
 */

const MAX_BARS = 20;
const MAX_POINTS = 2000;
const TIME_HEIGHT = 340;
const LETTER_WIDTH = 7.2;
const MAX_LETTERS = 22;

/** The columns that can be charted. @param {Answer} answer */
export const chartable = (answer) =>
  answer.columns
    .map((_, column) => column)
    .filter(
      (column) => isNumeric(answer.types[column]) && answer.rows.length > 0 && isEstimate(answer.rows[0][column]),
    );

/** A number after the first aggregate is most likely a bound, and no key, unless nothing else tells rows apart.
 * @param {Answer} answer */
function keysOf(answer) {
  const first = answer.rows[0].findIndex(isEstimate);
  const plain = answer.columns.map((_, column) => column).filter((column) => !isEstimate(answer.rows[0][column]));
  const keys = plain.filter((column) => column < first || !isNumeric(answer.types[column]));
  return keys.length > 0 || answer.rows.length === 1 ? keys : plain;
}

/** Round steps from the lowest end to the highest. @param {Point[]} points @param {number} from @param {number} to */
function valueAxis(points, from, to) {
  // A side without a bound needs room, or the largest value would look bounded.
  const room = 0.2 * Math.max(...points.map(({value}) => Math.abs(value)));
  const ends = points.flatMap(({value, low, high}) => [value, low ?? value - room, high ?? value + room]);
  const [least, most] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  const rough = (most - least || 1) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const steps = Math.max(1, Math.ceil(most / step) - first);
  const ticks = Array.from({length: steps + 1}, (_, tick) => (first + tick) * step);
  return {ticks, from, to, at: (/** @type {number} */ value) => from + ((value / step - first) / steps) * (to - from)};
}

/** @param {number} value */
const tickText = (value) =>
  value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e15)
    ? value.toExponential(1)
    : (value + 0).toLocaleString("en-US", {notation: "compact", maximumSignificantDigits: 3});

/**
 * An error bar. A side without a bound runs dashed to the edge, and has no cap.
 * @param {Point} point @param {ReturnType<typeof valueAxis>} axis @param {number} cap
 * @param {(along: number, across: number) => string} place
 */
function whiskers(point, axis, cap, place) {
  if (point.exact) return [];
  return [
    {end: point.low, edge: axis.from},
    {end: point.high, edge: axis.to},
  ].map(({end, edge}) => {
    const stop = end === null ? edge : axis.at(end);
    const line = `M${place(axis.at(point.value), 0)}L${place(stop, 0)}`;
    return end === null
      ? svg("path", {class: "whisker open", d: line})
      : svg("path", {class: "whisker", d: `${line}M${place(stop, -cap)}L${place(stop, cap)}`});
  });
}

/** @param {Point} point */
const kind = (point) => (point.exact ? "exact" : "estimate");

/** @param {Point[]} points @param {number} width */
function bars(points, width) {
  const pitch = points.length > 12 ? 18 : 28;
  const names = points.map(({name}) =>
    [...name].length > MAX_LETTERS ? `${[...name].slice(0, MAX_LETTERS - 1).join("")}…` : name,
  );
  const left = 14 + LETTER_WIDTH * Math.max(...names.map((name) => name.length));
  const bottom = pitch * points.length + 4;
  const axis = valueAxis(points, left, width - 22);
  const grid = axis.ticks.flatMap((tick) => [
    svg("path", {class: "grid", d: `M${axis.at(tick)} 0V${bottom}`}),
    svg("text", {x: axis.at(tick), y: bottom + 11, "text-anchor": "middle"}, tickText(tick)),
  ]);
  const marks = points.map((point, place) => {
    const y = 2 + pitch * (place + 0.5);
    const [start, end] = [axis.at(0), axis.at(point.value)].sort((a, b) => a - b);
    return svg(
      "g",
      {},
      svg("title", {}, point.title),
      svg("text", {class: "name", x: left - 8, y, "text-anchor": "end"}, names[place]),
      svg("rect", {
        class: kind(point),
        x: start,
        y: y - 0.34 * pitch,
        width: Math.max(1, end - start),
        height: 0.68 * pitch,
        rx: 2,
      }),
      ...whiskers(point, axis, 4, (along, across) => `${along} ${y + across}`),
    );
  });
  return svg("svg", {class: "bars", viewBox: `0 0 ${width} ${bottom + 22}`}, ...grid, ...marks);
}

/** Some of the points' own times, far enough apart for their labels.
 * @param {number[]} times In order. @param {(time: number) => number} at */
function timeLabels(times, at) {
  const texts = times.map((time) => new Date(time).toISOString());
  const end = texts.every((text) => text.endsWith("00:00:00.000Z"))
    ? 10
    : texts.every((text) => text.endsWith(":00.000Z"))
      ? 16
      : 19;
  const start = end > 10 && texts[0].slice(0, 10) === texts[texts.length - 1].slice(0, 10) ? 11 : 0;
  let free = -Infinity;
  return times.flatMap((time, place) => {
    if (at(time) < free) return [];
    free = at(time) + LETTER_WIDTH * (end - start) + 24;
    return [
      svg(
        "text",
        {x: at(time), y: TIME_HEIGHT - 10, "text-anchor": "middle"},
        texts[place].slice(start, end).replace("T", " "),
      ),
    ];
  });
}

/** @param {Point[]} points @param {string[]} series @param {number} width */
function lines(points, series, width) {
  const [left, right] = [58, width - 52];
  const times = [...new Set(points.map(({time}) => time))].sort((a, b) => a - b);
  const span = times[times.length - 1] - times[0];
  const at = (/** @type {number} */ time) => left + (right - left) * (span === 0 ? 0.5 : (time - times[0]) / span);
  const axis = valueAxis(points, TIME_HEIGHT - 26, 10);
  const radius = Math.max(1.5, Math.min(3.5, (right - left) / times.length / 3));
  const grid = axis.ticks.flatMap((tick) => [
    svg("path", {class: "grid", d: `M${left - 8} ${axis.at(tick)}H${right + 8}`}),
    svg("text", {x: left - 14, y: axis.at(tick), "text-anchor": "end"}, tickText(tick)),
  ]);
  const marks = series.map((name, place) => {
    const own = points.filter((point) => point.name === name).sort((a, b) => a.time - b.time);
    return svg(
      "g",
      {class: series.length > 1 ? `tone-${place}` : ""},
      svg("polyline", {class: "trend", points: own.map(({time, value}) => `${at(time)},${axis.at(value)}`).join(" ")}),
      ...own.map((point) =>
        svg(
          "g",
          {},
          svg("title", {}, point.title),
          ...whiskers(point, axis, radius, (along, across) => `${at(point.time) + across} ${along}`),
          svg("circle", {class: kind(point), cx: at(point.time), cy: axis.at(point.value), r: radius}),
        ),
      ),
    );
  });
  return svg(
    "svg",
    {class: "lines", viewBox: `0 0 ${width} ${TIME_HEIGHT}`},
    ...grid,
    ...timeLabels(times, at),
    ...marks,
  );
}

/** @param {Answer} answer @param {number} column @param {number} width In pixels. @returns {Element[]} */
export function chart(answer, column, width) {
  const keys = keysOf(answer);
  const time = keys.find((key) => isTemporal(answer.types[key]));
  /** @type {Point[]} */
  const points = answer.rows.flatMap((row, place) => {
    const cell = row[column];
    if (!isEstimate(cell) || cell.value === null) return [];
    const label = (/** @type {number[]} */ of) =>
      of.map((key) => answer.texts[place][key]).join(", ") || answer.columns[column];
    return [
      {
        name: label(keys.filter((key) => key !== time)),
        time: time === undefined ? NaN : millis(answer.texts[place][time]),
        value: Number(cell.value),
        low: cell.low === null ? null : Number(cell.low),
        high: cell.high === null ? null : Number(cell.high),
        exact: cell.exact,
        title: `${label(keys)}: ${valueAndMargin(answer, place, column).join(" ")}`.trim(),
      },
    ];
  });
  const timed = points.filter((point) => !Number.isNaN(point.time));
  const series = [...new Set(timed.map(({name}) => name))].slice(0, TONES);
  const shown =
    timed.length > 0 ? timed.filter(({name}) => series.includes(name)).slice(0, MAX_POINTS) : points.slice(0, MAX_BARS);
  const parts = [];
  if (shown.length > 0) {
    const drawing = timed.length > 0 ? lines(shown, series, width) : bars(shown, width);
    drawing.setAttribute("role", "img");
    drawing.setAttribute("aria-label", `A chart of ${answer.columns[column]}`);
    parts.push(drawing);
  }
  if (series.length > 1) {
    parts.push(html("p", {}, ...series.map((name, place) => html("span", {class: `key tone-${place}`}, name))));
  }
  if (shown.length < answer.rows.length) {
    parts.push(
      html("p", {class: "muted"}, `The chart shows ${count(shown.length)} of ${count(answer.rows.length)} rows.`),
    );
  }
  return parts;
}
