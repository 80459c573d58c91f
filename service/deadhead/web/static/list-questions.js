// What a pump list leaves open, asked once for the whole file: its unread columns, its loose text, or why it was refused.

import { button, counted, element, listed, plain, warningList } from "./messages.js";
import { columnName, isDoubtedByCell } from "./picker.js";
import { showOnly } from "./rows.js";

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
  const pick = () => choices.pick(columns[0].column);
  const actions = element("div", "", "settle");
  actions.append(button(isOne ? "It does not: set it aside" : "None does: set them aside", confirm, "primary"), button("Say what a column is", pick));
  const question = `Does ${isOne ? "it" : "any of them"} raise a pump's pressure, or lower a rating?`;
  const list = Object.assign(columnList(columns), { tabIndex: 0, ariaLabel: "Columns that were not understood" });
  box.append(element("h3", `${counted(columns.length, "column")} ${isOne ? "was" : "were"} not understood`), list, element("p", question), actions);
  return box;
}

/** A few samples cannot vouch for a column of remarks, so these are read pump by pump, and are not set aside with the rest. */
function remarks(columns, choices) {
  const box = element("section", "", "notice");
  const names = listed(columns.map(({ column, heading }) => `“${heading}” (${column})`));
  const confirm = () => choices.add([["checked", columns.map(({ column }) => column).join(",")]]);
  const actions = element("div", "", "settle");
  actions.append(button("Show those pumps", () => showOnly("in_doubt"), "primary"), button("I have read them all: the answers stand", confirm));
  box.append(element("h3", "Some cells need reading"), element("p", `For some pumps, the text in ${names} could change the answer. It is quoted beside each of them.`), actions);
  return box;
}

/** Ask about a list that was worked out. */
export function showQuestions({ reading, warnings }, choices) {
  const inDoubt = reading.columns.filter(({ status }) => status === "in_doubt");
  const [byCell, unread] = [inDoubt.filter(isDoubtedByCell), inDoubt.filter((column) => !isDoubtedByCell(column))];
  const doubts = warnings.filter(({ severity, code }) => severity === "doubt" && !(code === "column_in_doubt" && inDoubt.length));
  const withButtons = (list) => warningList(list, ({ options }) => choices.buttonsFor(options));
  questions.replaceChildren(unread.length ? unreadColumns(unread, choices) : "", byCell.length ? remarks(byCell, choices) : "", withButtons(doubts));
  byId("register-notes").replaceChildren(withButtons(warnings.filter(({ severity }) => severity !== "doubt")));
  byId("remembered").querySelector("div").replaceChildren(columnList(reading.columns.filter(({ status }) => status === "set_aside")));
  byId("to-questions").hidden = !inDoubt.length && !doubts.length;
  pickerQuestion.replaceChildren();
}

/** Say why a list has no results. What the columns can settle is asked at the column picker. */
export function showRefusal({ errors, options, reading, status }, choices, tryAgain) {
  const needed = errors.map(({ pointer }) => NEEDED[pointer]).filter(Boolean);
  // While inputs are still to be found, a complaint about the file as a whole would only say the same again.
  const others = errors.filter(({ pointer }) => !NEEDED[pointer] && (pointer || !needed.length)).map(({ detail }) => element("p", plain(detail)));
  // The picker itself offers every role for every column.
  const isForPicker = ({ query }) => needed.length && /^(column|fill)=/.test(query);
  const box = Object.assign(element("div", "", "notice"), { role: "alert" });
  if (needed.length) {
    const names = listed(needed.map((name) => `the ${name}`));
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
