// A pasted or uploaded curve, read by the service into the form's list of curves.

import { itemsOf, readField, writeList } from "./form.js";
import { clearErrors, element, optionOr, showProblem, warningList } from "./messages.js";
import { postFile } from "./service.js";

const fold = document.getElementById("curve-file");
const pasted = fold.querySelector("#curve-text textarea");
const upload = fold.querySelector("#curve-upload input");
const status = document.getElementById("curve-status");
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
    const { curves, warnings } = JSON.parse(await (await postFile("curves/parse", content ?? "", fold)).text());
    if (call !== latest) return false;
    writeList(curveList, curves);
    status.append(element("p", `Read ${curves.length} curve${curves.length > 1 ? "s" : ""}.`), warningList(warnings));
    unread = false;
    changed();
    return true;
  } catch (problem) {
    if (call === latest) showProblem(problem, optionOr(fold, (source ?? pasted).closest(".field")));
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

pasted.addEventListener("input", () => ([source, unread] = [pasted, Boolean(pasted.value.trim())]));
upload.addEventListener("change", () => {
  [source, unread] = [upload, upload.files.length > 0];
  if (unread) reading = read();
});
fold.addEventListener("change", ({ target }) => {
  if (!source || !target.closest("[data-option]")) return;
  unread = true;
  reading = read();
});
document.getElementById("read-curves").addEventListener("click", () => (reading = read()));
document.getElementById("drop-curves").addEventListener("click", () => {
  forgetCurveFile();
  writeList(curveList, []);
  changed();
});
