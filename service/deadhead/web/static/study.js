// The work in hand: a base case, its scenarios, its accepted doubts and its figures. The form shows one case of it.
// `study` announces "changed" for any change, "shown" when the form is filled anew, "loaded" when all the work is
// replaced, and "withdrawn" when an edit has cleared an acceptance.

import { form, readCase, writeCase } from "./case.js";
import { readScenario, writeScenario } from "./changes.js";
import { fieldsOf, only, PARTS, partsFrom, same } from "./fields.js";
import { dropKept, isObject, keptIn } from "./form.js";
import { followRenaming, keysOfReading, laidOver, newReadings, overridesFor } from "./overrides.js";
import { documentsIn } from "./sources.js";

export const BASE = -1;
const MOST_FIGURES = 4;

const isListOfObjects = (value) => Array.isArray(value) && value.every(isObject);
const sharedOf = (request) => only(request, (name) => !PARTS.includes(name));
const ifAny = (name, list) => (list.length ? { [name]: list } : {});
export const isStudy = (request) => isObject(request.base) && isListOfObjects(request.scenarios);

/** Remove a list from an object and return it. What is no such list stays, to be sent and refused. */
function takeList(object, name) {
  const list = object[name];
  if (!isListOfObjects(list)) return [];
  delete object[name];
  return list;
}

class Study extends EventTarget {
  /** Plain data, so that it can be stored. `rest` holds what a loaded study had that the page cannot show. */
  state = { base: {}, accepted: [], figures: [], scenarios: [], rest: {}, shown: BASE };
  #inForm = {}; // the case as the form last gave it

  /** The scenario in the form, or undefined for the base. */
  get scenario() {
    return this.state.scenarios[this.state.shown];
  }

  get isEmpty() {
    return !Object.keys(this.request).length;
  }

  /** A study; or, with no scenario, the case alone. */
  get request() {
    const { accepted, figures, scenarios, rest } = this.state;
    const base = { ...this.state.base, ...ifAny("accepted", accepted), ...ifAny("figures", figures) };
    if (!scenarios.length && !Object.keys(rest).length) return base;
    const written = scenarios.map((each) => ({ name: each.name, ...writeScenario(each, base), ...ifAny("accepted", each.accepted) }));
    return { base, scenarios: written, ...rest };
  }

  /** Return the whole case of the base or of a scenario. */
  caseOf(index) {
    const { base, scenarios } = this.state;
    return index === BASE ? base : { ...sharedOf(base), ...partsFrom(laidOver(fieldsOf(base), scenarios[index].overrides)) };
  }

  /** Take a saved case or study, in place of all the work. */
  load(request) {
    const { base, scenarios, ...rest } = structuredClone(isStudy(request) ? request : { base: request, scenarios: [] });
    const read = scenarios.map(({ name, ...given }) => ({ name, accepted: takeList(given, "accepted"), ...readScenario(given, base) }));
    this.restore({ base, accepted: takeList(base, "accepted"), figures: takeList(base, "figures"), scenarios: read, rest, shown: BASE });
  }

  restore(state) {
    this.state = structuredClone(state);
    // The base is what the form makes of it, so that what is sent is what is seen.
    writeCase(this.state.base);
    this.state.base = readCase();
    this.show(state.shown);
    this.dispatchEvent(new Event("loaded"));
    this.#announce();
  }

  show(index) {
    this.state.shown = index;
    writeCase(this.caseOf(index));
    this.#inForm = readCase();
    this.dispatchEvent(new Event("shown"));
  }

