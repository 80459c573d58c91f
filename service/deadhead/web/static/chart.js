// Reading a maker's chart. Nothing reaches the form until a person has seen it drawn over the chart, and confirmed it.
//
// A reading is a proposal that was picked, or what the service made of the marks. It has `curve` or `shutoff`, its
// `path` and axes in the picture, and its `warnings`. Confirming it fires "confirmed" on the dialog.

import { sha256 } from "./checksum.js";
import { figureImage, markedPicture } from "./figure.js";
import { readField, writeField } from "./form.js";
import { addMark, axis, hand, hasUnconfirmedMarks, keepAxes, lacking, nextKind, points, startMarks, undo } from "./marks.js";
import { amount, element, showProblem, warningList } from "./messages.js";
import { COLOURS, Pen } from "./overlay.js";
import { jsonOf, offer, post, postFile, Problem } from "./service.js";
import { Snapper } from "./snap.js";
import { canvas, clearPicture, dataUrl, draw, frame, loadImage, onScreen, picture, showPicture, snapWith, zoomBy } from "./viewer.js";

const SNAP_REACH = 10; // pixels of the screen, so that zooming in makes the snap finer
const LEAST_SNAP_REACH = 3; // pixels of the picture
const MOST_PAGES = 5000; // that are offered
const LONGEST_TEXT = 200; // of a caption or a document's name in a request
const LONGEST_MESSAGE = 2000;
// These say that the proposals fall short. Marking the curve by hand is what settles them.
const ABOUT_PROPOSALS = ["nothing_proposed", "curves_left_out"];

const byId = (id) => document.getElementById(id);
export const tracer = byId("tracer");
const choices = byId("proposals");
const pages = byId("chart-pages").querySelector("select");
const question = byId("discard-marks");
const liquid = byId("traced-liquid");
const sizes = { impeller_diameter: byId("traced-impeller"), speed: byId("traced-speed") };
const link = document.createElement("a");

let file = null;
let chart = {}; // the page that is shown: { page, proposals, warnings, sha256, snapper }
let confirmed = []; // the readings that were confirmed on this picture
let lastCaption; // of the figure that shows those
let reading = null; // what Confirm would take
let latest = 0; // counts calls, so that a late answer is dropped

const isPdf = ({ name, type }) => type === "application/pdf" || /\.pdf$/i.test(name);
export const isChart = (chosen) => isPdf(chosen) || chosen.type.startsWith("image/");
const shortened = (text, most) => ([...text].length <= most ? text : `${[...text].slice(0, most - 1).join("")}…`);
const pageName = () => (chart.page ? `page ${chart.page}` : "");

function inWords({ curve, shutoff }) {
  const data = curve ?? shutoff;
  const head = shutoff?.head ?? { value: Math.max(...curve.points.map(([, each]) => each)), unit: curve.head_unit };
  return [head, data.impeller_diameter, data.speed].filter(Boolean).map((each) => amount(each, 4)).join(", ");
}

const axesShapes = (pen, { head_axis, flow_axis, byHand }) => [...pen.axis(head_axis, true, byHand), ...(flow_axis ? pen.axis(flow_axis, false, byHand) : [])];

function readingShapes(pen, found, colour) {
  const marks = found.marks ?? found.path.map((at) => ({ at }));
  return [...(found.shutoff ? found.path.map((at) => pen.level(at, found.head_axis)) : []), ...pen.curve(marks, colour, inWords(found))];
}

const confirmedShapes = (pen) => confirmed.flatMap((each) => [...axesShapes(pen, each), ...readingShapes(pen, each, COLOURS.confirmed)]);

function allShapes(pen) {
  const byHand = !hand.hidden;
  const proposals = byHand ? [] : (chart.proposals ?? []);
  const axes = byHand ? { head_axis: axis("head"), flow_axis: axis("flow"), byHand } : (reading ?? proposals[0]);
  const unread = byHand && points().length ? pen.curve(points(), COLOURS.chosen) : [];
  return [
    ...proposals.flatMap((each, index) => (each.path === reading?.path ? [] : [pen.offered(each.path, index)])),
    ...(axes ? axesShapes(pen, axes) : []),
    ...confirmed.flatMap((each) => readingShapes(pen, each, COLOURS.confirmed)),
    ...(reading ? readingShapes(pen, reading, COLOURS.chosen) : unread),
  ];
}

