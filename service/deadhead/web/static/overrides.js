// What a scenario changes. Its overrides hold each field that it changes, by key, with null for one that it leaves out.
// Every other field follows the base. These functions change neither the page nor their arguments.

import { isItem, isReplaced, isUnder, keyOf, only, pathOf, same } from "./fields.js";

const keysOf = (one, other) => Object.keys({ ...one, ...other });

/** Return the scenario's own fields: the base's, with the overrides laid over them. */
export function laidOver(base, overrides) {
  const itemsLeftOut = Object.keys(overrides).filter((key) => overrides[key] === null && isItem(key));
  const followed = only(base, (key) => !isReplaced(key, overrides));
  return only({ ...followed, ...overrides }, (key, value) => value !== null && !itemsLeftOut.some((item) => isUnder(key, item)));
}

/** Return overrides that give exactly the `wanted` fields. Of the present ones, those that still hold are kept. */
export function overridesFor(wanted, base, present = {}) {
  const before = laidOver(base, present);
  const overrides = { ...present };
  for (const key of keysOf(before, wanted).filter((each) => !same(before[each], wanted[each]))) {
    if (same(wanted[key], base[key])) delete overrides[key];
    else overrides[key] = wanted[key] ?? null;
  }
  // A thing that is given in two ways at once keeps both, so that it is refused and neither is dropped unseen.
  const after = laidOver(base, overrides);
  for (const key of keysOf(after, wanted)) if (!same(after[key], wanted[key])) overrides[key] = wanted[key] ?? null;
  return overrides;
}

/** A head, its source and its reading error are one reading. Return their keys, if `key` is a head's or its source's. */
export function keysOfReading(key) {
  const [name, holder] = pathOf(key).reverse();
  if (!["head", "source"].includes(name) || !["shutoff", "rated"].includes(holder)) return [];
  return ["head", "source", "reading_error"].map((each) => keyOf([...pathOf(key).slice(0, -1), each]));
}

/** Return the fields of each reading whose head an edit has brought from a file. They must not follow the base's. */
export function newReadings(before, after, base) {
  const isNew = ([head, source]) => after[source]?.sha256 && !same(before[head], after[head]) && !same(base[head], after[head]);
  const keys = Object.keys(after).map(keysOfReading).filter(isNew).flat();
  return only(after, (key) => keys.includes(key));
}

/** When one item of the base gets another tag, the scenario's changes to that item go with it. */
export function followRenaming(overrides, before, after) {
  const [gone, added] = [[before, after], [after, before]].map(([one, other]) => Object.keys(one).filter((key) => isItem(key) && !(key in other)));
  if (gone.length !== 1 || added.length !== 1) return overrides;
  const [[from], [to]] = [gone, added];
  // The scenario may have an item of its own with that very tag. Its values must not be written over.
  if (Object.keys(overrides).some((key) => isUnder(key, to))) return overrides;
  const moved = (key) => (isUnder(key, from) ? to.slice(0, -1) + key.slice(from.length - 1) : key);
  return Object.fromEntries(Object.entries(overrides).map(([key, value]) => [moved(key), value]));
}
