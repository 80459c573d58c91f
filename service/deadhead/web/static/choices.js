// What a person has told us about a file: the query options that go with it, and the buttons that add to them.

import { label } from "./form.js";
import { button, element, unfold } from "./messages.js";
import { askAboutNumber } from "./number-questions.js";
import { readNumber } from "./numbers.js";

const REPEATABLE = ["ignore", "checked", "name"];
const ONE_FOR_EACH_SUBJECT = ["column", "fill"]; // whose value starts with the column or the role that it is about

/** A new choice replaces an earlier one about the same subject. */
function subjectOf([name, value]) {
  if (REPEATABLE.includes(name)) return `${name}=${value}`;
  return ONE_FOR_EACH_SUBJECT.includes(name) ? `${name}=${value.split(":")[0]}` : name;
}

export class Choices {
  /** The options, as [name, value] pairs. */
  query = [];

  /**
   * `root` holds the list of choices made, and a field marked data-option for each option that can be typed.
   * `roles` gives each role's title and units. `changed` is called after a person has changed a choice.
   */
  constructor(root, changed) {
    this.root = root;
    this.list = root.querySelector(".choices");
    this.fields = new Map([...root.querySelectorAll("[data-option]")].map((field) => [field.dataset.option, field.querySelector("input, select")]));
    this.roles = new Map(JSON.parse(root.dataset.roles));
    this.changed = changed;
    for (const [name, input] of this.fields) {
      input.addEventListener("change", () => (input.value.trim() ? this.add([[name, input.value.trim()]]) : this.remove([name, ""])));
    }
  }

  /** Replace all the choices, without calling `changed`. */
  set(query) {
    this.query = query;
    const values = new Map(query);
    for (const [name, input] of this.fields) input.value = values.get(name) ?? "";
    this.list.replaceChildren(...query.map((pair) => this.#line(pair)));
    this.list.hidden = !query.length;
  }

  add(pairs) {
    this.#change(pairs, pairs);
  }

  remove(pair) {
    this.#change([pair], []);
  }

  #change(replaced, added) {
    const subjects = replaced.map(subjectOf);
    // What was said of one sheet's columns and rows does not hold for another sheet.
    const kept = subjects.includes("sheet") ? [] : this.query.filter((pair) => !subjects.includes(subjectOf(pair)));
    this.set([...kept, ...added]);
    this.changed();
  }

  #inWords([name, value]) {
    const [first, second, third] = value.split(":");
    const titleOf = (role) => this.roles.get(role)?.[0] ?? role;
    const spaced = value.replaceAll(",", ", ");
    if (name === "ignore" || (name === "column" && second === "ignore")) return `Set aside: ${name === "ignore" ? spaced : first}`;
    if (name === "checked") return `Read, and changes no answer: ${spaced}`;
    if (name === "column") return `Column ${first} is ${titleOf(second)}${third ? ` in ${third}` : ""}`;
    if (name === "fill") return `${titleOf(first)} is ${[second, third].filter(Boolean).join(" ")} where a row has none`;
    return `${name[0].toUpperCase()}${name.slice(1).replace("_", " ")}: ${value === "*" ? "every one" : value}`;
  }

  #line(pair) {
    const words = this.#inWords(pair);
    const line = element("li", words);
    line.append(Object.assign(button("×", () => this.remove(pair)), { ariaLabel: `Take back: ${words}` }));
    return line;
  }

  /** Go to a column in the picker. */
  pick(column) {
    const roles = this.root.querySelector(`[aria-label="Role of column ${CSS.escape(column)}"]`);
    unfold(roles);
    roles.focus();
  }

  /** Return the buttons that apply the service's options. One that needs a value asks for it first. */
  buttonsFor(options = []) {
    const box = element("div", "", "settle");
    for (const option of new Map(options.map((each) => [each.query, each])).values()) {
      const apply = (value) => this.add([...new URLSearchParams(option.query.replace("{value}", encodeURIComponent(value)))]);
      // A column's role or unit is picked from a list, and never typed.
      const [, column] = decodeURIComponent(option.query).match(/^column=([^:&]+):[^&]*\{value\}$/) ?? [];
      const ask = () => (column ? this.pick(column) : askFor(option.ask, apply, made));
      const made = button(option.label, option.ask ? ask : () => apply());
      box.append(made);
    }
    return options.length ? box : "";
  }
}

/** Return a typed value as the service takes it, with a decimal point; or nothing, if the input is empty or unclear. */
export function valueIn(input) {
  return askAboutNumber(input) ? "" : String(readNumber(input.value, input.dataset.number === "small")).trim();
}

function askFor(question, apply, trigger) {
  const box = document.getElementById("ask").content.firstElementChild.cloneNode(true);
  const input = box.querySelector("input");
  const done = () => valueIn(input) && apply(valueIn(input));
  box.querySelector("label").textContent = question;
  label(box);
  box.querySelector("button").addEventListener("click", done);
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    done();
  });
  trigger.replaceWith(box);
  input.focus();
}
