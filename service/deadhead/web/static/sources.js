// Where the data in the form came from. A note must stop claiming a source for a value that has been typed over,
// but typing settles no doubt: the warnings of a file stay until someone accepts them.

import { controlAt, readField, writeField } from "./form.js";
import { counted } from "./messages.js";

const CHANGED = "since changed by hand";
const LONGEST_LOCATION = 200;

const namesItsPlace = (source) => Boolean(source?.location || source?.sha256);

export function showSources(form) {
  for (const field of form.querySelectorAll(".carried")) {
    const source = readField(field);
    const { path } = field.dataset;
    const readingError = controlAt(field.closest("[data-scope]"), path.replace(/source$/, "reading_error"));
    const place = [source.document, source.location].filter(Boolean).join(", ");
    const from = readingError && readField(readingError) !== undefined ? "Read off the chart in" : "From";
    const warnings = source.warnings?.length ? `It came with ${counted(source.warnings.length, "warning")}.` : "";
    field.querySelector(".source-note").textContent = `${place ? `${from} ${place}.` : ""} ${warnings}`;
  }
}

/** A field was typed over. If it holds a head or a curve's points, those no longer come from their source. */
export function dropSourceOf(field) {
  const [, holder] = field.dataset.path.match(/^(.*)(?:head|points|head_unit|flow_unit)$/) ?? [];
  if (holder === undefined) return;
  const beside = (name) => controlAt(field.closest("[data-scope]"), holder + name);
  const source = readField(beside("source"));
  if (!namesItsPlace(source)) return;
  // Nothing is left of a single head that was read off a chart, so its allowance and its warnings go too.
  const readingError = holder.endsWith("shutoff/") && beside("reading_error");
  const wasReadOffChart = readingError && readField(readingError) !== undefined;
  if (wasReadOffChart) writeField(readingError, undefined);
  writeField(beside("source"), source.warnings?.length && !wasReadOffChart ? { warnings: source.warnings } : undefined);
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
