// Where the data in the form came from. A note must stop claiming a source for a value that has been typed over,
// but typing settles no doubt: the warnings of a file stay until someone accepts them.

import { same } from "./fields.js";
import { controlAt, readField, writeField } from "./form.js";
import { counted } from "./messages.js";

const CHANGED = "since changed by hand";
const LONGEST_LOCATION = 200;

let asRead = new WeakMap(); // by a source's field: that source, with the head data and the reading error that it gave

const namesItsPlace = (source) => Boolean(source?.location || source?.sha256);
const beside = (sourceField, name) => controlAt(sourceField.closest("[data-scope]"), sourceField.dataset.path.replace(/source$/, name));
const valueBeside = (sourceField, name) => beside(sourceField, name) && readField(beside(sourceField, name));
const headDataBeside = (sourceField) => ["head", "points", "head_unit", "flow_unit"].map((name) => valueBeside(sourceField, name));

/** The form has been filled anew. Note what each source gave. */
export function noteWhatWasRead(form) {
  asRead = new WeakMap();
  for (const field of form.querySelectorAll(".carried")) {
    const source = readField(field);
    if (namesItsPlace(source)) asRead.set(field, { source, data: headDataBeside(field), readingError: valueBeside(field, "reading_error") });
  }
}

export function showSources(form) {
  for (const field of form.querySelectorAll(".carried")) {
    const source = readField(field);
    const place = [source.document, source.location].filter(Boolean).join(", ");
    const from = valueBeside(field, "reading_error") !== undefined ? "Read off the chart in" : "From";
    const subject = place ? "It" : "What stood here before";
    const warnings = source.warnings?.length ? `${subject} came with ${counted(source.warnings.length, "warning")}.` : "";
    field.querySelector(".source-note").textContent = `${place ? `${from} ${place}.` : ""} ${warnings}`;
  }
}

/**
 * A field was typed in. If it holds a head or a curve's points, those come from their source only while they stand as
 * they were read, so a slip that is put right loses nothing. Return whether they have "left" it or have "returned".
 */
export function followSourceOf(field) {
  const [, holder] = field.dataset.path.match(/^(.*)(?:head|points|head_unit|flow_unit)$/) ?? [];
  if (holder === undefined) return null;
  const sourceField = controlAt(field.closest("[data-scope]"), `${holder}source`);
  const read = asRead.get(sourceField);
  if (!read) return null;
  const [wasAsRead, isAsRead] = [namesItsPlace(readField(sourceField)), same(headDataBeside(sourceField), read.data)];
  if (isAsRead === wasAsRead) return null;
  const { warnings } = read.source;
  writeField(sourceField, isAsRead ? read.source : warnings?.length ? { warnings } : undefined);
  // Nothing is left of a single head that was read off a chart, so its allowance goes too.
  if (holder.endsWith("shutoff/") && read.readingError !== undefined) {
    writeField(beside(sourceField, "reading_error"), isAsRead ? read.readingError : undefined);
  }
  return isAsRead ? "returned" : "left";
}

/** The case no longer stands just as its row of a list did. */
export function noteChangeByHand(form) {
  const field = controlAt(form, "source");
  const source = readField(field);
  const location = String(source?.location ?? "");
  if (!namesItsPlace(source) || location.endsWith(CHANGED)) return;
  const shortened = location.slice(0, LONGEST_LOCATION - CHANGED.length - 2);
  writeField(field, { ...source, location: [shortened, CHANGED].filter(Boolean).join(", ") });
}

/** Return the names of the documents that the head data in a request come from. */
export function documentsIn(request) {
  const names = new Set();
  JSON.stringify(request, (name, value) => {
    if (name === "source" && typeof value?.document === "string" && namesItsPlace(value)) names.add(value.document);
    return value;
  });
  return names;
}
