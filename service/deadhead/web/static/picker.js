// A file's first rows, with a role and a unit to pick over each column.

import { element } from "./messages.js";

export function offerChoices(select, choices, chosen) {
  select.replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
  if (choices.some(([value]) => value === chosen)) select.value = chosen;
}

export class Picker {
  #told = new Map(); // by column: only what the user has settled, so that the service still doubts the rest

  /** A change bubbles up from `root`. */
  constructor(root) {
    this.root = root;
    this.roles = new Map(JSON.parse(root.dataset.roles));
  }

  /** The `column` options. */
  get options() {
    return [...this.#told].map(([column, { role, unit }]) => ["column", [column, role, unit].filter(Boolean).join(":")]);
  }

  forget() {
    this.#told.clear();
    this.root.hidden = true;
  }

  show({ columns }) {
    if (!columns.length) return;
    const focused = this.root.contains(document.activeElement) && document.activeElement.ariaLabel;
    const samples = Math.max(...columns.map(({ sample }) => sample.length));
    const row = (cell) => {
      const line = element("tr", "");
      line.append(...columns.map(cell));
      return line;
    };
    const shade = ({ role }) => (role && role !== "ignore" ? "" : "unread");
    this.root.querySelector("table").replaceChildren(
      row((column) => this.#choices(column)),
      row((column) => element("th", `${column.column}: ${column.heading}`, shade(column))),
      ...Array.from({ length: samples }, (_, at) => row((column) => element("td", column.sample[at] ?? "", shade(column)))),
    );
    this.root.hidden = false;
    [...this.root.querySelectorAll("select, input")].find((each) => each.ariaLabel === focused)?.focus();
  }

  #choices(read) {
    const { column } = read;
    const { role, unit } = this.#told.get(column) ?? read;
    const control = (tag, name) => Object.assign(element(tag, ""), { ariaLabel: `${name} column ${column}` });
    const [roles, units, settled] = [control("select", "Role of"), control("select", "Unit of"), control("input", "Settled:")];
    const titles = [...this.roles].map(([name, [title]]) => [name, title]);
    offerChoices(roles, [...(role ? [] : [["", "Not read"]]), ...titles, ["ignore", "Ignore it"]], role);
    const offerUnits = (chosen) => {
      const names = this.roles.get(roles.value)?.[1] ?? [];
      const none = read.unit && !names.includes(read.unit) ? `${read.unit}: which?` : "Unit?";
      offerChoices(units, [["", none], ...names.map((name) => [name, name])], chosen);
      units.hidden = !names.length;
    };
    offerUnits(unit ?? read.unit);
    Object.assign(settled, { type: "checkbox", checked: this.#told.has(column), disabled: !role });

    const cell = element("th", "", role && !units.hidden && !units.value ? "open" : "");
    const label = element("label", " Settled");
    label.prepend(settled);
    cell.append(roles, units, label);
    cell.addEventListener("change", ({ target }) => {
      if (target === roles) offerUnits(read.unit);
      if (target === settled && !settled.checked) this.#told.delete(column);
      else this.#told.set(column, { role: roles.value, unit: units.value });
    });
    return cell;
  }
}