const redraw = () => draw(allShapes(new Pen(onScreen(1))));

const isAmong = (warnings, { code, message }) => warnings.some((each) => each.code === code && each.message === message);
const ownWarnings = (found) => [...(found.warnings ?? []), ...((found.curve ?? found.shutoff).source?.warnings ?? [])];

/** Return the warnings that go on with a reading, once each. The page's are among them, but not another proposal's. */
function warningsOf(found) {
  const ofProposals = chart.proposals.flatMap(ownWarnings);
  const ofPage = chart.warnings.filter((each) => !isAmong(ofProposals, each) && !(found.byHand && ABOUT_PROPOSALS.includes(each.code)));
  return [...ownWarnings(found), ...ofPage].filter((each, index, all) => !isAmong(all.slice(0, index), each));
}

function showWarnings(warnings) {
  byId("chart-warnings").replaceChildren(...warningList(warnings).children);
  byId("chart-warnings").hidden = byId("to-warnings").hidden = !warnings.length;
  byId("to-warnings").textContent = `Read the ${warnings.length > 1 ? `${warnings.length} warnings` : "warning"} first`;
}

/** Show a reading; or, while there is none, what to do next. */
function setReading(found, next = "") {
  reading = found;
  const shown = next ? [element("p", next, "next")] : [];
  if (found) {
    const error = amount({ value: (found.curve ?? found.shutoff).reading_error, unit: found.head_axis.unit }, 2);
    const replaces = found.shutoff && document.querySelector("[data-path='pump/curves'] .item") ? " It replaces the curves in the form." : "";
    shown.push(element("p", `Highest head: ${inWords(found)}`, "reading"));
    shown.push(element("p", `Check that our blue numbers agree with the chart's own. A reading error of ${error} will be added.${replaces}`, "hint"));
  }
  byId("chart-reading").replaceChildren(...shown);
  showWarnings(found ? warningsOf(found) : (chart.warnings ?? []));
  byId("confirm").disabled = byId("confirm-more").disabled = !found;
  byId("confirm-more").hidden = Boolean(found?.shutoff);
  byId("confirming").hidden = !found;
  redraw();
}

function showFault(problem, place) {
  place.replaceChildren();
  if (problem.status === 401) tracer.close(); // the key is asked for on the page behind
  showProblem(problem, () => ({ place }));
}

function snapped(at) {
  if (hand.hidden || !byId("snapping").checked) return null;
  const reach = Math.max(onScreen(SNAP_REACH), LEAST_SNAP_REACH);
  const find = { head: "headTick", flow: "flowTick", curve: "curve" }[nextKind()];
  return chart.snapper[find](at, reach)?.map((each) => Math.round(each * 10) / 10) ?? null;
}

const asSent = (marked) => marked && { unit: marked.unit, ticks: marked.ticks.map(({ at, value }) => ({ at, value })) };

function roundedUp(value, digits) {
  const step = 10 ** (Math.floor(Math.log10(value)) + 1 - digits);
  return Number((Math.ceil(value / step - 1e-6) * step).toPrecision(digits));
}

/** A shut-off head goes into a box of the form, where ten digits would claim too much. */
function tidied({ head, reading_error, ...others }) {
  return { ...others, head: { ...head, value: roundedUp(head.value, 4) }, reading_error: roundedUp(reading_error, 3) };
}

async function readMarks() {
  const call = ++latest;
  const [head_axis, flow_axis, marks] = [axis("head"), axis("flow"), points()];
  liquid.hidden = ["", "ft", "m"].includes(head_axis.unit);
  const specific_gravity = liquid.hidden ? undefined : readField(liquid);
  const next = lacking() || (!liquid.hidden && typeof specific_gravity !== "number" && "Type the SG of the liquid that the chart is drawn for.");
  setReading(null, next || "Reading…");
  snapWith(snapped);
  if (next) return;
  const path = marks.map(({ at }) => at);
  const tracing = { head_axis: asSent(head_axis), flow_axis: asSent(flow_axis), points: path, specific_gravity };
  try {
    const traced = await jsonOf(post("curves/trace", JSON.stringify(tracing), { "Content-Type": "application/json" }));
    if (call === latest) setReading({ ...traced, shutoff: traced.shutoff && tidied(traced.shutoff), path, marks, head_axis, flow_axis, byHand: true });
  } catch (problem) {
    if (call === latest) showFault(problem, byId("chart-reading"));
  }
}

