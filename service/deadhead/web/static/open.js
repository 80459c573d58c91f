// The Open button, and files that are dropped or pasted on the page. It finds out what a file is, or else asks.

import { calculate, postForSheet } from "./answer.js";
import { isChart, openChart } from "./chart.js";
import { openCurveFile, parseCurves } from "./curves.js";
import { PARTS } from "./fields.js";
import { isObject } from "./form.js";
import { plain } from "./messages.js";
import { parseSheet } from "./output.js";
import { openList, workOutList } from "./register.js";
import { recallColumns } from "./remembered.js";
import { askForKey, keyForm, Problem } from "./service.js";
import { study } from "./study.js";
import { undoably } from "./undo.js";
import { showView } from "./views.js";

const INPUTS_OF_A_LIST = 3; // a table in which this many columns name a list's inputs may be a list

const input = document.getElementById("open-file");
const status = document.getElementById("open-status");
const question = document.getElementById("which-kind");

let waitingForKey = null; // a file that could not be opened without one
let latest = 0;

function say(text, className = "") {
  Object.assign(status, { textContent: text, className });
}

/** Return the request in a saved file's text. A number too large to hold stays as text, so that it is refused and not lost. */
function parseRequest(text) {
  const keepAll = (name, value) => {
    if (name === "__proto__") throw new SyntaxError("No request has this field.");
    return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  };
  try {
    const request = JSON.parse(text, keepAll);
    if (isObject(request) && [...PARTS, "base", "cases"].some((name) => name in request)) return request;
  } catch {
    // refused below
  }
  throw new Problem({ detail: "It is not a saved request or sheet, or it is damaged." });
}

/** Resolve to the function that opens a saved request or sheet. */
async function asSavedCase(file) {
  const content = await file.text();
  const text = /^\s*</.test(content) ? parseSheet(content).getElementById("request")?.textContent : content;
  const request = parseRequest(text);
  if ("cases" in request) throw new Problem({ detail: "It is a batch of cases, and the form holds one pump. Open a pump list instead." });
  // Reading the text here hides some faults, such as a field that is given twice. The service sees the text itself,
  // less its indentation, which could take a large request over the limit.
  await postForSheet(request, text.replace(/\n\s+/g, "\n")).catch((problem) => {
    if (problem.status !== 422) throw problem;
  });
  return () => {
    showView("pump");
    undoably(`Opened ${file.name}.`, () => study.load(request));
    calculate(true);
  };
}

function askWhichKind(file) {
  question.querySelector("p").textContent = `We cannot tell from ${file.name} alone.`;
  question.returnValue = "";
  question.showModal();
  return new Promise((resolve) => question.addEventListener("close", () => resolve(question.returnValue), { once: true }));
}

/** Return what a table is, from the outcome of reading it each way; or nothing, if it could be either. */
function kindOf(curves, list) {
  const columns = list.reading?.columns ?? [];
  const isList = list.summary?.calculated > 0 || recallColumns(columns).length > 0;
  if (curves instanceof Problem) return isList && "list";
  const mayBeList = isList || columns.filter(({ role }) => role).length >= INPUTS_OF_A_LIST || document.body.dataset.view === "list";
  return !mayBeList && "curve";
}

/** Resolve to the function that opens a table, as a curve or as a list. */
async function asTable(file) {
  const refusal = (problem) => {
    if (problem.status !== 422 && problem.status !== 413) throw problem;
    return problem;
  };
  const curves = await parseCurves(file).catch(refusal);
  const list = await workOutList(file).catch(refusal);
  return async () => {
    const kind = kindOf(curves, list) || (await askWhichKind(file));
    if (kind === "curve") {
      showView("pump");
      openCurveFile(file);
    } else if (kind === "list") {
      showView("list");
      openList(file, list);
    }
  };
}

async function open(chosen) {
  const call = ++latest;
  waitingForKey = null;
  say("");
  if (isChart(chosen)) {
    showView("pump");
    return openChart(chosen);
  }
  say(`Opening ${chosen.name}. A long list can take a minute.`, "placeholder");
  try {
    // A copy, so that the page can go on reading it after the file has been changed or moved.
    const file = new File([await chosen.arrayBuffer()], chosen.name);
    const isSaved = /\.json$/i.test(file.name) || /^\s*(\{|<!doctype html|<html)/i.test(await file.slice(0, 200).text());
    const show = await (isSaved ? asSavedCase(file) : asTable(file));
    if (call !== latest) return;
    say("");
    show();
  } catch (problem) {
    if (!(problem instanceof Problem || problem instanceof DOMException)) throw problem;
    if (call !== latest) return;
    if (problem.status === 401) {
      waitingForKey = chosen;
      askForKey(problem.message);
    }
    say(`${chosen.name} was not opened, and your work is as it was. ${plain(problem.message)}`, "notice");
  }
}

for (const button of document.querySelectorAll("[data-open]")) button.addEventListener("click", () => input.click());
question.addEventListener("click", ({ target }) => target.matches("button") && question.close(target.value));
input.addEventListener("change", () => {
  if (input.files.length) open(input.files[0]);
  input.value = "";
});
keyForm.addEventListener("submit", () => waitingForKey && open(waitingForKey));
study.addEventListener("changed", () => status.matches(".notice") && !waitingForKey && say(""));

for (const [name, carrier] of [["drop", "dataTransfer"], ["paste", "clipboardData"]]) {
  document.addEventListener(name, (event) => {
    const [file] = event[carrier].files;
    // Cells copied from a spreadsheet come with a picture of themselves.
    const isText = name === "paste" && event.clipboardData.types.includes("text/plain") && event.target.matches("input, textarea");
    if (!file || isText) return;
    event.preventDefault();
    open(file);
  });
}
document.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
