// Asking the service for the answer: by itself when the typing pauses, or at once on request.

import { form, readCase } from "./case.js";
import { curvesAreRead } from "./curves.js";
import { showFaults } from "./faults.js";
import { askAboutNumber } from "./number-questions.js";
import { button, clearErrors, plain, unfold } from "./messages.js";
import { goToResult, markStale, showNoResult, showResult, showWaiting } from "./output.js";
import { nameOf } from "./scenarios.js";
import { askForKey, post, Problem } from "./service.js";
import { BASE, isStudy, study } from "./study.js";

const PAUSE_MS = 250;

let latest = 0; // only the latest call may show its outcome
let timer;

export function postForSheet(request, text = JSON.stringify(request)) {
  const path = `max-blocked-discharge/${isStudy(request) ? "scenarios/" : ""}sheet`;
  return post(path, text, { "Content-Type": "application/json", Accept: "text/html" });
}

/** Return what the case still needs before it is worth sending. */
function lacking({ pump, fluid, suction }) {
  const hasHead = pump?.shutoff || pump?.curves || pump?.rated || pump?.type;
  return [!hasHead && "shut-off head", !fluid && "specific gravity", !suction && "suction pressure"].filter(Boolean);
}

/** Return which case of a study a fault is in, and its pointer from that case. */
function inCase({ pointer, detail }) {
  const [prefix = "", index = BASE] = pointer.match(/^\/base|^\/scenarios\/(\d+)/) ?? [];
  return { index: Number(index), pointer: pointer.slice(prefix.length), detail };
}

async function showRefusal(problem, call, isAsked) {
  if (!(problem instanceof Problem)) throw problem;
  if (problem.status === 401) askForKey(problem.message);
  if (problem.status === 413) return showNoResult("This case is too large to send. Remove a picture, or some curves.");
  if (problem.status !== 422) return showNoResult(plain(problem.message));
  const faults = problem.errors.map(inCase);
  const indexes = faults.map(({ index }) => index);
  // What is wrong in the base is put right there, even if a scenario shows it too.
  const index = indexes.includes(study.state.shown) && !indexes.includes(BASE) ? study.state.shown : Math.min(...indexes);
  if (index !== study.state.shown) {
    if (!isAsked) return showNoResult(`Something in “${nameOf(index)}” must be put right.`, button("Show it", () => calculate(true)));
    study.show(index);
  }
  // A scenario's faults point into its changes. Sent alone, as the form shows it, they point at the form's fields.
  const alone = index !== BASE && (await postForSheet(readCase()).catch((refusal) => refusal));
  if (call !== latest || index !== study.state.shown) return;
  const [own, { code }] = alone.status === 422 ? [alone.errors, alone] : [faults.filter((fault) => fault.index === index), problem];
  const { words, first } = showFaults(own, code, isAsked);
  showNoResult(words);
  if (isAsked) first?.focus();
}

/** The table itself is no longer in hand, as after a reload. The head that it was to replace must not pass in its place. */
function askAboutTable({ name, index }) {
  const where = study.state.scenarios.length ? ` in “${nameOf(index)}”` : "";
  const goOn = () => {
    study.awaitTable(null, index);
    goToResult();
  };
  showNoResult(`The curve from ${name} was never read. Open or paste it again${where}.`, button("Go on without it", goOn));
}

/** Work out the answer. Only if it `isAsked` for may this move the focus, or turn the form to another scenario. */
export async function calculate(isAsked = false) {
  clearTimeout(timer);
  const isRead = await curvesAreRead();
  const call = ++latest;
  if (!isRead) return showNoResult("The curve has not been read. See the message beside it.");
  if (study.awaitedTable) return askAboutTable(study.awaitedTable);
  clearErrors(form);
  const unclear = [...form.querySelectorAll("[data-number]")].filter(askAboutNumber);
  if (unclear.length) {
    unclear.forEach(unfold);
    if (isAsked) unclear[0].focus();
    return showNoResult("A number is not clear. Choose what it means, beside its field.");
  }
  const { request } = study;
  const needed = lacking(study.caseOf(study.state.shown));
  if (needed.length && !isAsked) return showWaiting(needed);
  try {
    const sheet = await (await postForSheet(request)).text();
    if (call === latest) showResult(sheet, request, isAsked);
  } catch (problem) {
    if (call === latest) await showRefusal(problem, call, isAsked);
  }
}

/** An answer must never stand beside inputs that it does not belong to. */
export function calculateSoon() {
  latest++;
  markStale();
  clearTimeout(timer);
  timer = setTimeout(calculate, PAUSE_MS);
}