  /** Whether the form holds a change that has not been taken in. Picking a unit for an empty field is none. */
  get hasEdit() {
    return !same(readCase(), this.#inForm);
  }

  /** Take in what the form now holds. */
  takeEdit() {
    if (!this.hasEdit) return;
    const shown = this.#inForm;
    const edited = (this.#inForm = readCase());
    const { state, scenario } = this;
    this.#changing(() => {
      const before = fieldsOf(state.base);
      if (scenario) {
        const own = fieldsOf(edited);
        scenario.overrides = { ...overridesFor(own, before, scenario.overrides), ...newReadings(fieldsOf(shown), own, before) };
        state.base = { ...only(state.base, (name) => PARTS.includes(name)), ...sharedOf(edited) };
      } else {
        state.base = edited;
        for (const each of state.scenarios) each.overrides = followRenaming(each.overrides, before, fieldsOf(edited));
      }
    });
  }

  /** Make a change to the inputs, and withdraw the acceptances and figures that no longer hold. */
  #changing(change) {
    const { state } = this;
    const owners = [state, ...state.scenarios];
    const casesNow = () => owners.map((_, at) => this.caseOf(at - 1));
    const before = casesNow();
    change();
    const after = casesNow();
    const changed = owners.filter((owner, at) => owner.accepted.length && !same(before[at], after[at]));
    for (const owner of changed) owner.accepted = [];
    const gone = [...documentsIn(before)].filter((name) => !documentsIn(after).has(name));
    state.figures = state.figures.filter(({ caption }) => !gone.some((name) => String(caption).includes(name)));
    if (changed.length) this.dispatchEvent(new Event("withdrawn"));
    this.#announce();
  }

  #announce() {
    this.dispatchEvent(new Event("changed"));
  }

  /** Let some fields of the scenario in the form follow the base again. */
  reset(keys) {
    const all = [...keys, ...keys.flatMap(keysOfReading)];
    this.#changing(() => (this.scenario.overrides = only(this.scenario.overrides, (key) => !all.includes(key))));
    this.show(this.state.shown);
  }

  addScenario(name) {
    this.show(this.state.scenarios.push({ name, accepted: [], ...readScenario({}, {}) }) - 1);
    this.#announce();
  }

  renameScenario(name) {
    this.scenario.name = name;
    this.#announce();
  }

  removeScenario() {
    this.state.scenarios.splice(this.state.shown, 1);
    this.show(BASE);
    this.#announce();
  }

  /** Accept a doubt of the base or of a scenario. With no reason, withdraw the acceptance. */
  accept(index, code, reason) {
    const owner = this.state.scenarios[index] ?? this.state;
    owner.accepted = [...owner.accepted.filter((each) => each.code !== code), ...(reason ? [{ code, reason }] : [])];
    this.#announce();
  }

  /** Note the name of a curve table that the case at `index` was given and does not hold yet; or, with null, that there is none. */
  awaitTable(name, index = this.state.shown) {
    const owner = this.state.scenarios[index] ?? this.state;
    if ((owner.awaitedTable ?? null) === name) return;
    owner.awaitedTable = name;
    this.#announce();
  }

  /** The first such table, with the index of its case. It is part of the work, so that a reload cannot pass it over. */
  get awaitedTable() {
    return [this.state, ...this.state.scenarios].map((owner, at) => ({ name: owner.awaitedTable, index: at - 1 })).find(({ name }) => name);
  }

  /** Add a figure, in place of one whose caption it `supersedes`. Return whether there was room for it. */
  addFigure(figure, supersedes) {
    const others = this.state.figures.filter(({ caption }) => caption !== figure.caption && caption !== supersedes);
    if (others.length >= MOST_FIGURES) return false;
    this.state.figures = [...others, figure];
    this.#announce();
    return true;
  }

  removeFigure(figure) {
    this.state.figures = this.state.figures.filter((each) => each !== figure);
    this.#announce();
  }

  /** All that was loaded and is sent, but that the form cannot show for the case in it. */
  get kept() {
    return [this.state.rest, this.scenario?.rest ?? {}, ...keptIn(form)].filter((rest) => Object.keys(rest).length);
  }

  dropKept() {
    this.state.rest = {};
    if (this.scenario) this.scenario.rest = {};
    dropKept(form);
    this.takeEdit();
    this.#announce();
  }
}

export const study = new Study();
