// The tabs of a study's scenarios, and the mark on each field that the scenario in the form has changed.

import { form, readCase } from "./case.js";
import { fieldsOf, isItem, isUnder, pathOf } from "./fields.js";
import { labelOf } from "./form.js";
import { button, counted, element, unfold } from "./messages.js";
import { showNumber } from "./numbers.js";
import { BASE, study } from "./study.js";
import { undoably } from "./undo.js";

const MOST_SCENARIOS = 20;

const tabs = document.getElementById("scenario-tabs");
const add = document.getElementById("add-scenario");
export const nameField = document.getElementById("scenario-name");
const nameInput = nameField.querySelector("input");

export const nameOf = (index) => (index === BASE ? "Base" : String(study.state.scenarios[index].name || "No name"));

function drawTabs() {
  const { scenarios, shown } = study.state;
  const tab = (index) => {
    const turn = () => {
      study.show(index);
      form.querySelectorAll(".override").forEach(unfold);
      tabs.dispatchEvent(new Event("turned", { bubbles: true }));
      tabs.querySelector("[aria-pressed=true]").focus();
    };
    return Object.assign(button(nameOf(index), turn), { ariaPressed: index === shown });
  };
  tabs.replaceChildren(...(scenarios.length ? [BASE, ...scenarios.keys()].map(tab) : []));
  tabs.hidden = !scenarios.length;
  document.getElementById("scenario").hidden = shown === BASE;
  add.disabled = scenarios.length >= MOST_SCENARIOS;
}

function inWords(value) {
  if (value === undefined) return "empty";
  if (Array.isArray(value)) return counted(value.length, "curve");
  if (typeof value === "number") return showNumber(value, true);
  return value.unit ? `${inWords(value.value)} ${value.unit}` : String(value);
}

/** Return the control that shows a field: its own, or else the nearest one around it. */
function controlOf(key, pointers, places) {
  const path = pathOf(key);
  const item = Object.keys(pointers).find((each) => isItem(each) && isUnder(key, each));
  const itemAt = path.findIndex(Array.isArray);
  // An item that is left out has no control, so the mark goes on its list.
  const steps = item ? [pointers[item].slice(1), ...path.slice(itemAt + 1)] : path.slice(0, itemAt < 0 ? undefined : itemAt);
  const around = steps.map((_, at) => `/${steps.slice(0, steps.length - at).join("/")}`);
  return around.map((pointer) => places.get(pointer)).find(Boolean) ?? nameField;
}

function describe(control, keys, base) {
  const { overrides } = study.scenario;
  const items = keys.filter(isItem);
  const leftOut = items.filter((key) => overrides[key] === null).map((key) => pathOf(key).at(-1)[0] ?? "one with no tag");
  if (leftOut.length) return `Left out here: ${leftOut.join(", ")}.`;
  if (items.length) return "Added here.";
  return keys.length > 1 || control.dataset.kind === "source" ? "Changed here." : `Base: ${inWords(base[keys[0]])}.`;
}

function markOverrides() {
  form.querySelectorAll(".override").forEach((mark) => mark.remove());
  const overrides = study.scenario?.overrides ?? {};
  const [places, pointers, byControl] = [new Map(), {}, new Map()];
  const own = fieldsOf(readCase(places), pointers);
  const base = fieldsOf(study.state.base);
  const added = Object.keys(own).filter((key) => isItem(key) && !(key in base));
  for (const key of Object.keys(overrides).filter((each) => each in own || each in base)) {
    const control = controlOf(added.find((item) => isUnder(key, item)) ?? key, pointers, places);
    byControl.set(control, [...(byControl.get(control) ?? []), key]);
  }
  for (const [control, keys] of byControl) {
    const reset = button("Reset", () => {
      study.reset(keys);
      (control.isConnected ? (control.querySelector("input, select") ?? nameInput) : nameInput).focus();
    }, "link");
    reset.ariaLabel = `Reset ${control.matches(".field") ? labelOf(control) : "these"} to the base`;
    const mark = element("p", `${describe(control, keys, base)} `, "override");
    mark.append(reset);
    control.append(mark);
    control.hidden = false;
  }
}

add.addEventListener("click", () => {
  const { scenarios } = study.state;
  let number = scenarios.length + 1;
  while (scenarios.some(({ name }) => name === `Scenario ${number}`)) number++;
  study.addScenario(`Scenario ${number}`);
  nameInput.focus();
  nameInput.select();
});
document.getElementById("remove-scenario").addEventListener("click", () => {
  undoably(`Removed the scenario “${nameOf(study.state.shown)}”.`, () => study.removeScenario());
  add.focus();
});
nameInput.addEventListener("input", () => study.renameScenario(nameInput.value));
study.addEventListener("shown", () => (nameInput.value = study.scenario?.name ?? ""));
for (const name of ["shown", "changed"]) {
  study.addEventListener(name, () => {
    drawTabs();
    markOverrides();
  });
}
