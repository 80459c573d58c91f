// The form as a request, and a request as the form. Nothing is dropped either way.
//
// A scope is the form or one item of a list. A control's data-path starts from its scope. Whatever a loaded
// request holds that no control can show stays with its scope and is sent again, for the service to judge.

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const kept = new WeakMap();
let lastId = 0;

export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
const inputsOf = (field) => [...field.querySelectorAll("input, select, textarea")];
const controlsOf = (scope) =>
  [...scope.querySelectorAll("[data-path]")].filter(
    (control) => control.dataset.path && control.parentElement.closest("[data-scope]") === scope,
  );
export const itemsOf = (list) => [...list.querySelector(".items").children];

/** Anything but a plain number goes as it was typed, so that the service refuses it at its field. */
export function asNumber(typed) {
  const text = typed.trim().replace("−", "-");
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : typed;
}

function setText(input, text) {
  input.value = text;
  if (input.value === text && text !== "") return true;
  clear(input);
  return false;
}

function clear(input) {
  if (input.tagName === "SELECT") input.selectedIndex = 0;
  else input.value = "";
}

// `read` gives a control's value. `write` shows one, and says whether it could.
const KINDS = {
  text: {
    read: ([input]) => input.value,
    write: ([input], value) => typeof value === "string" && setText(input, value),
  },
  number: {
    read: ([input]) => asNumber(input.value),
    write: ([input], value) => typeof value === "number" && setText(input, String(value)),
  },
  quantity: {
    read: ([input, unit]) => ({ value: asNumber(input.value), unit: unit.value }),
    write: ([input, unit], given) =>
      isObject(given) &&
      Object.keys(given).length === 2 &&
      typeof given.value === "number" &&
      setText(unit, given.unit) &&
      setText(input, String(given.value)),
  },
  points: {
    read: ([input]) =>
      input.value
        .split("\n")
        .filter((line) => line.trim())
        .map((line) => line.trim().split(/\s+/).map(asNumber)),
    write: ([input], points) =>
      Array.isArray(points) &&
      points.every((point) => Array.isArray(point) && point.length && point.every(Number.isFinite)) &&
      setText(input, points.map((point) => point.join(" ")).join("\n")),
  },
};

/** Undefined for a field that is empty or set aside. */
export function readField(field) {
  const inputs = inputsOf(field);
  return inputs[0].disabled || !inputs[0].value.trim() ? undefined : KINDS[field.dataset.kind].read(inputs);
}

export function writeField(field, value) {
  const inputs = inputsOf(field);
  inputs.forEach(clear);
  return KINDS[field.dataset.kind].write(inputs, value);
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

export function addItem(list) {
  const item = document.getElementById(list.dataset.template).content.firstElementChild.cloneNode(true);
  label(item);
  list.querySelector(".items").append(item);
  return item;
}

export function writeList(list, values) {
  list.querySelector(".items").replaceChildren();
  if (!Array.isArray(values) || !values.every(isObject)) return false;
  for (const value of values) writeScope(addItem(list), value);
  return true;
}

/**
 * The scope as an object. `places` gains the control behind each JSON Pointer.
 * `first` holds items that go before a list's own, by the list's path.
 */
export function readScope(scope, places, pointer = "", first = {}) {
  const object = structuredClone(kept.get(scope) ?? {});
  for (const control of controlsOf(scope)) {
    const { kind, path } = control.dataset;
    const here = `${pointer}/${path}`;
    places.set(here, control);
    const value = kind === "list" ? readList(control, places, here, first[path]) : readField(control);
    if (value === undefined) continue;
    const names = path.split("/");
    const last = names.pop();
    const parent = names.reduce((part, name) => (isObject(part[name]) ? part[name] : (part[name] = {})), object);
    parent[last] = value;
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

export const keptIn = (form) =>
  scopesOf(form)
    .map((scope) => kept.get(scope) ?? {})
    .filter((rest) => Object.keys(rest).length);

export const dropKept = (form) => scopesOf(form).forEach((scope) => kept.delete(scope));
