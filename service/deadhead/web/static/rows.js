// A pump list's results on screen: worst first, with their counts and a filter.

import { acceptanceControl } from "./accept.js";
import { acceptedOn, acceptOn } from "./list-accept.js";
import { amount, button, element, plain, showProblem, warningList } from "./messages.js";

const AT_A_TIME = 200;
const [MOST_SOURCE_WARNINGS, LONGEST_NAME] = [100, 200];
// Worst first, each with its sign and its words. A row with no answer may be over its rating too.
const STANDINGS = {
  fail: ["▲", "Fail"],
  refused: ["!", "Refused"],
  in_doubt: ["?", "In doubt"],
  no_rating: ["–", "No rating"],
  pass: ["✓", "Pass"],
};
const VERDICTS = { exceeds_mawp: "It exceeds its MAWP.", exceeds_hydrotest: "It exceeds its hydrotest pressure too." };
const ORDER = Object.keys(STANDINGS);

const byId = (id) => document.getElementById(id);
export const results = byId("register-results");
const counts = byId("register-counts");
const filter = results.querySelector("#register-filter input");
const more = byId("register-more");

let list = { rows: [] };
let only = null; // the standing whose rows are shown, if not all
let most = AT_A_TIME;

const standingOf = ({ result }) => result?.conclusion ?? "refused";
const nameOf = (entry) => entry.id ?? `Row ${entry.row}`;
const badge = (standing) => element("span", STANDINGS[standing].join(" "), `conclusion ${standing === "refused" ? "in_doubt" : standing}`);
const faultsOf = ({ problem }) => problem.errors.map(({ detail }) => ({ message: plain(detail) }));

function rowOf(entry) {
  const item = entry.result?.equipment?.reduce((worst, each) => (each.ratio > worst.ratio ? each : worst));
  const said = (entry.result?.warnings ?? faultsOf(entry)).map(({ message }) => message);
  return { entry, item, words: [entry.id, item?.tag, ...said].join(" ").toLowerCase() };
}

/** Return the row as a case. A refused row may have lost the very cell at fault, so its faults go with it as doubts. */
function caseOf(entry) {
  const { source, ...request } = entry.request ?? {};
  const carried = source?.warnings ?? [];
  const lacking = entry.problem ? faultsOf(entry).filter((fault) => !carried.some(({ message }) => plain(message).includes(fault.message))) : [];
  const warnings = [...lacking, ...carried].slice(0, MOST_SOURCE_WARNINGS);
  const named = { location: `row ${entry.row}`, ...source, document: list.file.name.slice(0, LONGEST_NAME), warnings };
  return { ...request, source: named, accepted: acceptedOn(entry) };
}

/** Return the row's warnings, or why it was refused. The doubts show at once, and the notes and buttons unfold. */
function reasons(row) {
  const { entry } = row;
  const warnings = entry.result?.warnings ?? faultsOf(entry);
  if (!warnings.length) return "";
  const doubts = warnings.filter(({ severity = "doubt" }) => severity === "doubt").map(({ message }) => plain(message));
  const accepted = warnings.find(({ severity }) => severity === "accepted");
  const fold = element("details");
  const brief = doubts.join(" ") || (accepted ? `Accepted: ${accepted.reason}` : "Notes");
  fold.appendChild(element("summary")).append(element("span", brief), element("span", "Fold away"));

  const controls = ({ code, severity, reason, options }) => {
    const box = element("div");
    box.append(reason ? element("p", `Accepted: ${reason}`, "reason") : "", list.choices.buttonsFor(options));
    const settle = async (why) => {
      await acceptOn(entry, code, why).catch((problem) => showProblem(problem, () => ({ place: box })));
      if (box.querySelector(".error")) return;
      results.dispatchEvent(new Event("accepted"));
      draw();
      results.querySelector(".scrolls").focus({ preventScroll: true });
    };
    if (code && severity !== "note") box.append(acceptanceControl(severity, warnings.filter((each) => each.code === code).length, settle));
    return box;
  };
  // Made only when asked for, because a list may have thousands of rows.
  const fill = () => fold.append(warningList(warnings, controls), list.choices.buttonsFor(entry.problem?.options));
  fold.addEventListener("toggle", fill, { once: true });
  return fold;
}

