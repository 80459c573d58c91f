// The form as a request, and a request as the form. Nothing is dropped either way.
//
// A scope is the form or one item of a list. A control's data-path starts from its scope. Whatever a loaded
// request holds that no control can show stays with its scope and is sent again, for the service to judge.

import { readNumber, showNumber } from "./numbers.js";
import { usualUnit } from "./units.js";

// Nothing on a pump measures a thousand of these, so "9.125" has only one reading.
const LARGE_UNITS = ["in", "g/cm3", "lb/gal", "kJ/kg/K", "Btu/lb/degF"];
const kept = new WeakMap();
const carried = new WeakMap(); // by its field: a source that came with the data, and is not typed
let lastId = 0;

export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
export const itemsOf = (list) => [...list.querySelector(".items").children];
export const labelOf = (field) => field.querySelector("label").textContent.replace(" (optional)", "");
export const controlAt = (scope, path) => controlsOf(scope).find((control) => control.dataset.path === path);
const inputsOf = (field) => [...field.querySelectorAll("input, select, textarea")];
const controlsOf = (scope) =>
  [...scope.querySelectorAll("[data-path]")].filter(
    (control) => control.dataset.path && control.parentElement.closest("[data-scope]") === scope,
  );

/** Say whether an input cannot hold thousands. */
export const isSmall = (input) => input.dataset.number === "small" || LARGE_UNITS.includes(input.closest(".pair")?.querySelector("select").value);

function setText(input, text) {
  input.value = text;
  if (input.value === text && text !== "") return true;
  clear(input);
  return false;
}

function clear(input) {
  input.value = input.tagName === "SELECT" ? usualUnit(input) : "";
}

// Text in place of a number is shown as it stands, so that the person can put it right.
const isNumberOrText = (value) => ["number", "string"].includes(typeof value);
const numberText = (value, small) => (typeof value === "number" ? showNumber(value, small) : value);
const setNumber = (input, value) => isNumberOrText(value) && setText(input, numberText(value, isSmall(input)));

// `read` gives a control's value. `write` shows one, and says whether it could.
const KINDS = {
  text: {
    read: ([input]) => input.value,
    write: ([input], value) => typeof value === "string" && setText(input, value),
  },
  number: {
    read: ([input]) => readNumber(input.value, isSmall(input)),
    write: ([input], value) => setNumber(input, value),
  },
  quantity: {
    read: ([input, unit]) => ({ value: readNumber(input.value, isSmall(input)), unit: unit.value }),
    write: ([input, unit], given) => isObject(given) && Object.keys(given).length === 2 && setText(unit, given.unit) && setNumber(input, given.value),
  },
  points: {
    read: ([input]) =>
      input.value
        .split("\n")
        .filter((line) => line.trim())
        .map((line) => line.trim().split(/\s+/).map((text) => readNumber(text))),
    write: ([input], points) =>
      Array.isArray(points) &&
      points.every((point) => Array.isArray(point) && point.length && point.every(isNumberOrText)) &&
      setText(input, points.map((point) => point.map((each) => numberText(each)).join(" ")).join("\n")),
  },
  // A person types only the document's name. Any fuller source is carried whole, and shown as a note.
  source: {
    read: ([input]) => ({ document: input.value }),
    write: ([input], source, field) => {
      if (!isObject(source)) return false;
      const isOnlyName = Object.keys(source).every((name) => name === "document");
      if (!isOnlyName || (source.document && !KINDS.text.write([input], source.document))) carried.set(field, source);
      return true;
    },
  },
};

/** Return a field's value, or undefined if it is empty. */
export function readField(field) {
  const inputs = inputsOf(field);
  return structuredClone(carried.get(field)) ?? (inputs[0].value.trim() ? KINDS[field.dataset.kind].read(inputs) : undefined);
}

/** Show a value in a field, or empty it. Return whether the field could show it. */
export function writeField(field, value) {
  const inputs = inputsOf(field);
  inputs.forEach(clear);
  carried.delete(field);
  const isShown = KINDS[field.dataset.kind].write(inputs, value, field);
  field.classList.toggle("carried", carried.has(field));
  return isShown;
}

/** Tie each label and hint to its input. */
export function label(root) {
  for (const field of root.querySelectorAll(".field")) {
    const [input] = inputsOf(field);
    const hint = field.querySelector(".hint");
    input.id ||= `input-${++lastId}`;
    field.querySelector("label").htmlFor = input.id;
    if (hint) input.setAttribute("aria-describedby", (hint.id = `${input.id}-hint`));
  }
}

export function addItem(list, value = {}) {
  const item = document.getElementById(list.dataset.template).content.firstElementChild.cloneNode(true);
  label(item);
  list.querySelector(".items").append(item);
  writeScope(item, value);
  return item;
}

function writeList(list, values) {
  list.querySelector(".items").replaceChildren();
  if (!Array.isArray(values) || !values.every(isObject)) return false;
  for (const value of values) addItem(list, value);
  return true;
}

/** Set the value at a path, making the objects on the way. */
function setAt(object, names, value) {
  const parent = names.slice(0, -1).reduce((part, name) => (isObject(part[name]) ? part[name] : (part[name] = {})), object);
  parent[names.at(-1)] = value;
}

/**
 * Return the scope as an object. `places` gains the control behind each JSON Pointer.
 * `first` holds items that go before a list's own, by the list's path.
 */
export function readScope(scope, places, pointer = "", first = {}) {
  const object = structuredClone(kept.get(scope) ?? {});
  for (const control of controlsOf(scope)) {
    const { kind, path } = control.dataset;
    const here = `${pointer}/${path}`;
    places.set(here, control);
    const value = kind === "list" ? readList(control, places, here, first[path]) : readField(control);
    if (value !== undefined) setAt(object, path.split("/"), value);
  }
  return object;
}

function readList(list, places, pointer, first = []) {
  const values = [...first];
  for (const item of itemsOf(list)) {
    const own = new Map([[`${pointer}/${values.length}`, item]]);
    const value = readScope(item, own, `${pointer}/${values.length}`);
    if (!Object.keys(value).length) continue; // a row that was added and left empty
    values.push(value);
    own.forEach((control, at) => places.set(at, control));
  }
  return values.length ? values : undefined;
}

export function writeScope(scope, object) {
  const rest = structuredClone(object);
  for (const control of controlsOf(scope)) {
    const write = control.dataset.kind === "list" ? writeList : writeField;
    take(rest, control.dataset.path.split("/"), (value) => write(control, value) || value === null || value === "");
  }
  kept.set(scope, rest);
}

/** Offer the value at a path to `show`. If that shows it, remove it, and any object that this empties. */
function take(object, [name, ...deeper], show) {
  const value = isObject(object) ? object[name] : undefined;
  if (deeper.length) take(value, deeper, show);
  const done = deeper.length ? value === null || (isObject(value) && !Object.keys(value).length) : show(value);
  if (done && isObject(object)) delete object[name];
}

const scopesOf = (form) => [form, ...form.querySelectorAll("[data-scope]")];

export const keptIn = (form) => scopesOf(form).map((scope) => kept.get(scope) ?? {});

export const dropKept = (form) => scopesOf(form).forEach((scope) => kept.delete(scope));
