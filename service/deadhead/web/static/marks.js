// What a person has marked by hand: ticks on each axis with their values, and points along the curve.

import { picture } from "./easel.js";
import { asNumber } from "./form.js";
import { element } from "./messages.js";

export const hand = document.getElementById("hand");
const LEAST_TICKS = { head: 3, flow: 2 };

let marks = []; // in the order made, each with its `kind`: head, flow or curve

const changed = () => hand.dispatchEvent(new Event("input"));
const ofKind = (wanted) => marks.filter(({ kind }) => kind === wanted);
const unitOf = (kind) => document.getElementById(`${kind}-unit`);

export const points = () => ofKind("curve").map(({ at }) => at);
export const axis = (kind) => ({
  unit: unitOf(kind).value,
  ticks: ofKind(kind).map(({ at, input }) => ({ at, value: asNumber(input.value) })),
});

function turnTo(kind) {
  hand.querySelector(`[name=mark][value=${kind}]`).checked = true;
}

/** What to do next; or nothing, if the marks can be read. */
export function lacking() {
  for (const kind of ofKind("flow").length ? ["head", "flow"] : ["head"]) {
    const { unit, ticks } = axis(kind);
    const short = LEAST_TICKS[kind] - ticks.length;
    if (ticks.some(({ value }) => typeof value !== "number")) return `Type a number for each tick of the ${kind} axis, then press Enter.`;
    if (short > 0) return `Click ${short}${ticks.length ? " more" : ""} tick${short > 1 ? "s" : ""} on the ${kind} axis.`;
    if (!unit) return `Choose the unit of the ${kind} axis.`;
  }
  if (!points().length) return hand.querySelector("[value=curve]").checked ? "Click the curve." : "Now choose 3, Curve.";
  return ofKind("flow").length && points().length < 2 ? "Click more points along the curve." : "";
}

function remove(mark) {
  marks = marks.filter((each) => each !== mark);
  mark?.input?.parentElement.remove();
  changed();
}

export const undo = () => remove(marks.at(-1));

function addTick(kind, at, value = "") {
  const name = `${kind} tick ${ofKind(kind).length + 1}`;
  const input = Object.assign(element("input", ""), { value, ariaLabel: `Value of ${name}`, placeholder: "value", autocomplete: "off" });
  const button = Object.assign(element("button", "×"), { type: "button", ariaLabel: `Remove ${name}` });
  const mark = { kind, at, input };
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    picture.focus({ preventScroll: true });
  });
  button.addEventListener("click", () => {
    remove(mark);
    picture.focus({ preventScroll: true });
  });
  document.getElementById(`${kind}-ticks`).appendChild(element("li", "")).append(input, button);
  marks.push(mark);
  return input;
}

export function mark(at) {
  const kind = hand.querySelector("[name=mark]:checked").value;
  if (kind === "curve") marks.push({ kind, at });
  else addTick(kind, at).focus();
  changed();
}

export function clearPoints() {
  marks = marks.filter(({ kind }) => kind !== "curve");
}

/** With no marks; or with a proposal's axes, if there is one. */
export function startMarks(proposal) {
  marks = [];
  for (const kind of ["head", "flow"]) {
    const found = proposal?.[`${kind}_axis`];
    document.getElementById(`${kind}-ticks`).replaceChildren();
    unitOf(kind).value = found?.unit ?? "";
    found?.ticks.forEach(({ at, value }) => addTick(kind, at, value));
  }
  turnTo(proposal ? "curve" : "head");
}
