// A case taken apart into its fields, and put together again. A scenario follows its base one such field at a time.
//
// A field's key is its path as JSON, such as ["pump","speed"]. A quantity is one field, as is a source or a list of curves.
// A booster or an item of equipment is known by its tag, and not by its place: its step in a path is [tag, count],
// where the count tells apart those that have the same tag or none. The item itself is a field, whose value is true.

import { isObject } from "./form.js";

// What a scenario may change. Anything else, such as the units of the result, belongs to the whole study.
export const PARTS = ["pump", "fluid", "suction", "equipment", "discharge_relief", "heating", "atmospheric_pressure", "source"];
const ITEM_LISTS = ["equipment", "boosters"];
// The ways to give one thing, by the name of what holds them. Only one of the ways may be used.
const HEAD_DATA = ["shutoff", "curves", "rated"];
export const ALTERNATIVES = {
  pump: HEAD_DATA,
  boosters: HEAD_DATA,
  fluid: ["specific_gravity", "density", "api_gravity"],
  relief: ["case", "accumulation_percent"],
};

export const pathOf = (key) => JSON.parse(key);
export const keyOf = (path) => JSON.stringify(path);
export const isItem = (key) => Array.isArray(pathOf(key).at(-1));
export const isUnder = (key, outer) => key === outer || key.startsWith(`${outer.slice(0, -1)},`);
export const isGroup = (value, name) => isObject(value) && name !== "source" && !("value" in value || "unit" in value);
export const isItemList = (name, value) => ITEM_LISTS.includes(name) && Array.isArray(value) && value.every(isObject);

/** Return those entries of an object that pass a test. */
export const only = (object, test) => Object.fromEntries(Object.entries(object).filter(([name, value]) => test(name, value)));

const inOrder = (value) => JSON.stringify(value, (_, each) => (isObject(each) ? Object.fromEntries(Object.entries(each).sort()) : each));
export const same = (one, other) => inOrder(one ?? null) === inOrder(other ?? null);

/** Return the fields of a case. `pointers` gains the JSON Pointer of each. */
export function fieldsOf(request, pointers = {}) {
  const fields = {};
  const add = (path, pointer, value) => {
    fields[keyOf(path)] = value;
    pointers[keyOf(path)] = pointer;
  };
  const walk = (value, path, pointer) => {
    if (isItemList(path.at(-1), value)) {
      const tags = value.map(({ tag }) => tag ?? null);
      value.forEach(({ tag, ...item }, at) => {
        const here = [...path, [tags[at], tags.slice(0, at).filter((earlier) => earlier === tags[at]).length]];
        add(here, `${pointer}/${at}`, true);
        walk(item, here, `${pointer}/${at}`);
      });
    } else if (isGroup(value, path.at(-1))) {
      for (const [name, inner] of Object.entries(value)) walk(inner, [...path, name], `${pointer}/${name}`);
    } else if (value !== null && value !== undefined) add(path, pointer, value);
  };
  for (const part of PARTS) walk(request[part], [part], `/${part}`);
  return fields;
}

/** Put fields together again as the parts of a case. Items stand in the order in which they are first named. */
export function partsFrom(fields) {
  const parts = {};
  const items = {};
  for (const [key, value] of Object.entries(structuredClone(fields))) {
    const path = pathOf(key);
    path.reduce((holder, step, at) => {
      if (Array.isArray(step)) {
        const name = keyOf(path.slice(0, at + 1));
        if (!items[name]) holder.push((items[name] = step[0] === null ? {} : { tag: step[0] }));
        return items[name];
      }
      if (at === path.length - 1) return (holder[step] = value);
      const [fits, empty] = Array.isArray(path[at + 1]) ? [Array.isArray, []] : [isObject, {}];
      return fits(holder[step]) ? holder[step] : (holder[step] = empty);
    }, parts);
  }
  return parts;
}

/** Say whether `given` gives in another way what this field is a part of, as curves replace a shut-off head. */
export function isReplaced(key, given) {
  const path = pathOf(key);
  return path.some((step, at) => {
    const holder = path.slice(0, at);
    const ways = ALTERNATIVES[holder.findLast((each) => !Array.isArray(each))];
    const isGiven = (way) => Object.entries(given).some(([each, value]) => value !== null && isUnder(each, keyOf([...holder, way])));
    return ways?.includes(step) && !isGiven(step) && ways.some(isGiven);
  });
}
