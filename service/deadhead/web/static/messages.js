// Errors at their fields, and warnings. Text from the service or from a file is only ever set as text.

import { askForKey, Problem } from "./service.js";

let lastId = 0;

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function button(text, onClick, className = "") {
  const made = Object.assign(element("button", text, className), { type: "button" });
  made.addEventListener("click", onClick);
  return made;
}

/** Write a quantity for people. */
export const amount = ({ value, unit }, digits = 5) => `${Number(value.toPrecision(digits))} ${unit}`.replace(/^-/, "−");

export const counted = (count, noun) => `${count.toLocaleString("en").replaceAll(",", " ")} ${noun}${count === 1 ? "" : "s"}`;

/** Join words with commas and a last "and", or a last "or" for a "disjunction". */
export const listed = (words, type = "conjunction") => new Intl.ListFormat("en-GB", { type }).format(words);

/** The service puts the names of fields and options in backticks. */
export const plain = (message) => message.replaceAll("`", "");

/** `more` gives what stands under a warning, such as the buttons that settle it. */
export function warningList(warnings, more = () => "") {
  const list = element("ul", "", "warnings");
  for (const warning of warnings) {
    const line = list.appendChild(element("li", plain(warning.message)));
    line.dataset.severity = warning.severity ?? "doubt";
    line.append(more(warning));
  }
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

/** Show a message at a field, or in any other place. Return what to move to in order to put it right. */
export function showError(place, text) {
  const error = Object.assign(element("p", plain(text), "error"), { id: `error-${++lastId}`, role: "alert" });
  place.append(error);
  unfold(error);
  const input = place.matches(".field") && place.querySelector("input, select, textarea");
  if (!input) return error;
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-errormessage", error.id);
  return input;
}

/** Show each fault at the place that `placeOf` finds for its pointer. A wrong or missing key is asked for at the key box. */
export function showProblem(problem, placeOf) {
  if (!(problem instanceof Problem)) throw problem;
  if (problem.status === 401) return askForKey(problem.message);
  for (const { pointer, detail } of problem.errors) showError(placeOf(pointer).place, detail);
}
