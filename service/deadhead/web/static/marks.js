// What a person has marked by hand: ticks on each axis with their values, and points on the curve.
//
// There are three kinds of mark: head, flow and curve. The step that is chosen says which kind the next click makes.

import { element } from "./messages.js";
import { readNumber, showNumber } from "./numbers.js";
import { picture } from "./viewer.js";

export const hand = document.getElementById("hand");
const LEAST_TICKS = { head: 3, flow: 2 };

let marks = []; // in the order in which they were made

const changed = () => hand.dispatchEvent(new Event("input"));
const ofKind = (wanted) => marks.filter(({ kind }) => kind === wanted);
const unitOf = (kind) => document.getElementById(`${kind}-unit`);
const choice = (name, value) => hand.querySelector(`[name=${name}][value=${value}]`);
const axesInUse = () => (choice("extent", "whole").checked ? ["head", "flow"] : ["head"]);

export const nextKind = () => hand.querySelector("[name=mark]:checked").value;
export const points = () => ofKind("curve");
export const hasUnconfirmedMarks = () => marks.some(({ isNew }) => isNew);

/** Return an axis with its ticks; or null for the flow axis, if only the shut-off head is read. */
export function axis(kind) {
  if (!axesInUse().includes(kind)) return null;
  return { unit: unitOf(kind).value, ticks: ofKind(kind).map(({ at, clicked, input }) => ({ at, clicked, value: readNumber(input.value) })) };
}

/** Turn to the first axis that lacks ticks, or else to the curve. */
function turnToNextStep() {
  choice("mark", axesInUse().find((kind) => ofKind(kind).length < LEAST_TICKS[kind]) ?? "curve").checked = true;
}

/** Return what the person should do next; or nothing, if the marks can be read. */
export function lacking() {
  for (const kind of axesInUse()) {
    const { unit, ticks } = axis(kind);
    const short = LEAST_TICKS[kind] - ticks.length;
    if (ticks.some(({ value }) => typeof value !== "number")) return `Type the number of each tick on the ${kind} axis.`;
    if (short > 0 && nextKind() !== kind) return `The ${kind} axis needs ${LEAST_TICKS[kind]} ticks. Choose its step, and click them.`;
    if (short > 0) return `Click ${short}${ticks.length ? " more" : ""} tick${short > 1 ? "s" : ""} on the ${kind} axis.`;
    if (!unit) return `Choose the unit of the ${kind} axis.`;
  }
  if (points().length >= axesInUse().length) return "";
  if (nextKind() !== "curve") return "When you have marked enough ticks, choose the step Curve.";
  if (!axis("flow")) return "Click the curve where it is highest. That is usually at zero flow.";
  return points().length ? "Click more points along the curve." : "Click along the curve, starting at zero flow.";
}

function remove(mark) {
  marks = marks.filter((each) => each !== mark);
  mark?.input?.closest("li").remove();
  if (mark?.input && ofKind(mark.kind).length < LEAST_TICKS[mark.kind]) turnToNextStep();
  changed();
}

export const undo = () => remove(marks.findLast(({ kind }) => kind === "curve" || axesInUse().includes(kind)));

function addTick(mark, value = "") {
  const name = `${mark.kind} tick ${ofKind(mark.kind).length + 1}`;
  mark.input = Object.assign(element("input", ""), { value, ariaLabel: `Value of ${name}`, placeholder: "value", autocomplete: "off" });
  mark.input.dataset.number = "";
  mark.input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    picture.focus({ preventScroll: true });
  });
  const button = Object.assign(element("button", "×"), { type: "button", ariaLabel: `Remove ${name}` });
  button.addEventListener("click", () => {
    remove(mark);
    picture.focus({ preventScroll: true });
  });
  document.getElementById(`${mark.kind}-ticks`).appendChild(element("li", "")).append(mark.input, button);
  marks.push(mark);
}

export function addMark(at, clicked) {
  const mark = { kind: nextKind(), at, clicked, isNew: true };
  if (mark.kind === "curve") marks.push(mark);
  else {
    addTick(mark);
    mark.input.focus();
    if (ofKind(mark.kind).length === LEAST_TICKS[mark.kind]) turnToNextStep();
  }
  changed();
}

/** After a curve is confirmed, its axes stay for the next one. */
export function keepAxes() {
  marks = marks.filter(({ kind }) => kind !== "curve");
  for (const mark of marks) mark.isNew = false;
}

/** Start with no marks; or with a proposal's axes, if there is one. */
export function startMarks(proposal) {
  marks = [];
  for (const kind of ["head", "flow"]) {
    const found = proposal?.[`${kind}_axis`];
    document.getElementById(`${kind}-ticks`).replaceChildren();
    unitOf(kind).value = found?.unit ?? "";
    found?.ticks.forEach(({ at, value }) => addTick({ kind, at }, showNumber(value)));
  }
  choice("extent", proposal ? "whole" : "shutoff").checked = true;
  turnToNextStep();
}

document.getElementById("extent").addEventListener("input", turnToNextStep);
