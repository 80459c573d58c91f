// Doubts that were accepted on the rows of a list. The service works such a row out again, as a case of its own.

import { jsonOf, post } from "./service.js";

// The accepted doubts, by the text of the row's request: if anything about the row changes, they no longer apply.
let acceptances = new Map();

export const acceptedRows = () => [...acceptances];
export const setAcceptances = (rows = []) => (acceptances = new Map(rows));
export const acceptedOn = (entry) => acceptances.get(JSON.stringify(entry.request)) ?? [];

async function workOutAgain(entry, accepted) {
  const body = JSON.stringify({ ...entry.request, accepted });
  const { warnings, conclusion } = await jsonOf(post("max-blocked-discharge", body, { "Content-Type": "application/json" }));
  // Only the list's own answer has the options that would settle a doubt.
  const optionsOf = ({ message }) => entry.result.warnings.find((each) => each.message === message)?.options;
  Object.assign(entry.result, { conclusion, warnings: warnings.map((each) => ({ ...each, options: optionsOf(each) })) });
}

/** Accept a doubt of a row, and bring the row's result up to date. With no reason, withdraw the acceptance. */
export async function acceptOn(entry, code, reason) {
  const accepted = [...acceptedOn(entry).filter((each) => each.code !== code), ...(reason ? [{ code, reason }] : [])];
  await workOutAgain(entry, accepted);
  acceptances.set(JSON.stringify(entry.request), accepted);
}

/** Apply the acceptances to a list's new results. A row that cannot be worked out again stays in doubt. */
export async function restoreAcceptances(entries) {
  const accepted = acceptances.size ? entries.filter((entry) => entry.result && acceptedOn(entry).length) : [];
  await Promise.allSettled(accepted.map((entry) => workOutAgain(entry, acceptedOn(entry))));
}
