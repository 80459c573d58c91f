// A scenario as the service takes it, with `changes` and `without`, to the page's overrides and back.
// `overlay` follows the service's own rule (api/overlay.py), and a browser test holds the two together.

import { ALTERNATIVES, fieldsOf, isGroup, isItemList, isReplaced, isUnder, only, PARTS, partsFrom, pathOf, same } from "./fields.js";
import { isObject } from "./form.js";
import { laidOver, overridesFor } from "./overrides.js";

// The parts that a scenario may also give whole, which is how earlier releases saved them.
const WHOLE_PARTS = ["pump", "fluid", "suction", "equipment", "discharge_relief", "heating"];

const isGiven = (_, value) => value !== null && value !== undefined;
const isAtOrUnder = (pointer, outer) => `${pointer}/`.startsWith(`${outer}/`);
const isSource = (key) => pathOf(key).at(-1) === "source";
const partOf = (key) => pathOf(key)[0];

function overlay(base, change, name) {
  if (isItemList(name, change) && isItemList(name, base)) return overlayItems(base, change, name);
  if (!isGroup(change, name) || !isGroup(base, name)) return change;
  const given = only(change, isGiven);
  const ways = ALTERNATIVES[name] ?? [];
  const merged = only(base, (each) => each in given || !ways.includes(each) || !ways.some((way) => way in given));
  for (const [each, value] of Object.entries(given)) merged[each] = overlay(base[each], value, each);
  return merged;
}

/** A change goes to the item with its tag; or, if a booster has no tag, to the one at its place. Any other is added. */
function overlayItems(items, changes, name) {
  const free = new Set(items.keys());
  const take = (at) => (free.delete(at) ? at : undefined);
  const byTag = changes.map(({ tag }) => take([...free].find((at) => isGiven("tag", tag) && items[at].tag === tag)));
  const merged = [...items];
  changes.forEach((change, place) => {
    const at = byTag[place] ?? (name === "boosters" && !isGiven("tag", change.tag) ? take(place) : undefined);
    if (at === undefined) merged.push(change);
    else merged[at] = overlay(items[at], change, name);
  });
  return merged;
}

/** Return the keys of the base's fields that a pointer of `without` names. It names an item by its place or by its tag. */
function keysAt(pointer, pointers) {
  const byTags = (key) => pathOf(key).map((step) => `/${String(Array.isArray(step) ? step[0] : step).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
  if (typeof pointer !== "string" || !pointer || pointer.endsWith("/source")) return [];
  return Object.keys(pointers).filter((key) => isAtOrUnder(pointers[key], pointer) || isAtOrUnder(byTags(key), pointer));
}

/**
 * Read a scenario of a request. Besides its `overrides`, this notes what the service would doubt in the way it was
 * written, so that it is written that way again: the parts that it gives `whole`, the base's inputs that those have
 * `dropped` without saying so, and whether it changes `boostersByPlace`. `rest` holds all that the page cannot show.
 */
export function readScenario(given, baseCase) {
  const pointers = {};
  const base = fieldsOf(baseCase, pointers);
  const wholeParts = only(given, (name, value) => WHOLE_PARTS.includes(name) && value !== null);
  const rest = only(given, (name, value) => !WHOLE_PARTS.includes(name) && value !== null);
  const without = Array.isArray(given.without) ? given.without : [];
  const changes = isObject(given.changes) ? only(given.changes, isGiven) : {};
  const setRest = (name, value) => (Object.keys(value).length ? (rest[name] = value) : delete rest[name]);
  if (Array.isArray(given.without)) setRest("without", without.filter((pointer) => !keysAt(pointer, pointers).length));
  if (isObject(given.changes)) setRest("changes", only(changes, (name) => !PARTS.includes(name)));

  const leftOut = without.flatMap((pointer) => keysAt(pointer, pointers));
  const under = { ...partsFrom(only(base, (key) => !leftOut.includes(key))), ...wholeParts };
  const own = fieldsOf(overlay(under, changes));
  // A change stays the scenario's own even where the base has the same value for now.
  const stated = only(fieldsOf(changes), (key, value) => value !== true && same(value, own[key]));
  return {
    overrides: overridesFor(own, base, stated),
    whole: Object.keys(wholeParts),
    dropped: Object.keys(base).filter((key) => partOf(key) in wholeParts && !(key in own) && !leftOut.includes(key)),
    boostersByPlace: isItemList("boosters", changes.suction?.boosters) && changes.suction.boosters.some((each) => !each.tag),
    rest,
  };
}

/** Return the shortest pointers that name all of `missing`, and none of `present`. */
function shortestPointers(missing, present) {
  const shortest = (pointer) => {
    const names = pointer.split("/");
    const outers = names.slice(1).map((_, at) => names.slice(0, at + 2).join("/"));
    return outers.find((outer) => !present.some((each) => isAtOrUnder(each, outer))) ?? pointer;
  };
  return [...new Set(missing.map(shortest))];
}

/** Return the `changes` that give these fields. Every booster is listed, so that one with no tag stands at its place. */
function changesFor(changed, own, base, boostersByPlace) {
  const boosters = JSON.stringify(["suction", "boosters"]);
  const hasBoosters = Object.keys(changed).some((key) => isUnder(key, boosters));
  const everyBooster = only(own, (key) => hasBoosters && isUnder(key, boosters) && pathOf(key).length === 3);
  const changes = partsFrom({ ...everyBooster, ...changed });
  if (boostersByPlace) Object.keys(everyBooster).forEach((key, at) => key in base && delete changes.suction.boosters[at].tag);
  return changes;
}

/** Write a scenario as the service takes it. */
export function writeScenario({ overrides, whole, dropped, boostersByPlace, rest }, baseCase) {
  const pointers = {};
  const base = fieldsOf(baseCase, pointers);
  const own = laidOver(base, overrides);
  const parts = partsFrom(own);
  const missing = Object.keys(base).filter((key) => !(key in own));

  // Items that cannot be told apart by their tags go whole as well, to be refused.
  const tags = Array.isArray(parts.equipment) ? parts.equipment.map((item) => item?.tag) : [];
  const isUnclear = tags.includes(undefined) || new Set(tags).size < tags.length;
  const stillDropped = missing.filter((key) => dropped.includes(key));
  const sentWhole = new Set([...whole.filter((part) => part in parts), ...stillDropped.map(partOf), ...(isUnclear ? ["equipment"] : [])]);
  const scenario = { ...rest };
  for (const part of sentWhole) scenario[part] = parts[part] ?? (part === "equipment" ? [] : {});

  const changed = only(own, (key) => key in overrides && !sentWhole.has(partOf(key)));
  const changes = changesFor(changed, own, base, boostersByPlace);
  if (base['["source"]'] && !parts.source) changes.source = {};
  if (Object.keys(changes).length) scenario.changes = { ...changes, ...rest.changes };

  // A source is never left out by itself: the service carries its doubts over.
  const leftOut = missing.filter((key) => !dropped.includes(key) && !isReplaced(key, overrides));
  const present = Object.keys(base).filter((key) => !leftOut.includes(key));
  const without = shortestPointers(leftOut.filter((key) => !isSource(key)).map((key) => pointers[key]), present.map((key) => pointers[key]));
  if (without.length) scenario.without = without.concat(rest.without ?? []);
  return scenario;
}
