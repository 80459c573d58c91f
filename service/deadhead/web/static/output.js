// The result beside the form: sections of the calculation sheet, as the service wrote them.

import { offerAcceptance } from "./accept.js";
import { element, listed } from "./messages.js";
import { offer } from "./service.js";

const output = document.getElementById("output");
const sections = document.getElementById("sections");
const message = document.getElementById("message");
const downloads = document.getElementById("downloads");
const glance = document.getElementById("glance");
const announcement = document.getElementById("announcement");

/** The style is taken out first: the page's policy allows only this release's, and a saved sheet may be older. */
export const parseSheet = (text) => new DOMParser().parseFromString(text.replace(/<style>.*?<\/style>/s, ""), "text/html");

export const hasResult = () => !downloads.hidden;

/** Go to the top of the result, where the conclusion and the doubts are. Focus alone would show its middle. */
export function goToResult() {
  output.focus({ preventScroll: true });
  if (output.offsetLeft === document.getElementById("case").offsetLeft) output.scrollIntoView();
  else scrollTo(0, 0);
}

function say(text, className, action = "") {
  Object.assign(message, { textContent: text && `${text} `, className, hidden: !text });
  message.append(action);
  output.ariaBusy = false;
  output.classList.remove("stale");
}

/** Under a comparison, each scenario's own working is folded away. */
function folded(section, opened) {
  if (!section.matches(".scenario")) return section;
  const title = section.querySelector("h2");
  const fold = Object.assign(element("details"), { open: opened.includes(title.textContent) });
  fold.append(element("summary", title.textContent), section);
  title.remove();
  return fold;
}

/** Show a sheet's answer, and offer the sheet and its request. If it `isAsked` for, bring it into view. */
export function showResult(sheetText, request, isAsked) {
  const opened = [...sections.querySelectorAll("details[open] > summary")].map((title) => title.textContent);
  sections.replaceChildren(...[...parseSheet(sheetText).querySelectorAll("[data-result]")].map((section) => folded(section, opened)));
  sections.firstElementChild.after(downloads);
  offerAcceptance(sections.firstElementChild);
  // On a phone a drawing scrolls sideways, which must work from a keyboard too.
  for (const drawing of sections.querySelectorAll("section > .drawing")) drawing.parentElement.tabIndex = 0;

  const base = request.base ?? request;
  const stem = String(base.id ?? base.pump?.tag ?? "deadhead").replace(/[^\p{L}\p{N}-]+/gu, "-");
  const sheet = new Blob([sheetText], { type: "text/html" });
  const requestFile = new Blob([JSON.stringify(request, null, 2)], { type: "application/json" });
  offer(downloads.querySelector("#open-sheet"), sheet);
  offer(downloads.querySelector("#save-sheet"), sheet, `${stem}-sheet.html`);
  offer(downloads.querySelector("#save-request"), requestFile, `${stem}.json`);
  sections.inert = downloads.hidden = false;
  say("", "");
  const headline = sections.querySelector(".headline");
  announcement.textContent = headline.textContent;
  glance.replaceChildren(...[...headline.querySelectorAll("strong, .conclusion")].map((part) => part.cloneNode(true)));
  if (isAsked) headline.scrollIntoView({ block: "nearest" });
}

/** Fade the answer, and take away its conclusion and its downloads, until the next one comes. */
export function markStale() {
  sections.inert = output.ariaBusy = true;
  output.classList.add("stale");
  glance.textContent &&= "…";
  announcement.textContent = "";
}

function showInstead(text, className, action) {
  downloads.hidden = true;
  sections.replaceChildren();
  glance.replaceChildren();
  say(text, className, action);
}

export function showNoResult(reason, action) {
  showInstead(`No answer. ${reason}`, "notice", action);
  announcement.textContent = message.textContent;
}

export function showWaiting(needed) {
  showInstead(`The answer appears here once you have filled in the ${listed(needed)}.`, "placeholder");
  announcement.textContent = "";
}
