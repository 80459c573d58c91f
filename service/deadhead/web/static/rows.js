// A pump list's results on screen: worst first, with their counts and a filter.

import { amount, element, warningList } from "./messages.js";

const AT_A_TIME = 200;
const DOUBT = /^(verdict_rests_on_|column_in_doubt|cell_has_note|hidden_or_struck)/;
// Worst first. A row with no answer, or none that is sure, may be over its rating too.
const STANDINGS = {
  exceeds_hydrotest: "▲ Exceeds hydrotest",
  exceeds_mawp: "▲ Exceeds MAWP",
  refused: "Refused",
  in_doubt: "Within MAWP, in doubt",
  unrated: "No rating",
  within_mawp: "✓ Within MAWP",
};
// Each of the summary's counts, and the rows that it counts.
const COUNTS = {
  cases: ["All", () => true],
  exceeding: ["Exceeding MAWP", ({ standing }) => standing.startsWith("exceeds")],
  refused: ["Refused", ({ standing }) => standing === "refused"],
  in_doubt: ["In doubt", ({ doubted }) => doubted],
  unrated: ["No rating", ({ standing }) => standing === "unrated"],
};

export const results = document.getElementById("register-results");
const counts = document.getElementById("register-counts");
const filter = results.querySelector("#register-filter input");
const more = document.getElementById("register-more");

let rows = [];
let only = "cases";
let most = AT_A_TIME;

function rowOf(entry) {
  const { result, problem } = entry;
  const doubted = Boolean(result?.warnings.some(({ code }) => DOUBT.test(code)));
  const verdict = result ? (result.verdict ?? "unrated") : "refused";
  const item = result?.equipment?.reduce((worst, each) => (each.ratio > worst.ratio ? each : worst));
  const notes = result ? result.warnings.map(({ message }) => message) : problem.errors.map(({ detail }) => detail);
  const standing = doubted && verdict === "within_mawp" ? "in_doubt" : verdict;
  return { entry, item, notes, doubted, standing, words: [entry.id, item?.tag, ...notes].join(" ").toLowerCase() };
}

function line({ entry, item, notes, standing }) {
  const open = Object.assign(element("button", entry.id ?? `Row ${entry.row}`, "link"), { type: "button", title: "Open it in the calculator" });
  open.addEventListener("click", () => results.dispatchEvent(new CustomEvent("openrow", { detail: entry })));
  const name = Object.assign(element("th", ""), { scope: "row" });
  name.append(open, item && item.tag !== open.textContent ? element("div", item.tag) : "");

  // An exceeded item must not read as equal to its rating.
  const digits = item && amount(item.pressure) === amount(item.mawp) ? 10 : 5;
  const pressures = [entry.result?.max_blocked_discharge_pressure, item?.pressure, item?.mawp];
  const ratio = item && (item.ratio.toFixed(3) === "1.000" ? String(item.ratio) : item.ratio.toFixed(3));
  const texts = [entry.row, ...pressures.map((each) => each && amount(each, digits)), ratio, STANDINGS[standing]];
  const said = element("td", "");
  said.appendChild(element("ul", "")).append(...notes.map((note) => element("li", note.replaceAll("`", ""))));
  const row = element("tr", "", standing);
  row.append(name, ...texts.map((text) => element("td", text ?? "–")), said);
  return row;
}

function draw() {
  const sought = filter.value.trim().toLowerCase();
  const fitting = rows.filter((row) => COUNTS[only][1](row) && row.words.includes(sought));
  results.querySelector("tbody").replaceChildren(...fitting.slice(0, most).map(line));
  document.getElementById("register-shown").textContent =
    `Showing ${Math.min(most, fitting.length)} of ${rows.length} rows. Choose a pump to open it in the calculator.`;
  more.hidden = fitting.length <= most;
  for (const button of counts.children) button.ariaPressed = button.value === only;
}

export function showRows({ results: entries, summary, warnings }) {
  const order = Object.keys(STANDINGS);
  rows = entries.map(rowOf);
  rows.sort((a, b) => order.indexOf(a.standing) - order.indexOf(b.standing) || (b.item?.ratio ?? 0) - (a.item?.ratio ?? 0));
  counts.replaceChildren(
    ...Object.entries(COUNTS).map(([value, [title]]) => Object.assign(element("button", `${title}: ${summary[value]}`), { type: "button", value })),
  );
  document.getElementById("register-warnings").replaceChildren(warningList(warnings));
  [only, most, results.hidden] = ["cases", AT_A_TIME, false];
  draw();
}

counts.addEventListener("click", ({ target }) => {
  only = target.value ?? only;
  draw();
});
filter.addEventListener("input", draw);
more.addEventListener("click", () => {
  most += 5 * AT_A_TIME;
  draw();
});
