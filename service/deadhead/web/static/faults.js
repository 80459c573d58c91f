// A refusal of the case, shown at the fields at fault and in the form's own words.
// Faults are told apart by their code, their pointer and what the form holds: never by the wording of a message.

import { readCase } from "./case.js";
import { ALTERNATIVES } from "./fields.js";
import { labelOf, readField } from "./form.js";
import { listed, plain, showError } from "./messages.js";
import { nameField } from "./scenarios.js";

const isField = (control) => Boolean(control?.matches(".field"));
const isFilled = (field) => readField(field) !== undefined;
const quoted = (field) => `“${labelOf(field)}”`;
const fieldsUnder = (places, pointer) => [...places].filter(([at, control]) => `${at}/`.startsWith(`${pointer}/`) && isField(control)).map(([, field]) => field);

/** Put the form's labels in place of the names of fields, which a message has in backticks. */
function withLabels(detail, places, pointer) {
  const holder = pointer.slice(0, pointer.lastIndexOf("/"));
  return detail.replace(/`([\w.]+)`/g, (whole, name) => {
    const end = `/${name.replaceAll(".", "/")}`;
    const pointers = [pointer + end, holder + end, end, ...[...places.keys()].filter((at) => at.endsWith(end))];
    const field = pointers.map((at) => places.get(at)).find(isField);
    return field ? quoted(field) : whole;
  });
}

/** Where a thing must be given in just one of several ways, say so if it is given in none or in two. */
function choiceFault(places, pointer) {
  const ways = ALTERNATIVES[pointer.split("/").findLast((name) => !/^\d+$/.test(name))] ?? [];
  const given = ways.map((way) => fieldsUnder(places, `${pointer}/${way}`).find(isFilled)).filter(Boolean);
  if (!ways.length || given.length === 1) return null;
  if (given.length) return { place: given.at(-1), text: `Give only one of ${listed(given.map(quoted))}.` };
  const fields = ways.map((way) => fieldsUnder(places, `${pointer}/${way}`)[0]).filter(Boolean);
  return { place: fields[0], text: `Fill in ${listed(fields.map(quoted), "disjunction")}.`, isMissing: true };
}

/** Return the place for one fault, and its words. A fault that is `isMissing` is only a field not yet filled in. */
function placeFault(places, pointer, detail, code) {
  const isInvalid = code === "invalid_request";
  const choice = isInvalid && choiceFault(places, pointer);
  if (choice) return choice;
  const inside = pointer ? fieldsUnder(places, pointer) : [];
  const around = [...places.keys()].filter((at) => pointer.startsWith(`${at}/`)).sort((a, b) => b.length - a.length);
  const place = inside.find(isFilled) ?? inside[0] ?? places.get(pointer) ?? places.get(around[0]);
  if (isInvalid && isField(place) && !isFilled(place)) return { place, text: `Fill in ${quoted(place)}.`, isMissing: true };
  if (isInvalid && pointer.endsWith("/value") && typeof readField(place)?.value === "string") return { place, text: `${quoted(place)} must be a number.` };
  if (isInvalid && place?.dataset.kind === "number" && typeof readField(place) === "string") return { place, text: `${quoted(place)} must be a number.` };
  const [, point] = pointer.match(/\/points\/(\d+)/) ?? [];
  const where = point ? `Point ${Number(point) + 1}: ` : isField(place) || !pointer ? "" : `${pointer}: `;
  return { place, text: where + plain(withLabels(detail, places, pointer)) };
}

/**
 * Show the faults of the case in the form. Return their words, and the first field to put right.
 * While the person is typing, a field that is merely not filled in yet is not marked.
 */
export function showFaults(faults, code, isAsked) {
  const places = new Map([["/name", nameField]]);
  readCase(places);
  const placed = faults.map(({ pointer, detail }) => placeFault(places, pointer, detail, code));
  const marked = placed.filter(({ place, isMissing }) => place && (isAsked || !isMissing));
  const [first] = marked.map(({ place, text }) => showError(place, text));
  const inBrief = (fault) => (marked.includes(fault) && !fault.isMissing && isField(fault.place) ? `Check ${quoted(fault.place)}.` : fault.text);
  return { words: [...new Set(placed.map(inBrief))].join(" "), first };
}
