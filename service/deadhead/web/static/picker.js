// A file's columns, one under another, each with its first cells and a role and a unit to pick.

import { element } from "./messages.js";

const STATUS_WORDS = { harmless: "Not needed", in_doubt: "What is it?", set_aside: "Set aside" };

export function offerChoices(select, choices, chosen) {
  select.replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
  if (choices.some(([value]) => value === chosen)) select.value = chosen;
}

/** Say whether a column is in doubt for what some of its cells say, as remarks are, and not for what it is. */
export const isDoubtedByCell = ({ options = [] }) => options.some(({ query }) => query.startsWith("checked="));

/** Return a column's letter and heading, with its first cells under them. */
export function columnName({ column, heading, sample }) {
  const name = element("div", "", "column-name");
  name.append(element("b", `${column}: ${heading || "no heading"}`), element("span", [...new Set(sample.filter(Boolean))].join(" · "), "hint"));
  return name;
}

export class Picker {
  /** Each pick is added to `choices`. Only what a person has picked is sent, so the service still doubts the rest. */
  constructor(root, choices) {
    Object.assign(this, { root, choices });
  }

  show({ columns }) {
    const focused = this.root.contains(document.activeElement) && document.activeElement.ariaLabel;
    this.root.querySelector("ul").replaceChildren(...columns.map((column) => this.#line(column)));
    this.root.hidden = !columns.length;
    [...this.root.querySelectorAll("select")].find((each) => each.ariaLabel === focused)?.focus();
  }

  #line(read) {
    const { column, status } = read;
    const { roles, query } = this.choices;
    const [, picked] = query.find(([name, value]) => name === "column" && value.startsWith(`${column}:`)) ?? [];
    const [, role = read.role, unit = read.unit] = picked?.split(":") ?? [];
    const [roleList, unitList] = ["Role", "Unit"].map((name) => Object.assign(element("select"), { ariaLabel: `${name} of column ${column}` }));
    const unread = role && !picked ? [] : [["", picked ? "As its heading says" : (STATUS_WORDS[status] ?? "Not read")]];
    offerChoices(roleList, [...unread, ...[...roles].map(([name, [title]]) => [name, title]), ["ignore", "Set it aside"]], role);
    const offerUnits = (chosen) => {
      const names = roles.get(roleList.value)?.[1] ?? [];
      const none = read.unit && !names.includes(read.unit) ? `${read.unit}: which?` : "Unit?";
      offerChoices(unitList, [["", none], ...names.map((name) => [name, name])], chosen);
      unitList.hidden = !names.length;
    };
    offerUnits(unit);

    const needsUnit = role && !unitList.hidden && !unitList.value;
    const line = element("li", "", needsUnit || status === "in_doubt" ? "open" : "");
    line.append(columnName(read), roleList, unitList);
    line.addEventListener("change", ({ target }) => {
      if (target === roleList) offerUnits(read.unit);
      const pair = ["column", [column, roleList.value, unitList.value].filter(Boolean).join(":")];
      if (roleList.value) this.choices.add([pair]);
      else this.choices.remove(pair);
    });
    return line;
  }
}