function markByHand(proposal) {
  chart.snapper ??= new Snapper(canvas);
  [choices.hidden, hand.hidden, byId("to-proposals").hidden] = [true, false, !chart.proposals.length];
  for (const field of Object.values(sizes)) writeField(field, undefined);
  startMarks(proposal);
  readMarks();
  picture.focus({ preventScroll: true });
}

function pick(index) {
  const found = chart.proposals[index];
  choices.querySelectorAll("input")[index].checked = true;
  for (const [name, field] of Object.entries(sizes)) writeField(field, found.curve[name]);
  setReading(found);
}

function offerProposals() {
  const radios = chart.proposals.map((each, value) => {
    const label = element("label", ` Curve ${value + 1}: ${inWords(each)}`);
    label.prepend(Object.assign(element("input", ""), { type: "radio", name: "proposal", value }));
    return label;
  });
  choices.querySelector(".items").replaceChildren(...radios);
  [choices.hidden, hand.hidden] = [false, true];
  latest++;
  snapWith(snapped);
  setReading(null);
  const places = chart.proposals.flatMap(({ path, head_axis, flow_axis }) => [...path, ...[...head_axis.ticks, ...flow_axis.ticks].map(({ at }) => at)]);
  const [xs, ys] = [0, 1].map((side) => places.map((at) => at[side]));
  frame([Math.min(...xs) - 120, Math.min(...ys) - 100, Math.max(...xs) + 100, Math.max(...ys) + 100]);
  choices.querySelector("input").focus();
}

/** A PDF goes to the service, which draws its page. A picture is opened in the browser. */
async function showPage(page) {
  const call = ++latest;
  [chart, confirmed, lastCaption] = [{}, [], undefined];
  choices.hidden = hand.hidden = true;
  startMarks();
  for (const field of [...Object.values(sizes), liquid]) writeField(field, undefined);
  clearPicture();
  setReading(null);
  byId("chart-message").replaceChildren(Object.assign(element("progress", ""), { ariaLabel: "Opening" }), ` Opening ${file.name}.`);
  try {
    const answer = isPdf(file) ? await jsonOf(postFile("curves/chart", file, page ? [["page", page]] : [])) : {};
    const [image, checksum] = await pictureAndChecksum(answer.image);
    if (call !== latest) return;
    chart = { proposals: [], warnings: [], ...answer, sha256: checksum };
    const count = Math.min(chart.pages ?? 0, MOST_PAGES);
    pages.replaceChildren(...Array.from({ length: count }, (_, index) => new Option(`${index + 1} of ${chart.pages}`, index + 1)));
    pages.value = chart.page;
    byId("chart-pages").hidden = count < 2;
    byId("chart-message").replaceChildren();
    showPicture(image);
    if (chart.proposals.length) return offerProposals();
    markByHand();
    frame(); // again, because the tools for marking take up some of the room
  } catch (problem) {
    if (call === latest) showFault(problem, byId("chart-message"));
  }
}

async function pictureAndChecksum(pageUrl) {
  try {
    return await Promise.all([loadImage(pageUrl ?? (await dataUrl(file))), sha256(file)]);
  } catch {
    throw new Problem({ detail: "The browser cannot show this file. Choose a PDF, or a PNG or JPEG picture." });
  }
}

/** Do something that loses the marks: at once if there are none to lose, and otherwise only if the person agrees. */
function afterAsking(discard) {
  if (!hasUnconfirmedMarks()) return discard();
  byId("discard").onclick = () => {
    question.close();
    markByHand();
    discard();
  };
  question.showModal();
}

export const reopenChart = () => tracer.open || tracer.showModal();

export function openChart(chosen) {
  reopenChart();
  afterAsking(() => {
    file = chosen;
    byId("chart-pages").hidden = true;
    showPage();
  });
}

function sourceOf(found) {
  const place = (found.curve ?? found.shutoff).source?.location ?? pageName();
  return {
    document: shortened(file.name, LONGEST_TEXT),
    location: found.byHand ? [pageName(), "marked by hand"].filter(Boolean).join(", ") : place,
    sha256: chart.sha256,
    warnings: warningsOf(found).map(({ code, message }) => ({ code, message: shortened(message, LONGEST_MESSAGE) })),
  };
}

