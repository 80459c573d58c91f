// The calculator page. It does no arithmetic: every number shown comes from the service.
//
// This script joins the parts. An edit in the form (case.js) goes into the study (study.js), which is then stored
// (storage.js) and sent for its answer (answer.js). Files come in through open.js. The pump list is register.js.

import { calculate, calculateSoon } from "./answer.js";
import { form, readCase, refreshForm, unfoldWhatIsUsed } from "./case.js";
import { reopenChart, tracer } from "./chart.js";
import { readAgain, setHeadData } from "./curves.js";
import "./figures.js";
import { label } from "./form.js";
import "./open.js";
import { goToResult, hasResult } from "./output.js";
import { closeList } from "./register.js";
import { results } from "./rows.js";
import { keyForm } from "./service.js";
import { followSourceOf, noteChangeByHand } from "./sources.js";
import { recall, remember } from "./storage.js";
import { study } from "./study.js";
import { forgetEarlierSteps, undoably } from "./undo.js";
import { showView } from "./views.js";

const byId = (id) => document.getElementById(id);

let figuresGone = []; // since the form was last filled, because their values were typed over
let lastReadInto; // the index of the case that took the last reading off a chart

function load(said, request) {
  showView("pump");
  undoably(said, () => study.load(request));
}

function showKept() {
  const { kept } = study;
  byId("kept").hidden = !kept.length;
  byId("kept").querySelector("code").textContent = kept.map((rest) => JSON.stringify(rest).slice(0, 300)).join(" ");
}

label(document);

form.addEventListener("input", ({ target }) => {
  const field = target.closest(".field[data-path]");
  const move = field && study.hasEdit && followSourceOf(field);
  const { figures } = study.state;
  // The sheet lists a scenario's changes by themselves, so only the base's source needs the note.
  if (study.hasEdit && !study.scenario) noteChangeByHand(form);
  refreshForm();
  study.takeEdit();
  // A picture goes with the last value that was read off it, and comes back with any of them.
  if (move === "left") figuresGone.push(...figures.filter((figure) => !study.state.figures.includes(figure)));
  if (move === "returned") for (const figure of figuresGone.splice(0)) study.addFigure(figure);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  calculate(true);
});
form.addEventListener("reading", calculateSoon);
// Turning to another case changes no answer. But a message in place of one speaks of the case that is in the form.
form.addEventListener("turned", () => hasResult() || calculateSoon());
keyForm.addEventListener("submit", () => readAgain());

study.addEventListener("changed", calculateSoon);
study.addEventListener("shown", () => (figuresGone = []));
study.addEventListener("loaded", () => {
  byId("back-to-chart").hidden = byId("no-room").hidden = true;
  unfoldWhatIsUsed();
});
for (const name of ["changed", "shown"]) {
  study.addEventListener(name, () => {
    showKept();
    byId("not-kept").hidden = remember("study", study.state);
  });
}
byId("kept").querySelector("button").addEventListener("click", () => undoably("Dropped what the form cannot show.", () => study.dropKept()));

byId("load-example").addEventListener("click", ({ target }) => {
  load("Loaded the example.", JSON.parse(target.dataset.request));
  calculate(true);
});
byId("start-again").addEventListener("click", () => {
  if (document.body.dataset.view === "list") return closeList();
  load("Started again.", {});
  forgetEarlierSteps();
  form.querySelector(".first-screen input").focus();
});

results.addEventListener("openrow", ({ detail: { request, name } }) => {
  load(`Opened ${name} from the list.`, request);
  goToResult();
  calculate(true);
});

tracer.addEventListener("confirmed", ({ detail: { curve, shutoff, figure, supersedes, summary } }) => {
  figuresGone = [];
  // A new picture of curves shows the earlier ones too. That of a shut-off head is no proof of another case's.
  const isSuperseded = curve || lastReadInto === study.state.shown;
  lastReadInto = study.state.shown;
  undoably(`Read ${summary} off the chart.`, () => {
    setHeadData(curve ? { curves: [...(readCase().pump?.curves ?? []), curve] } : { shutoff });
    byId("no-room").hidden = !figure || study.addFigure(figure, isSuperseded && supersedes);
  });
  byId("back-to-chart").hidden = false;
});
tracer.addEventListener("close", () => {
  const needed = [...form.querySelectorAll("[data-needed] input:enabled")].find((input) => !input.value);
  if (byId("back-to-chart").hidden) return;
  if (needed) needed.focus();
  else goToResult();
});
byId("back-to-chart").addEventListener("click", reopenChart);

study.restore(recall("study") ?? study.state);