function line(row) {
  const { entry, item } = row;
  const openIt = () => results.dispatchEvent(new CustomEvent("openrow", { detail: { name: nameOf(entry), request: caseOf(entry) } }));
  const name = Object.assign(element("th"), { scope: "row" });
  const place = [entry.sheet, `row ${entry.row}`, item?.tag !== entry.id && item?.tag].filter(Boolean).join(", ");
  name.append(Object.assign(button(nameOf(entry), openIt, "link"), { title: "Open it in the calculator" }), element("div", place, "hint"));

  // An exceeded item must not read as equal to its rating.
  const digits = item && amount(item.pressure) === amount(item.mawp) ? 10 : 5;
  const pressures = [item?.pressure ?? entry.result?.max_blocked_discharge_pressure, item?.mawp].map((each) => each && amount(each, digits));
  const ratio = item && (item.ratio.toFixed(3) === "1.000" ? String(item.ratio) : item.ratio.toFixed(3));
  const [conclusion, why] = [element("td"), element("td")];
  conclusion.append(badge(standingOf(entry)));
  why.append(VERDICTS[entry.result?.verdict] ?? "", reasons(row));
  const made = element("tr", "", standingOf(entry));
  made.append(name, conclusion, ...[...pressures, ratio].map((text) => element("td", text ?? "–")), why);
  return made;
}

function drawCounts() {
  const count = (standing) => list.rows.filter(({ entry }) => !standing || standingOf(entry) === standing).length;
  if (!count(only)) only = null;
  const tab = (standing) => {
    const words = `${STANDINGS[standing]?.[1] ?? "All"}: ${count(standing)}`;
    return Object.assign(button(words, () => showOnly(standing)), { ariaPressed: standing === only, disabled: !count(standing) });
  };
  counts.replaceChildren(...[null, ...ORDER].map(tab));
  // The list stands as its worst row does. Acceptances on this page may have changed that since the service summed it up.
  const worst = ORDER.find(count) ?? "no_rating";
  byId("list-conclusion").replaceChildren(badge(worst === "refused" ? "in_doubt" : worst));
  byId("accepted-here").hidden = !list.rows.some(({ entry }) => entry.result?.warnings.some(({ severity }) => severity === "accepted"));
}

function draw() {
  drawCounts();
  const rank = ({ entry }) => ORDER.indexOf(standingOf(entry));
  const sought = filter.value.trim().toLowerCase();
  const fitting = list.rows.filter(({ entry, words }) => (!only || standingOf(entry) === only) && words.includes(sought));
  fitting.sort((a, b) => rank(a) - rank(b) || (b.item?.ratio ?? 0) - (a.item?.ratio ?? 0));
  results.querySelector("tbody").replaceChildren(...fitting.slice(0, most).map(line));
  byId("register-shown").textContent = `Showing ${Math.min(most, fitting.length)} of ${list.rows.length} rows. Choose a pump to open it in the calculator.`;
  results.classList.toggle("narrowed", Boolean(only || sought));
  more.hidden = fitting.length <= most;
}

/** Other rows must not open where the last ones were left, with their worst out of sight. */
function drawFromTheWorst() {
  draw();
  results.querySelector(".scrolls").scrollTop = 0;
}

export function showOnly(standing) {
  only = standing;
  drawFromTheWorst();
  counts.querySelector("[aria-pressed=true]").focus();
}

/** Show the entries of a file. A button that settles a doubt adds to `choices`. */
export function showRows(entries, file, choices) {
  if (file !== list.file) [only, filter.value] = [null, ""];
  list = { rows: entries.map(rowOf), file, choices };
  [most, results.hidden] = [AT_A_TIME, false];
  drawFromTheWorst();
}

filter.addEventListener("input", drawFromTheWorst);
more.addEventListener("click", () => {
  most += 5 * AT_A_TIME;
  draw();
});
