// Errors at their fields, and warnings. Text from the service is only ever set as text.

import { Problem } from "./service.js";

let lastId = 0;

export function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

/** A quantity for people. */
export const amount = ({ value, unit }, digits = 5) => `${Number(value.toPrecision(digits))} ${unit}`.replace(/^-/, "−");

export function warningList(warnings) {
  const list = element("ul", "", "warnings");
  list.append(...warnings.map(({ message }) => element("li", message.replaceAll("`", ""))));
  return list;
}

export function unfold(inner) {
  for (let fold = inner.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

export function clearErrors(root) {
  root.querySelectorAll(".error").forEach((error) => error.remove());
  for (const input of root.querySelectorAll("[aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-errormessage");
  }
}

/** Show each fault at the control that `placeOf` finds for its pointer, and go to the first. */
export function showProblem(problem, placeOf) {
  if (!(problem instanceof Problem)) throw problem;
  const key = document.getElementById("key");
  if (problem.status === 401) {
    key.hidden = false;
    clearErrors(key);
  }
  let first;
  for (const { pointer, detail } of problem.errors) {
    const { place, text } = problem.status === 401 ? { place: key } : placeOf(pointer, detail);
    if (!place) continue;
    const error = Object.assign(element("p", (text ?? detail).replaceAll("`", ""), "error"), {
      id: `error-${++lastId}`,
      role: "alert",
    });
    place.append(error);
    unfold(error);
    const input = place.matches(".field") && place.querySelector("input, select, textarea");
    if (input) {
      input.setAttribute("aria-invalid", "true");
      input.setAttribute("aria-errormessage", error.id);
    }
    first ??= input || error;
  }
  first?.focus();
  first?.scrollIntoView({ block: "nearest" });
}

/** For a file route: the option that settles a fault, or else the file's own field. */
export function optionOr(root, field) {
  return (pointer) => {
    const options = [...root.querySelectorAll("[data-option]")];
    return { place: options.find((option) => pointer === `/query/${option.dataset.option}`) ?? field };
  };
}
