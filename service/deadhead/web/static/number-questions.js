// Asks what a typed number means, beside any input marked data-number, wherever it could be read two ways.

import { isSmall } from "./form.js";
import { button, element } from "./messages.js";
import { numberQuestion } from "./numbers.js";

const asked = new WeakMap(); // by its input: the question that is showing

/** A box of points holds many numbers. One answer settles all those that are written with the same mark. */
function settle(input, text, choice) {
  const mark = text.match(/[.,]/)[0];
  const answerFor = (each) => (each.includes(mark) && numberQuestion(each, isSmall(input))?.answers.at(choice)) || each;
  input.value = input.value.replace(/\S+/g, answerFor);
  input.focus();
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Show or remove the input's question. Return whether there is one. */
export function askAboutNumber(input) {
  asked.get(input)?.remove();
  const texts = input.tagName === "TEXTAREA" ? input.value.split(/\s+/) : [input.value];
  const text = texts.find((each) => numberQuestion(each, isSmall(input)));
  if (!text) return false;
  const { question, answers } = numberQuestion(text, isSmall(input));
  const box = Object.assign(element("div", "", "question"), { role: "alert" });
  // The choice is counted from the end, where the decimal reading always stands.
  box.append(element("p", question), ...answers.map((answer, at) => button(answer, () => settle(input, text, at - answers.length))));
  (input.closest(".field, li") ?? input.parentElement).append(box);
  asked.set(input, box);
  return true;
}

// The case's own form asks when the typing pauses.
document.addEventListener("input", ({ target }) => target.matches("[data-number]:not(.field[data-path] *)") && askAboutNumber(target));
