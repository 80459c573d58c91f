// The form of one case: reading it, filling it, and keeping its marks true.

import { addItem, controlAt, itemsOf, readField, readScope, writeField, writeScope } from "./form.js";
import { clearErrors, unfold } from "./messages.js";
import { noteWhatWasRead, showSources } from "./sources.js";

const SIMPLE_TAG = "Discharge side"; // the item behind the lone MAWP field

export const form = document.getElementById("case");
const mawpField = document.getElementById("mawp");

/** Tell the rest of the page that the form was changed by something other than typing. */
export const announceEdit = (target = form) => target.dispatchEvent(new Event("input", { bubbles: true }));

/** Return the case in the form. `places` gains the control behind each JSON Pointer. */
export function readCase(places = new Map()) {
  const mawp = readField(mawpField);
  if (mawp) places.set("/equipment/0", mawpField);
  const request = readScope(form, places, "", { equipment: mawp && [{ tag: SIMPLE_TAG, mawp }] });
  // A source whose head has been deleted is the source of nothing.
  for (const kind of ["shutoff", "rated"]) {
    if (String(Object.keys(request.pump?.[kind] ?? {})) === "source") delete request.pump[kind];
  }
  return request;
}

export function writeCase(request) {
  const items = Array.isArray(request.equipment) ? request.equipment : [];
  const simple = items.find((item) => item?.tag === SIMPLE_TAG && Object.keys(item).length === 2);
  const isShown = writeField(mawpField, simple?.mawp);
  writeScope(form, isShown ? { ...request, equipment: items.filter((item) => item !== simple) } : request);
  noteWhatWasRead(form);
  clearErrors(form);
  refreshForm();
}

/** Open each group that holds an input, and close the others. */
export function unfoldWhatIsUsed() {
  for (const group of form.querySelectorAll(".group")) group.open = group.matches(".in-use");
}

function nameCurves() {
  for (const list of form.querySelectorAll("[data-template='curve']")) {
    itemsOf(list).forEach((item, index) => {
      const parts = ["label", "impeller_diameter", "speed"]
        .map((path) => readField(controlAt(item, path)))
        .filter(Boolean)
        .map((part) => (part.unit ? `${part.value} ${part.unit}` : part));
      item.querySelector("summary").textContent = [`Curve ${index + 1}`, ...parts].join(", ");
    });
  }
}

/** Show only the fields that apply, and mark each group that holds an input, so that none acts unseen. */
export function refreshForm() {
  const isFilled = (field) => readField(field) !== undefined;
  for (const group of form.querySelectorAll(".group")) {
    group.classList.toggle("in-use", [...group.querySelectorAll(".field[data-path]")].some(isFilled));
  }
  for (const field of form.querySelectorAll("[data-rise]")) {
    const unit = controlAt(field.closest("[data-scope]"), field.dataset.rise).querySelector("select").value;
    field.hidden = ["ft", "m"].includes(unit) && !isFilled(field);
  }
  for (const field of form.querySelectorAll("[data-if-filled]")) field.hidden = !isFilled(field) && !field.contains(document.activeElement);

  const head = controlAt(form, "pump/shutoff/head");
  const hasCurves = itemsOf(controlAt(form, "pump/curves")).length > 0;
  const standIn = hasCurves ? "from the curve" : isFilled(controlAt(form, "pump/rated/head")) ? "from the rated" : "";
  head.querySelector("input").placeholder = standIn;
  head.querySelectorAll("input, select").forEach((input) => (input.disabled = hasCurves && !isFilled(head)));
  mawpField.querySelector("input").placeholder = itemsOf(controlAt(form, "equipment")).length ? "see Discharge" : "";
  document.getElementById("drop-curves").hidden = !hasCurves;
  nameCurves();
  showSources(form);
}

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
  announceEdit(list);
});
