// A pump list up, and its results down.

import { clearErrors, element, optionOr, showProblem, warningList } from "./messages.js";
import { offer, postFile, Problem } from "./service.js";

const PATH = "max-blocked-discharge/register";
const TYPES = { csv: "text/csv", xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" };

const form = document.getElementById("register");
const field = document.getElementById("register-upload");
const status = document.getElementById("register-status");
const link = document.createElement("a");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const [file] = field.querySelector("input").files;
  const format = event.submitter?.value ?? "xlsx";
  clearErrors(form);
  status.replaceChildren(element("p", "Working…"));
  try {
    if (!file) throw new Problem({ detail: "Choose a pump list first." });
    const { summary, warnings } = JSON.parse(await (await postFile(PATH, file, form)).text());
    const results = await postFile(PATH, file, form, TYPES[format]);
    offer(link, results, `${file.name.replace(/\.\w+$/, "")}-results.${format}`).click();
    const counts = `Pumps: ${summary.cases}. Exceeding MAWP: ${summary.exceeding}. Refused: ${summary.refused}.`;
    status.replaceChildren(element("p", counts), warningList(warnings));
  } catch (problem) {
    status.replaceChildren();
    showProblem(problem, optionOr(form, field));
  }
});
