// A pasted or uploaded curve, read by the service into the form's list of curves.

import { isChart, openChart } from "./chart.js";
import { itemsOf, readField, writeList } from "./form.js";
import { clearErrors, element, optionOr, showProblem, warningList } from "./messages.js";
import { Picker } from "./picker.js";
import { jsonOf, postFile } from "./service.js";

const fold = document.getElementById("curve-file");
const pasted = fold.querySelector("#curve-text textarea");
const upload = fold.querySelector("#curve-upload input");
const status = document.getElementById("curve-status");
const picker = new Picker(fold.querySelector(".picker"));
export const curveList = fold.querySelector("[data-path='pump/curves']");

let source = null; // the control that was used last
let unread = false;
let latest = 0;
let reading = Promise.resolve(true);

const changed = () => curveList.dispatchEvent(new Event("input", { bubbles: true }));

async function read() {
  const content = source === upload ? upload.files[0] : pasted.value;
  const call = ++latest;
  clearErrors(fold);
  status.replaceChildren();
  try {
    const answer = await jsonOf(postFile("curves/parse", content ?? "", fold, picker.options));
    if (call !== latest) return false;
    const { curves, warnings } = answer;
    if (!picker.root.hidden) picker.show(answer.reading);
    writeList(curveList, curves);
    status.append(element("p", `Read ${curves.length} curve${curves.length > 1 ? "s" : ""}.`), warningList(warnings));
    unread = false;
    changed();
    return true;
  } catch (problem) {
    if (call !== latest) return false;
    if (problem.reading) picker.show(problem.reading);
    const picking = picker.root.contains(document.activeElement) && document.activeElement;
    showProblem(problem, optionOr(fold, (source ?? pasted).closest(".field")));
    if (picking) picking.focus();
    else if (!picker.root.hidden) picker.root.scrollIntoView({ block: "nearest" });
    return false;
  }
}

/** A curve that was pasted but not yet read must not be passed over. Resolves to false if it is refused. */
export async function curvesAreRead() {
  await reading;
  return !unread || (reading = read());
}

export function forgetCurveFile() {
  pasted.value = upload.value = "";
  [source, unread] = [null, false];
  latest++;
  picker.forget();
  status.replaceChildren();
  clearErrors(fold);
}

export function nameCurves(form) {
  for (const list of form.querySelectorAll("[data-template='curve']")) {
    itemsOf(list).forEach((item, index) => {
      const parts = ["label", "impeller_diameter", "speed"]
        .map((path) => readField(item.querySelector(`[data-path='${path}']`)))
        .filter(Boolean)
        .map((part) => (part.unit ? `${part.value} ${part.unit}` : part));
      item.querySelector("summary").textContent = [`Curve ${index + 1}`, ...parts].join(", ");
    });
  }
}

pasted.addEventListener("input", () => {
  picker.forget();
  [source, unread] = [pasted, Boolean(pasted.value.trim())];
});
upload.addEventListener("change", () => {
  picker.forget();
  if (upload.files.length && isChart(upload.files[0])) {
    openChart(upload.files[0]);
    upload.value = "";
    if (source === upload) [source, unread] = [null, false];
    return;
  }
  [source, unread] = [upload, upload.files.length > 0];
  if (unread) reading = read();
});
fold.addEventListener("change", ({ target }) => {
  if (!source || !target.closest("[data-option], .picker")) return;
  unread = true;
  reading = read();
});
document.getElementById("read-curves").addEventListener("click", () => (reading = read()));
document.getElementById("drop-curves").addEventListener("click", () => {
  forgetCurveFile();
  writeList(curveList, []);
  changed();
});
