// Undoing whatever replaced the work as a whole: the example, a file, a row of a list, or starting again.

import { recall, remember } from "./storage.js";
import { study } from "./study.js";

const MOST_STEPS = 10;
const MOST_STORED = 1_200_000; // characters: a browser stores a few million, and the work in hand comes first

const bar = document.getElementById("undo-bar");
const [undoButton, redoButton] = bar.querySelectorAll("button");

// Each step holds what was done, and the work as it stood on the other side of that.
const done = recall("undo") ?? [];
let undone = [];

function draw(said) {
  bar.querySelector("span").textContent = said;
  undoButton.hidden = !done.length;
  redoButton.hidden = !undone.length;
  bar.hidden = !done.length && !undone.length;
}

/** Figures are large, so only the latest steps that fit are kept over a reload. */
function keepSteps() {
  const steps = [...done];
  while (JSON.stringify(steps).length > MOST_STORED) steps.shift();
  remember("undo", steps);
}

/** Make a change that can be undone. `said` tells the person what it was. */
export function undoably(said, change) {
  if (!study.isEmpty) done.push({ said, state: structuredClone(study.state) });
  done.splice(0, done.length - MOST_STEPS);
  undone = [];
  change();
  keepSteps();
  draw(said);
}

/** Forget every step, in the browser's storage too. The last one can still be undone until the page is closed. */
export function forgetEarlierSteps() {
  done.splice(0, done.length - 1);
  remember("undo", []);
}

function step(from, to, prefix, next) {
  const { said, state } = from.pop();
  to.push({ said, state: structuredClone(study.state) });
  study.restore(state);
  keepSteps();
  draw(prefix + said);
  next.focus();
}

undoButton.addEventListener("click", () => step(done, undone, "Undone: ", redoButton));
redoButton.addEventListener("click", () => step(undone, done, "", undoButton));
draw(done.at(-1)?.said ?? "");
