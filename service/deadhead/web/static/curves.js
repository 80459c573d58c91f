// Head data that come from a pasted table, a curve file or a chart, on their way into the form.

import { announceEdit, form, readCase, writeCase } from "./case.js";
import { Choices } from "./choices.js";
import { ALTERNATIVES, only, same } from "./fields.js";
import { counted, element, plain, unfold, warningList } from "./messages.js";
import { Picker } from "./picker.js";
import { askForKey, jsonOf, postFile, Problem } from "./service.js";
import { study } from "./study.js";
import { undoably } from "./undo.js";

const PAUSE_MS = 400;

const root = document.getElementById("curve-file");
const pasted = root.querySelector("textarea");
const status = document.getElementById("curve-status");
const settings = document.getElementById("curve-settings");
const choices = new Choices(root, () => readAgain());
const picker = new Picker(root.querySelector(".picker"), choices);

let table = null; // the file or the pasted text in hand: { name, content, curves }, with the curves that it last gave
let reading = Promise.resolve(true);
let latest = 0;

/** Put head data in the form, in place of any of another kind. Two kinds at once would be refused. */
export function setHeadData(data) {
  const request = readCase();
  writeCase({ ...request, pump: { ...only(request.pump ?? {}, (name) => !ALTERNATIVES.pump.includes(name)), ...data } });
  announceEdit();
}

export const parseCurves = (content, query) => jsonOf(postFile("curves/parse", content, query));

function showCurves({ curves, warnings, reading: columns }) {
  // The service never learns a file's name.
  const named = curves.map((curve) => ({ ...curve, source: { ...curve.source, document: table.name.slice(0, 200) } }));
  const said = `Read ${counted(curves.length, "curve")} from ${table.name}.`;
  study.awaitTable(null);
  // Reading the same table again loses nothing, unless its curves have been edited since.
  if (table.curves && same(table.curves, readCase().pump?.curves)) setHeadData({ curves: named });
  else undoably(said, () => setHeadData({ curves: named }));
  table.curves = readCase().pump.curves;
  picker.show(columns);
  status.replaceChildren(element("p", said), warningList(warnings.filter(({ options }) => options), ({ options }) => choices.buttonsFor(options)));
}

function showRefusal(problem) {
  if (!(problem instanceof Problem)) throw problem;
  if (problem.status === 401) askForKey(problem.message);
  if (problem.reading) picker.show(problem.reading);
  status.replaceChildren(...problem.errors.map(({ detail }) => element("p", plain(detail), "refusal")), choices.buttonsFor(problem.options));
  unfold(problem.options.length ? status : picker.root);
}

async function read(pause) {
  const call = ++latest;
  await new Promise((resolve) => setTimeout(resolve, pause));
  if (call !== latest) return false;
  settings.hidden = false;
  try {
    const answer = await parseCurves(table.content, choices.query);
    if (call === latest) showCurves(answer);
    return call === latest;
  } catch (problem) {
    if (call === latest) showRefusal(problem);
    return false;
  }
}

/** Read the table in hand. Until that is done, the answer waits. */
export function readAgain(pause = 0) {
  if (table) {
    study.awaitTable(table.name);
    reading = read(pause);
  }
  form.dispatchEvent(new Event("reading"));
}

/** A curve that was pasted or opened must not be passed over. Resolve to false if it was refused. */
export async function curvesAreRead() {
  for (;;) {
    const awaited = reading;
    const isRead = await awaited;
    if (awaited === reading) return isRead;
  }
}

function forgetTable() {
  pasted.value = "";
  if (!table) return;
  latest++;
  [table, reading] = [null, Promise.resolve(true)];
  choices.set([]);
  status.replaceChildren();
  settings.hidden = picker.root.hidden = true;
  readAgain();
}

/** The person has chosen to go on without the table. */
function closeTable() {
  forgetTable();
  study.awaitTable(null);
}

export function openCurveFile(file) {
  forgetTable();
  table = { name: file.name, content: file };
  unfold(status);
  readAgain();
}

pasted.addEventListener("input", () => {
  if (!pasted.value.trim()) return closeTable();
  const wasPasted = typeof table?.content === "string";
  if (!wasPasted) choices.set([]);
  table = { name: "a pasted table", content: pasted.value, curves: wasPasted && table.curves };
  readAgain(PAUSE_MS);
});
document.getElementById("forget-table").addEventListener("click", () => {
  closeTable();
  pasted.focus();
});
document.getElementById("drop-curves").addEventListener("click", () => {
  closeTable();
  undoably("Removed the curves.", () => setHeadData({}));
  pasted.focus();
});
// The table in hand belongs to the case that was in the form.
study.addEventListener("shown", forgetTable);
