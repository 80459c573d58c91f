// A pump list up, how it was read, and its results down.

import { label } from "./form.js";
import { clearErrors, optionOr, showProblem } from "./messages.js";
import { offerChoices, Picker } from "./picker.js";
import { results, showRows } from "./rows.js";
import { jsonOf, offer, postFile } from "./service.js";

const PATH = "max-blocked-discharge/register";
const TYPES = { csv: "text/csv", xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" };
const ONLY_ANSWERS = [["steps", "false"], ["requests", "true"]];

const form = document.getElementById("register");
const upload = form.querySelector("#register-upload input");
const sheets = form.querySelector("[data-option=sheet] select");
const fills = form.querySelector("#fills .items");
const faults = document.getElementById("register-faults");
const progress = document.getElementById("register-progress");
const picker = new Picker(form.querySelector(".picker"));
const link = document.createElement("a");

let file = null;
let latest = 0;

function told() {
  const filled = [...fills.children].map((row) => [...row.querySelectorAll("select, input")].map((each) => each.value.trim()));
  const given = filled.filter(([role, value]) => role && value);
  return [...picker.options, ...given.map((parts) => ["fill", parts.filter(Boolean).join(":")])];
}

/** Show that work is under way. Only the latest call may show its outcome. */
async function working(doing, request, done) {
  const call = ++latest;
  clearErrors(form);
  progress.querySelector("span").textContent = `${doing} A long list can take a minute.`;
  progress.hidden = false;
  results.ariaBusy = results.inert = true;
  try {
    const outcome = await request;
    if (call === latest) done(outcome);
  } catch (problem) {
    if (call !== latest) return;
    results.hidden = true;
    if (problem.reading) showReading(problem.reading);
    const focused = form.contains(document.activeElement) && document.activeElement;
    showProblem(problem, optionOr(form, faults));
    if (focused) focused.focus();
  }
  if (call !== latest) return;
  progress.hidden = true;
  results.ariaBusy = results.inert = false;
}

function showReading(reading) {
  picker.show(reading);
  offerChoices(sheets, [["", "from the file"], ...reading.sheets.map((name) => [name, name])], sheets.value);
  fills.parentElement.hidden = picker.root.hidden;
}

function run() {
  if (!file) return;
  working(`Working out ${file.name}.`, jsonOf(postFile(PATH, file, form, [...told(), ...ONLY_ANSWERS])), (answer) => {
    showReading(answer.reading);
    showRows(answer);
  });
}

/** What was said of one file does not hold for another. */
function readList(chosen) {
  file = chosen;
  picker.forget();
  fills.replaceChildren();
  for (const input of form.querySelectorAll("[data-option] :is(input, select)")) input.value = "";
  results.hidden = fills.parentElement.hidden = true;
  run();
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", ({ target }) => {
  if (target === upload) return upload.files.length && readList(upload.files[0]);
  if (target === sheets) picker.forget();
  run();
});
// Results must never stand beside options that they do not belong to.
form.addEventListener("input", ({ target }) => target === upload || (results.ariaBusy = results.inert = true));
form.addEventListener("focusout", () => progress.hidden && (results.ariaBusy = results.inert = false));

document.getElementById("add-fill").addEventListener("click", () => {
  const row = document.getElementById("fill").content.firstElementChild.cloneNode(true);
  const [roles, units] = row.querySelectorAll("select");
  offerChoices(roles, [["", "choose"], ...[...picker.roles].map(([role, [title]]) => [role, title])]);
  units.hidden = true;
  roles.addEventListener("change", () => {
    const names = picker.roles.get(roles.value)?.[1] ?? [];
    offerChoices(units, [...(names.length > 1 ? [["", "unit?"]] : []), ...names.map((name) => [name, name])]);
    units.hidden = !names.length;
  });
  row.querySelector("[data-remove]").addEventListener("click", () => {
    row.remove();
    run();
  });
  label(row);
  fills.append(row);
  roles.focus();
});

for (const button of results.querySelectorAll("[data-download]")) {
  const format = button.dataset.download;
  button.addEventListener("click", async () => {
    await working(`Writing the ${format.toUpperCase()}.`, postFile(PATH, file, form, told(), TYPES[format]), (blob) =>
      offer(link, blob, `${file.name.replace(/\.\w+$/, "")}-results.${format}`).click(),
    );
    button.focus();
  });
}
