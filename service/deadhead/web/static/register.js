// A pump list: sending it with the person's choices, keeping it over a reload, and downloading its results.

import { Choices } from "./choices.js";
import { acceptedRows, setAcceptances, restoreAcceptances } from "./list-accept.js";
import { showQuestions, showRefusal } from "./list-questions.js";
import { offerFills } from "./list-fills.js";
import { offerChoices, Picker } from "./picker.js";
import { forgetColumns, headingsOf, recallColumns, rememberColumns } from "./remembered.js";
import { results, showRows } from "./rows.js";
import { askForKey, jsonOf, keyForm, offer, postFile, Problem } from "./service.js";
import { recallLarge, rememberLarge } from "./storage.js";

const PATH = "max-blocked-discharge/register";
const TYPES = { csv: "text/csv", xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" };
const ONLY_ANSWERS = [["steps", "false"], ["requests", "true"]];

const byId = (id) => document.getElementById(id);
const root = byId("register");
const choices = new Choices(root, () => run());
const picker = new Picker(root.querySelector(".picker"), choices);
const link = document.createElement("a");

let file = null;
let headings = null; // of the table, once it has been read
let part = ""; // the sheet and the rows that those headings belong to
let previous = null; // the list that this one took the place of
let latest = 0;

export const workOutList = (content, query = []) => jsonOf(postFile(PATH, content, [...query, ...ONLY_ANSWERS]));

const chosenPart = () => String(choices.query.filter(([name]) => name === "sheet" || name === "rows"));
const snapshot = () => file && { file, query: choices.query, headings, accepted: acceptedRows(), isRemembered: !byId("remembered").hidden };
const keep = () => rememberLarge("list", snapshot());

/** Show that work is under way. Results must never stand beside choices that they do not belong to. */
function setWorking(doing) {
  byId("register-progress").hidden = !doing;
  byId("register-progress").querySelector("span").textContent = doing && `${doing} A long list can take a minute.`;
  results.ariaBusy = results.inert = Boolean(doing);
}

function showReading(reading) {
  picker.show(reading);
  const { sheets } = reading;
  const sheetList = choices.fields.get("sheet");
  offerChoices(sheetList, [["", "the one with the list"], ["*", "every sheet"], ...sheets.map((name) => [name, name])], new Map(choices.query).get("sheet"));
  sheetList.parentElement.hidden = sheets.length < 2;
}

/** Take the choices that were made for an earlier file with the same headings. Return whether there were any. */
function takeRemembered(reading) {
  if (part !== chosenPart()) [headings, part] = [null, chosenPart()];
  if (headings || !reading?.columns.length) return false;
  headings = headingsOf(reading.columns);
  const remembered = choices.query.some(([name]) => name === "column" || name === "ignore") ? [] : recallColumns(reading.columns);
  if (remembered.length) choices.set([...remembered, ...choices.query]);
  byId("remembered").hidden = !remembered.length;
  return remembered.length > 0;
}

/** Work the list out, unless its answer is `known`. Only the latest call may show its outcome. */
async function run(known) {
  if (!file) return;
  const call = ++latest;
  setWorking(`Working out ${file.name}.`);
  const outcome = known ?? (await workOutList(file, choices.query).catch((problem) => problem));
  if (call !== latest) return;
  if (takeRemembered(outcome.reading)) return run();
  if (!(outcome instanceof Error)) await restoreAcceptances(outcome.results);
  if (call !== latest) return;
  setWorking("");
  if (headings) rememberColumns(headings, choices.query);
  keep();
  if (outcome.reading) showReading(outcome.reading);
  if (outcome instanceof Error) return refuse(outcome);
  showQuestions(outcome, choices);
  showRows(outcome.results, file, choices);
}

function refuse(problem) {
  if (!(problem instanceof Problem)) throw problem;
  if (problem.status === 401) askForKey(problem.message);
  results.hidden = true;
  showRefusal(problem, choices, () => run());
}

/** Put a list in the view, or none. What was said of one file does not hold for another. */
function setList(list, known) {
  latest++;
  ({ file = null, headings = null } = list ?? {});
  choices.set(list?.query ?? []);
  part = chosenPart();
  setAcceptances(list?.accepted);
  setWorking("");
  byId("remembered").hidden = !list?.isRemembered;
  byId("list-name").textContent = file?.name ?? "";
  byId("no-list").hidden = Boolean(file);
  byId("register-questions").replaceChildren();
  root.hidden = !file;
  results.hidden = picker.root.hidden = true;
  byId("list-undo").hidden = !previous;
  byId("list-undo").querySelector("button").textContent = previous ? `Go back to ${previous.file.name}` : "";
  keep();
  run(known);
}

function replaceList(list, known) {
  previous = snapshot();
  setList(list, known);
}

/** `known` is the file's answer with no choices, if that has been worked out already. */
export const openList = (chosen, known) => replaceList({ file: chosen }, known);
export const closeList = () => file && replaceList(null);

offerFills(choices);
root.addEventListener("submit", (event) => event.preventDefault());
results.addEventListener("accepted", keep);
keyForm.addEventListener("submit", () => run());
byId("list-undo").querySelector("button").addEventListener("click", () => replaceList(previous));
byId("remembered").querySelector("button").addEventListener("click", () => {
  forgetColumns(headings);
  setList({ file, query: choices.query.filter(([name]) => name !== "column" && name !== "ignore") });
});

for (const button of results.querySelectorAll("[data-download]")) {
  const format = button.dataset.download;
  button.addEventListener("click", async () => {
    const [call, name] = [++latest, `${file.name.replace(/\.\w+$/, "")}-results.${format}`];
    setWorking(`Writing the ${format.toUpperCase()} file.`);
    const outcome = await postFile(PATH, file, choices.query, TYPES[format]).catch((problem) => problem);
    if (call !== latest) return;
    setWorking("");
    if (outcome instanceof Error) return refuse(outcome);
    offer(link, outcome, name).click();
    button.focus();
  });
}

recallLarge("list").then((list) => list && !file && setList(list));
