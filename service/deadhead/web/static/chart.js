// Reading a maker's chart. Nothing reaches the form until a person has seen it drawn over the chart, and confirmed it.

import { clearPicture, dataUrl, draw, frame, markedPicture, picture, showPicture, zoomBy } from "./easel.js";
import { readField, writeField } from "./form.js";
import { axis, clearPoints, hand, lacking, mark, points, startMarks, undo } from "./marks.js";
import { amount, element, showProblem, warningList } from "./messages.js";
import { axisShapes, COLOURS, curveShapes, offeredShape } from "./overlay.js";
import { offerChoices } from "./picker.js";
import { jsonOf, offer, post, postFile, Problem } from "./service.js";

const byId = (id) => document.getElementById(id);
export const tracer = byId("tracer");
export const chartStatus = byId("chart-status");
const choices = byId("proposals");
const pages = byId("chart-pages").querySelector("select");
const link = document.createElement("a");
const sizes = { impeller_diameter: byId("traced-impeller"), speed: byId("traced-speed") };

let file = null;
let proposals = [];
let confirmed = []; // on this picture
let reading = null; // { curve or shutoff, path, head_axis, flow_axis }: what Confirm would take
let latest = 0;

const isPdf = ({ name, type }) => type === "application/pdf" || /\.pdf$/i.test(name);
export const isChart = (chosen) => isPdf(chosen) || chosen.type.startsWith("image/");

function inWords({ curve, shutoff }) {
  const data = curve ?? shutoff;
  const head = shutoff?.head ?? { value: Math.max(...curve.points.map(([, each]) => each)), unit: curve.head_unit };
  return [amount(head, 4), ...[data.impeller_diameter, data.speed].filter((each) => Number.isFinite(each?.value)).map((each) => amount(each))].join(", ");
}

function redraw() {
  const byHand = !hand.hidden;
  const axes = byHand ? { head_axis: axis("head"), flow_axis: axis("flow") } : (reading ?? proposals[0]);
  const how = { sound: Boolean(reading), between: byHand };
  draw([
    ...(byHand ? [] : proposals.flatMap((each, index) => (each === reading ? [] : [offeredShape(each.path, index)]))),
    ...(axes ? [...axisShapes(axes.head_axis, true, how), ...axisShapes(axes.flow_axis, false, how)] : []),
    ...confirmed.flatMap((each) => curveShapes(each.path, COLOURS.confirmed, inWords(each))),
    ...(reading ? curveShapes(reading.path, COLOURS.chosen, inWords(reading)) : byHand && points().length ? curveShapes(points(), COLOURS.chosen) : []),
  ]);
}

/** `said` stands in for a reading that there is not yet. */
function setReading(found, said = "") {
  reading = found;
  const shown = [element("p", said, "placeholder")].filter(() => said);
  if (found) {
    const error = amount({ value: (found.curve ?? found.shutoff).reading_error, unit: found.head_axis.unit }, 2);
    const replaces = found.shutoff && document.querySelector("[data-path='pump/curves'] .item") ? " It replaces the curves in the form." : "";
    shown.push(element("p", `Highest head: ${inWords(found)}`, "reading"));
    shown.push(element("p", `${error} will be added for reading. Do our blue numbers agree with the chart's own?${replaces}`, "hint"));
    shown.push(warningList(found.warnings ?? []));
  }
  byId("chart-reading").replaceChildren(...shown);
  byId("confirm").disabled = byId("confirm-more").disabled = !found;
  byId("confirm-more").hidden = Boolean(found?.shutoff);
  byId("confirming").hidden = !found && byId("traced-liquid").hidden;
  redraw();
}

function showFault(problem, place) {
  place.replaceChildren();
  if (problem.status === 401) tracer.close();
  const focused = document.activeElement;
  showProblem(problem, () => ({ place }));
  if (tracer.open) focused.focus({ preventScroll: true });
}

async function readMarks() {
  const call = ++latest;
  const [head_axis, flow_axis] = [axis("head"), axis("flow")];
  const inLength = ["", "ft", "m"].includes(head_axis.unit);
  byId("traced-liquid").hidden = inLength;
  const specific_gravity = inLength ? undefined : readField(byId("traced-liquid"));
  const next = lacking() || (!inLength && !specific_gravity && "Type the SG of the liquid that the chart is drawn for.");
  setReading(null, next || "Reading…");
  if (next) return;
  const tracing = { head_axis, flow_axis: flow_axis.ticks.length ? flow_axis : null, points: points(), specific_gravity };
  try {
    const traced = await jsonOf(post("curves/trace", JSON.stringify(tracing), { "Content-Type": "application/json" }));
    if (call === latest) setReading({ ...traced, path: tracing.points, head_axis });
  } catch (problem) {
    if (call === latest) showFault(problem, byId("chart-reading"));
  }
}

function traceByHand(proposal) {
  [choices.hidden, hand.hidden, byId("undo-mark").hidden] = [true, false, false];
  startMarks(proposal);
  readMarks();
  picture.focus({ preventScroll: true });
}

function pick(index) {
  const found = proposals[index];
  choices.querySelectorAll("input")[index].checked = true;
  for (const [name, field] of Object.entries(sizes)) writeField(field, found.curve[name]);
  setReading(found);
}

