// One value for all the rows of a list that have none.

import { valueIn } from "./choices.js";
import { clearErrors, showError } from "./messages.js";
import { offerChoices } from "./picker.js";

const fold = document.getElementById("fills");
const [roleList, unitList] = fold.querySelectorAll("select");
const input = fold.querySelector("input");

export function offerFills(choices) {
  offerChoices(roleList, [["", "choose"], ...[...choices.roles].map(([role, [title]]) => [role, title])]);
  roleList.addEventListener("change", () => {
    const names = choices.roles.get(roleList.value)?.[1] ?? [];
    offerChoices(unitList, [...(names.length > 1 ? [["", "Unit?"]] : []), ...names.map((name) => [name, name])]);
    unitList.hidden = !names.length;
    input.dataset.number = names.length ? "" : "small";
  });
  const add = () => {
    clearErrors(fold);
    const value = valueIn(input);
    if (!roleList.value) return showError(roleList.closest(".field"), "Choose which input this is.").focus();
    if (!value || (!unitList.hidden && !unitList.value)) return showError(input.closest(".field"), `Give the value${unitList.hidden ? "" : " and its unit"}.`).focus();
    choices.add([["fill", [roleList.value, value, unitList.value].filter(Boolean).join(":")]]);
    input.value = "";
  };
  document.getElementById("add-fill").addEventListener("click", add);
  input.addEventListener("keydown", ({ key }) => key === "Enter" && add());
}
