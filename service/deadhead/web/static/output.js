// The result beside the form: sections of the calculation sheet, as the service wrote them.

import { element } from "./messages.js";
import { offer } from "./service.js";

const output = document.getElementById("output");
const sections = document.getElementById("sections");
const message = document.getElementById("message");
const downloads = document.getElementById("downloads");
const announcement = document.getElementById("announcement");

export const parseSheet = (text) => new DOMParser().parseFromString(text, "text/html");

function say(text, className) {
  Object.assign(message, { textContent: text, className, hidden: !text });
  announcement.textContent = text;
}

/** Under a comparison, each scenario's own working is folded away. */
function folded(section) {
  if (!section.matches(".scenario")) return section;
  const fold = element("details", "");
  const title = section.querySelector("h2");
  fold.append(element("summary", title.textContent), section);
  title.remove();
  return fold;
}

export function showResult(sheetText, requestText, name) {
  sections.replaceChildren(...[...parseSheet(sheetText).querySelectorAll("[data-result]")].map(folded));
  (sections.querySelector("#warnings") ?? sections.firstElementChild).after(downloads);
  const sheet = new Blob([sheetText], { type: "text/html" });
  const stem = String(name ?? "deadhead").replace(/[^\w-]+/g, "-");
  offer(downloads.querySelector("#open-sheet"), sheet);
  offer(downloads.querySelector("#save-sheet"), sheet, `${stem}-sheet.html`);
  offer(downloads.querySelector("#save-request"), new Blob([requestText], { type: "application/json" }), `${stem}.json`);
  downloads.hidden = false;
  output.classList.remove("stale");
  say("", "");
  announcement.textContent = sections.querySelector(".headline").textContent;
  sections.firstElementChild.scrollIntoView({ block: "nearest" });
}

/** An answer must never stand beside inputs that it does not belong to. */
export function markStale() {
  if (downloads.hidden) return;
  downloads.hidden = true;
  output.classList.add("stale");
  say("The inputs have changed. Press Calculate for their answer.", "notice");
}

export function showNoResult(reason) {
  downloads.hidden = true;
  sections.replaceChildren();
  say(`No answer. ${reason.replaceAll("`", "")}`, "notice");
}
