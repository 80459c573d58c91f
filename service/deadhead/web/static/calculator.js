// The calculator page. It does no arithmetic: every number shown comes from the service.

import { curveList, curvesAreRead, forgetCurveFile, nameCurves } from "./curves.js";
import { addItem, dropKept, itemsOf, keptIn, label, readField, readScope, writeField, writeScope } from "./form.js";
import { clearErrors, element, showProblem, unfold } from "./messages.js";
import { markStale, parseSheet, showNoResult, showResult } from "./output.js";
import "./register.js";
import { post, Problem } from "./service.js";

const SIMPLE_TAG = "Discharge side"; // the item behind the lone MAWP field

const byId = (id) => document.getElementById(id);
const form = byId("case");
const atPath = (path) => form.querySelector(`[data-path='${path}']`);
let edits = 0;

// A field of the simple case is struck out, with its reason, while a fuller input stands in for it.
const RIVALS = [
  {
    fields: ["head", "impeller_diameter", "speed"].map((name) => atPath(`pump/shutoff/${name}`)),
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
  edited(form);
  form.querySelectorAll("details.in-use").forEach(unfold);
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
  const places = new Map();
  const request = readRequest(places);
  const text = JSON.stringify(request, null, 2);
  const call = ++edits;
  try {
    const headers = { "Content-Type": "application/json", Accept: "text/html" };
    const sheet = await (await post("max-blocked-discharge/sheet", saved ?? JSON.stringify(request), headers)).text();
    if (call === edits) showResult(sheet, text, request.id ?? request.pump?.tag);
  } catch (problem) {
    if (call !== edits) return;
    const unplaced = [];
    showProblem(problem, (pointer, detail) => {
      const found = placeOf(places, pointer, detail);
      if (!found.place) unplaced.push(pointer ? found.text : detail);
      return found;
    });
    showNoResult(unplaced.join(" ") || "See the message at the marked field.");
  }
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
  writeRequest(request);
  await calculate(text);
}

label(document);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  calculate();
});
form.addEventListener("input", ({ target }) => target.closest("#key, #saved") || edited(target));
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
  writeRequest(JSON.parse(target.dataset.request));
  calculate();
});
byId("saved").addEventListener("change", ({ target }) => loadSaved(target));
byId("kept").querySelector("button").addEventListener("click", () => {
  dropKept(form);
  edited(form);
});
refresh();
