// @ts-check
// The form that writes SQL.
import {isNumeric, isTemporal} from "./api.js";
import {byId, html, part} from "./dom.js";
import {periodsOf} from "./examples.js";
import {AGGREGATES, statement} from "./statement.js";

/** @typedef {import("./api.js").Head} Head */
/** @typedef {import("./statement.js").Choice} Choice */
/** @typedef {import("./statement.js").Range} Range */

const form = byId("builder", HTMLFormElement);
const [aggregate, measure, group, target, addRange] = ["function", "measure", "group", "target", "add-range"].map(
  (id) => byId(id, HTMLSelectElement),
);

/** @type {Record<string, string>} */
const INPUT_TYPES = {timestamp: "datetime-local", date: "date", string: "text"};

export class Form {
  #head;
  #write;

  /** @param {Head} head @param {(sql: string) => void} write Gets the statement after each change. */
  constructor(head, write) {
    this.#head = head;
    this.#write = write;
    const columns = head.columns.map((column, place) => ({...column, place: String(place)}));
    const numeric = columns.filter(({type}) => isNumeric(type));
    aggregate.replaceChildren(...(numeric.length > 0 ? AGGREGATES : ["COUNT"]).map((name) => new Option(name)));
    measure.replaceChildren(...numeric.map(({name, place}) => new Option(name, place)));
    group.replaceChildren(
      new Option("nothing", ""),
      ...columns.flatMap((column) =>
        isTemporal(column.type)
          ? periodsOf(column).map((period) => new Option(`${period} of ${column.name}`, `${column.place} ${period}`))
          : [new Option(column.name, column.place)],
      ),
    );
    addRange.replaceChildren(
      new Option("add a range…", ""),
      ...columns.filter(({type}) => type !== "boolean").map(({name, place}) => new Option(name, place)),
    );
    part("ranges").replaceChildren();
    measure.hidden = numeric.length === 0;
    // Properties and not listeners, so that the next synopsis's form replaces them.
    form.oninput = form.onchange = () => this.#changed();
    form.onsubmit = (event) => event.preventDefault();
  }

  /** @param {Choice} choice */
  set(choice) {
    const columns = this.#head.columns;
    aggregate.value = choice.aggregate;
    if (choice.measure) measure.value = String(columns.indexOf(choice.measure));
    group.value = choice.group ? `${columns.indexOf(choice.group)} ${choice.period ?? ""}`.trim() : "";
    target.value = choice.target;
    part("ranges").replaceChildren(...choice.ranges.map((range) => this.#row(range)));
    this.#changed();
  }

  #changed() {
    const columns = this.#head.columns;
    if (addRange.value !== "") {
      part("ranges").append(this.#row({column: columns[Number(addRange.value)], from: "", to: ""}));
      addRange.value = "";
    }
    measure.hidden = aggregate.value === "COUNT";
    const [key, period] = group.value.split(" ");
    this.#write(
      statement(this.#head, {
        aggregate: aggregate.value,
        measure: measure.hidden ? undefined : columns[Number(measure.value)],
        group: key === "" ? undefined : columns[Number(key)],
        period,
        ranges: [...part("ranges").children].map((row) => {
          const [from, to] = [...row.querySelectorAll("input")].map((input) => input.value);
          return {column: columns[Number(row.getAttribute("data-column"))], from, to};
        }),
        target: target.value,
      }),
    );
  }

  /** @param {Range} range */
  #row({column, from, to}) {
    /** @param {string} name @param {string} value */
    const end = (name, value) =>
      html(
        "label",
        {class: "inline"},
        name,
        html("input", {type: INPUT_TYPES[column.type] ?? "number", step: "any", value}),
      );
    const remove = html("button", {type: "button", "aria-label": `Remove the range of ${column.name}`}, "×");
    const row = html(
      "div",
      {class: "range", "data-column": this.#head.columns.indexOf(column)},
      html("code", {}, column.name),
      end("from", from),
      end(isTemporal(column.type) ? "before" : "to", to),
      remove,
    );
    remove.addEventListener("click", () => {
      row.remove();
      this.#changed();
    });
    return row;
  }
}
