// The choices about a list's columns, remembered for the next file that has the same headings.
// Rows, single cells and filled-in values belong to one file, so they are never remembered.

import { recall, remember } from "./storage.js";

const MOST_FILES = 20;
const COLUMN_LETTERS = /^[A-Z]+(-[A-Z]+)?$/i;

const others = (headings) => (recall("columns") ?? []).filter((each) => each.headings !== JSON.stringify(headings));

function aboutColumns([name, value]) {
  if (name === "column") return [[name, value]];
  const letters = name === "ignore" ? value.split(",").filter((each) => COLUMN_LETTERS.test(each)) : [];
  return letters.length ? [[name, letters.join(",")]] : [];
}

export const recallColumns = (headings) => recall("columns")?.find((each) => each.headings === JSON.stringify(headings))?.query ?? [];

export const forgetColumns = (headings) => remember("columns", others(headings));

export function rememberColumns(headings, query) {
  // Another sheet has other headings; and files with no headings at all have nothing in common.
  if (query.some(([name]) => name === "sheet" || name === "rows") || !headings.some(([, heading]) => heading)) return;
  const own = { headings: JSON.stringify(headings), query: query.flatMap(aboutColumns) };
  remember("columns", [...others(headings), ...(own.query.length ? [own] : [])].slice(-MOST_FILES));
}
