// The calculator page. It does no arithmetic: every number shown comes from the service.

import { chartStatus, isChart, openChart, tracer } from "./chart.js";
import { curveList, curvesAreRead, forgetCurveFile, nameCurves } from "./curves.js";
import { addItem, dropKept, itemsOf, keptIn, label, readField, readScope, writeField, writeList, writeScope } from "./form.js";
import { clearErrors, element, showProblem, unfold, warningList } from "./messages.js";
import { markStale, parseSheet, showNoResult, showResult } from "./output.js";
import "./register.js";
import { results } from "./rows.js";
import { BASE, isStudy, nameField, Scenarios } from "./scenarios.js";
import { post, Problem } from "./service.js";
import { showView } from "./views.js";

const SIMPLE_TAG = "Discharge side"; // the item behind the lone MAWP field
const SHUTOFF = ["head", "impeller_diameter", "speed", "specific_gravity", "reading_error"];

const byId = (id) => document.getElementById(id);
const form = byId("case");
const atPath = (path) => form.querySelector(`[data-path='${path}']`);
let edits = 0;
const scenarios = new Scenarios({ read: () => readRequest(new Map()), write: writeRequest, edited: () => edited(form), ready: curvesAreRead });

// A field of the simple case is struck out, with its reason, while a fuller input stands in for it.
const RIVALS = [
  {
    fields: SHUTOFF.map((name) => atPath(`pump/shutoff/${name}`)),
    rival: curveList,
    inUse: () => itemsOf(curveList).length > 0,
    note: "Not used: the curve gives the head.",
  },
  {
    fields: [byId("suction-pressure")],
    rival: byId("vessel"),
    inUse: () => readField(atPath("suction/relief/mawp")) !== undefined,
    note: "Not used: the vessel is relieving.",
  },
];

function setAside(fields, note) {
  for (const field of fields) {
    field.querySelectorAll("input, select").forEach((input) => (input.disabled = Boolean(note)));
    field.querySelector(".aside")?.remove();
    if (note) field.append(element("p", note, "hint aside"));
  }
}

/** Mark the folds that hold an input, so that none acts unseen. */
function refresh() {
  for (const fold of form.querySelectorAll(":scope > details")) {
    const fields = [...fold.querySelectorAll(".field[data-path]")];
    fold.classList.toggle("in-use", fields.some((field) => readField(field) !== undefined));
  }
  for (const field of form.querySelectorAll("[data-rise]")) {
    const unit = field.closest("[data-scope]").querySelector(`[data-path='${field.dataset.rise}'] select`).value;
    field.hidden = ["ft", "m"].includes(unit) && readField(field) === undefined;
  }
  nameCurves(form);
  const kept = keptIn(form);
  byId("kept").hidden = !kept.length;
  byId("kept").querySelector("code").textContent = kept.map((rest) => JSON.stringify(rest).slice(0, 300)).join(" ");
}

function edited(target) {
  for (const { fields, rival, inUse, note } of RIVALS) if (rival.contains(target)) setAside(fields, inUse() && note);
  edits++;
  markStale();
  refresh();
}

function readRequest(places) {
  const mawp = readField(byId("mawp"));
  if (mawp) places.set("/equipment/0", byId("mawp"));
  return readScope(form, places, "", { equipment: mawp && [{ tag: SIMPLE_TAG, mawp }] });
}

function writeRequest(request) {
  const [first, ...others] = Array.isArray(request.equipment) ? request.equipment : [];
  const simple = first?.tag === SIMPLE_TAG && Object.keys(first).length === 2;
  const shown = writeField(byId("mawp"), simple ? first.mawp : undefined);
  forgetCurveFile();
  writeScope(form, shown ? { ...request, equipment: others } : request);
  for (const { fields, inUse, note } of RIVALS) {
    setAside(fields, false);
    if (inUse() && fields.every((field) => readField(field) === undefined)) setAside(fields, note);
  }
  clearErrors(form);
  refresh();
  form.querySelectorAll("details.in-use").forEach(unfold);
}

/** A case or a study, in place of all that the form holds. */
function load(request) {
  byId("from-list").hidden = chartStatus.hidden = true;
  scenarios.load(request);
  edited(form);
}

/** The control at a pointer; else one inside it, by preference a filled one; else the nearest around it. */
function placeOf(places, pointer, detail) {
  const inside = [...places].filter(([at]) => pointer && at.startsWith(`${pointer}/`)).map(([, control]) => control);
  const fields = inside.filter((control) => control.matches(".field") && !control.querySelector(":disabled"));
  const around = [...places.keys()].filter((at) => pointer.startsWith(`${at}/`)).sort((a, b) => b.length - a.length);
  const exact = places.get(pointer);
  const place = exact?.matches(".field")
    ? exact
    : (fields.find((field) => readField(field) !== undefined) ?? fields[0] ?? exact ?? places.get(around[0]));
  const empty = place?.matches(".field") && readField(place) === undefined;
  if (empty && /^`\w+` is required|there is no default/.test(detail) && !detail.includes("`case`")) {
    return { place, text: "Fill this in. There is no default." };
  }
  return { place, text: place?.matches(".field") ? detail : `${pointer}: ${detail}` };
}