/** Hand the reading to the page. Return false if it cannot go yet, because its impeller or speed is no number. */
async function confirmReading() {
  const stated = Object.entries(sizes).map(([name, field]) => [name, readField(field), field]);
  const faulty = stated.find(([, size]) => size && !(typeof size.value === "number" && size.value > 0 && size.unit));
  byId("size-fault").hidden = !faulty;
  if (faulty) {
    faulty[2].querySelector("input").focus();
    return false;
  }
  const kind = reading.curve ? "curve" : "shutoff";
  const data = JSON.parse(JSON.stringify({ ...reading[kind], ...Object.fromEntries(stated), source: sourceOf(reading) }));
  const taken = { ...reading, [kind]: data };
  // Curves add to each other, but a shut-off head stands alone.
  confirmed = [...confirmed.filter((each) => each.curve && taken.curve), taken];
  writeField(sizes.impeller_diameter, undefined);
  choices.querySelectorAll("input").forEach((radio) => (radio.checked = false));
  keepAxes();
  if (hand.hidden) setReading(null);
  else readMarks();

  const summary = confirmed.map(inWords).join("; ");
  const where = [shortened(file.name, LONGEST_TEXT / 2), pageName()].filter(Boolean).join(", ");
  const caption = shortened(`${where}. Our scale is in blue, and what was read is in green: ${summary}.`, LONGEST_TEXT);
  const supersedes = lastCaption;
  lastCaption = caption;
  const figure = { caption, image: await figureImage(confirmed, confirmedShapes) };
  tracer.dispatchEvent(new CustomEvent("confirmed", { detail: { [kind]: data, figure, supersedes, summary } }));
  return true;
}

const close = () => afterAsking(() => tracer.close());

byId("close-tracer").addEventListener("click", close);
// The key is taken before the browser sees it, because a browser closes a dialog at the second Escape regardless.
document.addEventListener("keydown", (event) => {
  if (!tracer.open || question.open) return;
  const isPlain = !(event.ctrlKey || event.metaKey || event.altKey);
  if (event.key === "Escape") close();
  else if (event.key.toLowerCase() === "s" && isPlain && !hand.hidden && !event.target.matches("select")) byId("snapping").click();
  else return;
  event.preventDefault();
});
tracer.addEventListener("cancel", (event) => {
  event.preventDefault();
  close();
});
byId("to-warnings").addEventListener("click", () => {
  byId("chart-warnings").focus({ preventScroll: true });
  byId("chart-warnings").scrollIntoView();
});
byId("keep-marking").addEventListener("click", () => question.close());
pages.addEventListener("change", () => {
  const wanted = pages.value;
  pages.value = chart.page ?? wanted;
  afterAsking(() => showPage(wanted));
});
for (const button of tracer.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => (Number(button.dataset.zoom) ? zoomBy(Number(button.dataset.zoom)) : frame()));
}
byId("snapping").addEventListener("change", () => snapWith(snapped));
picture.addEventListener("zoomed", redraw);
picture.addEventListener("marked", ({ detail: { at, clicked, target } }) => {
  if (!hand.hidden) addMark(at, clicked);
  else if (target?.dataset.proposal) pick(Number(target.dataset.proposal));
});
picture.addEventListener("undone", () => hand.hidden || undo());
byId("undo-mark").addEventListener("click", undo);
choices.addEventListener("change", ({ target }) => pick(Number(target.value)));
byId("by-hand").addEventListener("click", () => markByHand(reading ?? chart.proposals[0]));
byId("to-proposals").addEventListener("click", () => afterAsking(offerProposals));
hand.addEventListener("input", readMarks);
byId("confirm").addEventListener("click", async () => (await confirmReading()) && tracer.close());
byId("confirm-more").addEventListener("click", async () => {
  if (await confirmReading()) (hand.hidden ? choices.querySelector("input") : picture).focus({ preventScroll: true });
});
byId("save-picture").addEventListener("click", async () => {
  if (!chart.sha256) return;
  const lines = [[file.name, pageName()].filter(Boolean).join(", "), ...confirmed.map((each) => `Confirmed: ${inWords(each)}`)];
  if (reading) lines.push(`Not yet confirmed: ${inWords(reading)}`);
  offer(link, await markedPicture(allShapes, lines), `${file.name.replace(/\.\w+$/, "")}-marked.png`).click();
});
