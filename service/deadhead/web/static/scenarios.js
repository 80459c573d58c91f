// The base case and its scenarios. The form shows one at a time; a scenario keeps only the parts that differ.

import { isObject } from "./form.js";
import { element } from "./messages.js";

// Each part that a scenario may replace, and what stands for it where the form has none.
const PARTS = { pump: {}, fluid: {}, suction: {}, equipment: [], discharge_relief: {}, heating: {} };
const MOST = 20;
export const BASE = -1;

const bar = document.getElementById("scenarios");
const tabs = bar.querySelector(".tabs");
const add = document.getElementById("add-scenario");
export const nameField = document.getElementById("scenario-name");
const nameInput = nameField.querySelector("input");

const inOrder = (value) => JSON.stringify(value, (_, each) => (isObject(each) ? Object.fromEntries(Object.entries(each).sort()) : each));
const partsOf = (request, wanted) => Object.fromEntries(Object.entries(request).filter(([name]) => Object.hasOwn(PARTS, name) === wanted));

export const isStudy = (request) => isObject(request.base) && Array.isArray(request.scenarios) && request.scenarios.every(isObject);

export class Scenarios {
  #study = { base: {}, scenarios: [] };
  shown = BASE;

  /** `form` reads and writes a case, is told of an edit, and is asked to be `ready` before it is left. */
  constructor(form) {
    this.form = form;
    add.addEventListener("click", async () => (await form.ready()) && this.#add());
    document.getElementById("remove-scenario").addEventListener("click", () => this.#remove());
    tabs.addEventListener("click", async ({ target }) => {
      if (!target.value || !(await form.ready())) return;
      this.show(Number(target.value));
      tabs.querySelector("[aria-pressed=true]").focus();
    });
    nameInput.addEventListener("input", () => {
      this.#study.scenarios[this.shown].name = nameInput.value;
      this.#drawTabs();
    });
  }

  /** A study; or, with no scenario, the case alone. */
  get request() {
    this.#keep();
    return this.#study.scenarios.length ? this.#study : this.#study.base;
  }

  load(request) {
    this.#study = isStudy(request) ? request : { base: request, scenarios: [] };
    this.#write(BASE);
  }

  show(index) {
    if (index === this.shown) return;
    this.#keep();
    this.#write(index);
  }

  #keep() {
    const request = this.form.read();
    if (this.shown === BASE) return void (this.#study.base = request);
    const base = (this.#study.base = { ...partsOf(request, false), ...partsOf(this.#study.base, true) });
    const scenario = this.#study.scenarios[this.shown];
    for (const [name, none] of Object.entries(PARTS)) {
      if (inOrder(request[name] ?? none) !== inOrder(base[name] ?? none)) scenario[name] = request[name] ?? none;
      else delete scenario[name];
    }
  }

  #write(index) {
    const scenario = this.#study.scenarios[(this.shown = index)] ?? {};
    const own = Object.entries(partsOf(scenario, true)).filter(([, part]) => part !== null);
    this.form.write({ ...this.#study.base, ...Object.fromEntries(own) });
    nameInput.value = scenario.name ?? "";
    this.#drawTabs();
  }

  #drawTabs() {
    const names = ["Base", ...this.#study.scenarios.map(({ name }) => String(name || "No name"))];
    const tab = (name, at) => Object.assign(element("button", name), { type: "button", value: at - 1, ariaPressed: at - 1 === this.shown });
    tabs.replaceChildren(...names.map(tab));
    bar.hidden = names.length === 1;
    nameField.parentElement.hidden = this.shown === BASE;
    add.disabled = names.length > MOST;
  }

  #add() {
    this.#keep();
    const { scenarios } = this.#study;
    let number = scenarios.length + 1;
    while (scenarios.some(({ name }) => name === `Scenario ${number}`)) number++;
    scenarios.push({ ...structuredClone(scenarios[this.shown]), name: `Scenario ${number}` });
    this.#write(scenarios.length - 1);
    this.form.edited();
    nameInput.focus();
    nameInput.select();
  }

  #remove() {
    this.#keep();
    this.#study.scenarios.splice(this.shown, 1);
    this.#write(BASE);
    this.form.edited();
    add.focus();
  }
}
