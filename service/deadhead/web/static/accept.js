// Accepting a doubt with a reason, and withdrawing that again.

import { label } from "./form.js";
import { button, clearErrors, element, showError } from "./messages.js";
import { study } from "./study.js";

const withdrawn = document.getElementById("withdrawn");

function reasonForm(accept, cancel) {
  const form = document.getElementById("reason").content.firstElementChild.cloneNode(true);
  const input = form.querySelector("input");
  label(form);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearErrors(form);
    if (/[\p{L}\p{N}]/u.test(input.value)) accept(input.value.trim());
    else showError(input.parentElement, "Say why this doubt can be accepted.").focus();
  });
  form.querySelector("[type=button]").addEventListener("click", cancel);
  return form;
}

/**
 * Return the button for one doubt. `settle` is given the reason, or null if the acceptance is withdrawn.
 * The service accepts by code, so one reason covers all the doubts of a case that are `alike`.
 */
export function acceptanceControl(severity, alike, settle) {
  const control = element("div", "", "settle");
  const ask = () => {
    const form = reasonForm(settle, () => {
      form.replaceWith(control);
      control.firstChild.focus();
    });
    control.replaceWith(form);
    form.querySelector("input").focus();
  };
  const words = alike > 1 ? `Accept the ${alike} doubts of this kind, with a reason` : "Accept with a reason";
  control.append(severity === "doubt" ? button(words, ask) : button("Withdraw the acceptance", () => settle(null)));
  return control;
}

/** Put a button on each doubt in the calculator's answer. */
export function offerAcceptance(answer) {
  const lines = [...answer.querySelectorAll("[data-severity=doubt], [data-severity=accepted]")];
  for (const line of lines) {
    const { code, severity, scenario } = line.dataset;
    const index = study.state.scenarios.findIndex(({ name }) => name === scenario); // the base's, if none has the name
    const alike = lines.filter(({ dataset }) => dataset.code === code && dataset.scenario === scenario).length;
    const settle = (reason) => {
      withdrawn.hidden = true;
      document.getElementById("output").focus({ preventScroll: true });
      study.accept(index, code, reason);
    };
    line.append(acceptanceControl(severity, alike, settle));
  }
}

study.addEventListener("withdrawn", () => (withdrawn.hidden = false));
study.addEventListener("loaded", () => (withdrawn.hidden = true));
