// The choice of US or metric units. It sets the unit of each empty field, and never touches a field that has a value.

import { recall, remember } from "./storage.js";

const choice = document.getElementById("unit-system");
choice.value = recall("units") ?? "us";

/** Return what a list of choices stands at while its field is empty. */
export const usualUnit = (select) => select.dataset[choice.value] ?? select.options[0]?.value;

choice.addEventListener("change", () => {
  remember("units", choice.value);
  for (const select of document.querySelectorAll("#case .pair select")) {
    if (!select.previousElementSibling.value.trim()) select.value = usualUnit(select);
  }
});
