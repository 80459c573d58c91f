// The choices about a list's columns, remembered for the next file that has the same headings.
// Rows, single cells and filled-in values belong to one file, so they are never remembered.

import { isDoubtedByCell } from "./picker.js";
import { recall, remember } from "./storage.js";

const MOST_FILES = 20;
const COLUMN_LETTERS = /^[A-Z]+(-[A-Z]+)?$/i;

export const headingsOf = (columns) => columns.map(({ column, heading }) => [column, heading]);
const others = (headings) => (recall("columns") ?? []).filter((each) => each.headings !== JSON.stringify(headings));

/** Return what a choice says about whole columns, but for setting aside any of those `excepted`. */
function aboutColumns([name, value], excepted = []) {
  if (name === "column") return excepted.some((letter) => value === `${letter}:ignore`) ? [] : [[name, value]];
  const letters = name === "ignore" ? value.split(",").filter((each) => COLUMN_LETTERS.test(each) && !excepted.includes(each)) : [];
  return letters.length ? [[name, letters.join(",")]] : [];
}

/** Return the choices for a file with these columns. Remarks that raise a doubt in this file have not been read yet. */
export function recallColumns(columns) {
  const { query = [] } = recall("columns")?.find((each) => each.headings === JSON.stringify(headingsOf(columns))) ?? {};
  const unread = columns.filter(isDoubtedByCell).map(({ column }) => column);
  return query.flatMap((choice) => aboutColumns(choice, unread));
}

export const forgetColumns = (headings) => remember("columns", others(headings));

export function rememberColumns(headings, query) {
  // Files with no headings at all have nothing in common.
  if (!headings.some(([, heading]) => heading)) return;
  const own = { headings: JSON.stringify(headings), query: query.flatMap((choice) => aboutColumns(choice)) };
  remember("columns", [...others(headings), ...(own.query.length ? [own] : [])].slice(-MOST_FILES));
}
