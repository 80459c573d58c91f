// What a pump list leaves open, asked once for the whole file: its unread columns, its loose text, or why it was refused.

import { button, counted, element, plain, warningList } from "./messages.js";
import { columnName } from "./picker.js";

// What to ask for when no column gives an input, by where that input belongs in a case.
const NEEDED = { "/pump/shutoff/head": "shut-off head", "/fluid/specific_gravity": "specific gravity", "/suction/pressure": "suction pressure" };

const byId = (id) => document.getElementById(id);
const questions = byId("register-questions");
const columnsFold = byId("columns-fold");
const pickerQuestion = byId("picker-question");

function columnList(columns) {
  const list = element("ul", "", "unread");
  for (const column of columns) list.appendChild(element("li")).append(columnName(column));
  return list;
}

function unreadColumns(columns, choices) {
  const isOne = columns.length === 1;
  const box = element("section", "", "notice");
  const confirm = () => choices.add([["ignore", columns.map(({ column }) => column).join(",")]]);
  const pick = () => {
    columnsFold.open = true;
    columnsFold.querySelector(".open select")?.focus();
  };
  const actions = element("div", "", "settle");
  actions.append(button(isOne ? "It does not: set it aside" : "None does: set them aside", confirm, "primary"), button("Say what a column is", pick));
  const question = `Does ${isOne ? "it" : "any of them"} raise a pump's pressure, or lower a rating?`;
  const list = Object.assign(columnList(columns), { tabIndex: 0, ariaLabel: "Columns that were not understood" });
  box.append(element("h3", `${counted(columns.length, "column")} ${isOne ? "was" : "were"} not understood`), list, element("p", question), actions);
  return box;
}

/** Ask about a list that was worked out. */
export function showQuestions({ reading, warnings }, choices) {
  const inDoubt = reading.columns.filter(({ status }) => status === "in_doubt");
  // A column that is in use can be in doubt too, but setting it aside would lose an input: it has its own options.
  const unread = inDoubt.filter(({ role }) => !role);
  const used = inDoubt.filter(({ role }) => role).map(({ column, heading, options }) => ({ message: `Column ${column}, “${heading}”, was used, but not all of it was understood.`, options }));
  const doubts = warnings.filter(({ severity, code }) => severity === "doubt" && !(code === "column_in_doubt" && inDoubt.length));
  const withButtons = (list) => warningList(list, ({ options }) => choices.buttonsFor(options));
  questions.replaceChildren(unread.length ? unreadColumns(unread, choices) : "", withButtons([...used, ...doubts]));
  byId("register-notes").replaceChildren(withButtons(warnings.filter(({ severity }) => severity !== "doubt")));
  byId("remembered").querySelector("div").replaceChildren(columnList(reading.columns.filter(({ status }) => status === "set_aside")));
  byId("to-questions").hidden = !inDoubt.length && !doubts.length;
  pickerQuestion.replaceChildren();
}

/** Say why a list has no results. What the columns can settle is asked at the column picker. */
export function showRefusal({ errors, options, reading, status }, choices, tryAgain) {
  const needed = errors.map(({ pointer }) => NEEDED[pointer]).filter(Boolean);
  const others = errors.filter(({ pointer }) => !NEEDED[pointer]).map(({ detail }) => element("p", plain(detail)));
  // The picker itself offers every role for every column.
  const isForPicker = ({ query }) => needed.length && /^(column|fill)=/.test(query);
  const box = Object.assign(element("div", "", "notice"), { role: "alert" });
  if (needed.length) {
    const names = new Intl.ListFormat("en-GB").format(needed.map((name) => `the ${name}`));
    box.append(element("h3", `Tell us which ${needed.length === 1 ? "column holds" : "columns hold"} ${names}.`));
    box.append(element("p", "If no column does, give one value for all rows, under the columns."));
  }
  box.append(...others, choices.buttonsFor(options.filter((option) => !isForPicker(option))));
  if (![401, 413, 422].includes(status)) box.append(button("Try again", tryAgain));
  const hasColumns = Boolean(reading?.columns.length);
  for (const place of [questions, pickerQuestion, byId("register-notes")]) place.replaceChildren();
  (hasColumns ? pickerQuestion : questions).append(box);
  if (hasColumns) columnsFold.open = true;
  if (needed.length) byId("fills").open = true;
}

byId("to-questions").addEventListener("click", () => questions.focus());