function offerProposals() {
  const radios = proposals.map((each, value) => {
    const label = element("label", ` Curve ${value + 1}: ${inWords(each)}`);
    label.prepend(Object.assign(element("input", ""), { type: "radio", name: "proposal", value }));
    return label;
  });
  choices.querySelector(".items").replaceChildren(...radios);
  choices.hidden = false;
  const spots = proposals.flatMap(({ path, head_axis, flow_axis }) => [...path, ...[...head_axis.ticks, ...flow_axis.ticks].map(({ at }) => at)]);
  const [xs, ys] = [0, 1].map((side) => spots.map((at) => at[side]));
  frame([Math.min(...xs) - 120, Math.min(...ys) - 100, Math.max(...xs) + 100, Math.max(...ys) + 100]);
  choices.querySelector("input").focus();
}

/** A picture never leaves the browser. A PDF goes to the service, to be drawn. */
async function showPage(page) {
  const call = ++latest;
  [proposals, confirmed] = [[], []];
  choices.hidden = hand.hidden = byId("undo-mark").hidden = byId("traced-liquid").hidden = true;
  for (const field of [...Object.values(sizes), byId("traced-liquid")]) writeField(field, undefined);
  clearPicture();
  setReading(null);
  byId("chart-message").replaceChildren(element("progress", ""), ` Opening ${file.name}.`);
  try {
    const chart = isPdf(file) ? await jsonOf(postFile("curves/chart", file, tracer, page ? [["page", page]] : [])) : { image: await dataUrl(file) };
    if (call !== latest) return;
    await showPicture(chart.image).catch(() => {
      throw new Problem({ detail: "The browser cannot show this file. Choose a PDF, or a PNG or JPEG picture." });
    });
    if (call !== latest) return;
    const numbers = Array.from({ length: Math.min(chart.pages ?? 0, 5000) }, (_, at) => [String(at + 1), `${at + 1} of ${chart.pages}`]);
    offerChoices(pages, numbers, String(chart.page));
    byId("chart-pages").hidden = numbers.length < 2;
    byId("chart-message").replaceChildren(warningList(chart.warnings ?? []));
    proposals = chart.proposals ?? [];
    if (proposals.length) offerProposals();
    else traceByHand();
  } catch (problem) {
    if (call === latest) showFault(problem, byId("chart-message"));
  }
}

export function openChart(chosen) {
  file = chosen;
  byId("chart-pages").hidden = true;
  if (!tracer.open) tracer.showModal();
  showPage();
}

function confirm() {
  const kind = reading.curve ? "curve" : "shutoff";
  const stated = Object.entries(sizes).map(([name, field]) => [name, readField(field)]);
  const data = JSON.parse(JSON.stringify({ ...reading[kind], ...Object.fromEntries(stated) }));
  const taken = { [kind]: data, path: reading.path };
  confirmed = [...confirmed.filter((each) => each.curve && taken.curve), taken];
  tracer.dispatchEvent(new CustomEvent("confirmed", { detail: taken }));
  chartStatus.hidden = false;
  chartStatus.querySelector("span").textContent = `Read off ${file.name}: ${confirmed.map(inWords).join("; ")}.`;
  writeField(sizes.impeller_diameter, undefined);
  choices.querySelectorAll("input").forEach((radio) => (radio.checked = false));
  clearPoints();
  if (hand.hidden) setReading(null);
  else readMarks();
}

byId("choose-chart").addEventListener("click", () => byId("chart-file").click());
byId("chart-file").addEventListener("change", ({ target }) => {
  if (target.files.length) openChart(target.files[0]);
  target.value = "";
});
chartStatus.querySelector("button").addEventListener("click", () => tracer.showModal());
byId("close-tracer").addEventListener("click", () => tracer.close());
pages.addEventListener("change", () => showPage(pages.value));
for (const button of tracer.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => (Number(button.dataset.zoom) ? zoomBy(Number(button.dataset.zoom)) : frame()));
}
picture.addEventListener("zoomed", redraw);
picture.addEventListener("marked", ({ detail: { at, target } }) => {
  if (!hand.hidden) mark(at);
  else if (target?.dataset.proposal) pick(Number(target.dataset.proposal));
});
picture.addEventListener("undone", () => hand.hidden || undo());
byId("undo-mark").addEventListener("click", undo);
choices.addEventListener("change", ({ target }) => pick(Number(target.value)));
byId("by-hand").addEventListener("click", () => traceByHand(reading ?? proposals[0]));
hand.addEventListener("input", readMarks);
byId("traced-liquid").addEventListener("input", readMarks);
byId("confirm").addEventListener("click", () => {
  confirm();
  tracer.close();
});
byId("confirm-more").addEventListener("click", () => {
  confirm();
  (hand.hidden ? choices.querySelector("input") : picture).focus({ preventScroll: true });
});
byId("save-picture").addEventListener("click", async () => {
  const lines = [`${file.name}${pages.value ? `, page ${pages.value}` : ""}`, ...confirmed.map((each) => `Confirmed: ${inWords(each)}`)];
  if (reading) lines.push(`Not yet confirmed: ${inWords(reading)}`);
  offer(link, await markedPicture(lines), `${file.name.replace(/\.\w+$/, "")}-marked.png`).click();
});