/** `saved` is a loaded file's own text, which may hold a fault that reading it here would hide. */
async function calculate(saved) {
  clearErrors(form);
  if (!(await curvesAreRead())) return showNoResult("The curve could not be read.");
  const { request } = scenarios;
  const study = isStudy(request);
  const text = JSON.stringify(request, null, 2);
  const call = ++edits;
  try {
    const headers = { "Content-Type": "application/json", Accept: "text/html" };
    const path = `max-blocked-discharge/${study ? "scenarios/" : ""}sheet`;
    const sheet = await (await post(path, saved ?? JSON.stringify(request), headers)).text();
    const base = study ? request.base : request;
    if (call === edits) showResult(sheet, text, base.id ?? base.pump?.tag);
  } catch (problem) {
    if (call === edits) showRefusal(problem, study);
  }
}

/** In a study, the form turns to the first scenario that has a fault. */
function showRefusal(problem, study) {
  const [within = "", index = BASE] = (study && problem.errors?.[0].pointer.match(/^\/base|^\/scenarios\/(\d+)/)) || [];
  if (within) scenarios.show(Number(index));
  const places = new Map([["/name", nameField]]);
  readRequest(places);
  const unplaced = [];
  showProblem(problem, (pointer, detail) => {
    const isShown = `${pointer}/`.startsWith(`${within}/`);
    const found = isShown ? placeOf(places, pointer.slice(within.length), detail) : { text: `${pointer}: ${detail}` };
    if (!found.place) unplaced.push(pointer.length > within.length ? found.text : detail);
    return found;
  });
  showNoResult(unplaced.join(" ") || "See the message at the marked field.");
}

async function loadSaved(input) {
  if (!input.files.length) return;
  const content = await input.files[0].text();
  const text = /^\s*</.test(content) ? parseSheet(content).getElementById("request")?.textContent : content;
  input.value = "";
  let request;
  try {
    request = JSON.parse(text);
  } catch {
    request = null;
  }
  if (request?.constructor !== Object) {
    clearErrors(form);
    const problem = new Problem({ detail: "This is no saved request or sheet. The form is as it was." });
    return showProblem(problem, () => ({ place: byId("saved") }));
  }
  load(request);
  await calculate(text);
}

label(document);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  calculate();
});
form.addEventListener("input", ({ target }) => target.closest("#saved, #chart-file") || edited(target));
form.addEventListener("click", ({ target }) => {
  const list = target.closest(".list");
  if (target.matches("[data-add]")) {
    const input = addItem(list).querySelector("input");
    unfold(input);
    input.focus();
  } else if (target.matches("[data-remove]")) {
    target.closest(".item").remove();
    list.closest("details").querySelector("summary").focus();
  } else return;
  edited(list);
});
byId("load-reference").addEventListener("click", ({ target }) => {
  load(JSON.parse(target.dataset.request));
  calculate();
});
byId("saved").addEventListener("change", ({ target }) => loadSaved(target));
byId("kept").querySelector("button").addEventListener("click", () => {
  dropKept(form);
  edited(form);
});

// What the list's reader doubted does not travel with the row's request, so it stands above the answer.
results.addEventListener("openrow", ({ detail: { row, request, result, problem } }) => {
  location.hash = "#pump";
  showView("pump");
  load(request);
  const said = result?.warnings ?? problem.errors.map(({ detail }) => ({ message: detail }));
  byId("from-list").replaceChildren(element("p", `From row ${row} of the list${said.length ? ", of which it said:" : "."}`), warningList(said));
  byId("from-list").hidden = false;
  if (result) calculate();
  else showNoResult("The list's row was refused. Put its values right here, then press Calculate.");
  byId("output").focus();
});

tracer.addEventListener("confirmed", ({ detail: { curve, shutoff } }) => {
  if (curve) writeScope(addItem(curveList), curve);
  else {
    forgetCurveFile();
    writeList(curveList, []);
    for (const name of SHUTOFF) writeField(atPath(`pump/shutoff/${name}`), shutoff[name]);
  }
  edited(curveList);
});
tracer.addEventListener("close", () => {
  const inputs = [...form.querySelectorAll(":scope > .grid > .field:not([hidden]) input:enabled")];
  if (!chartStatus.hidden) (inputs.find((input) => !input.value) ?? form.querySelector(".primary")).focus();
});
for (const [name, carrier] of [["drop", "dataTransfer"], ["paste", "clipboardData"]]) {
  document.addEventListener(name, (event) => {
    const [file] = event[carrier].files;
    // Cells copied from a spreadsheet come with a picture of themselves.
    const isText = name === "paste" && event.clipboardData.types.includes("text/plain") && event.target.matches("input, textarea");
    if (!file || isText || (event.target.matches("[type=file]") && !isChart(file))) return;
    event.preventDefault();
    const input = byId("pump-view").hidden ? "#register-upload" : /\.(json|html?)$/i.test(file.name) ? "#saved" : "#curve-upload";
    if (input === "#curve-upload" && isChart(file)) return openChart(file);
    const chosen = Object.assign(document.querySelector(`${input} input`), { files: event[carrier].files });
    unfold(chosen);
    chosen.dispatchEvent(new Event("change", { bubbles: true }));
  });
}
document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
refresh();
