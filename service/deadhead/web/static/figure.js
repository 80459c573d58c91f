// A copy of the chart with its marks: small for the calculation sheet, or whole to be saved.

import { Pen } from "./overlay.js";
import { canvas, dataUrl, loadImage, shape } from "./viewer.js";

const MOST_CHARACTERS = 180_000; // of a figure's data URL, so that four fit in a request beside the case
const [FIGURE_SIDE, SAVED_SIDE] = [1500, 2000]; // pixels, along the longer side
const JPEG_QUALITY = 0.7;
const SHRINK = 0.85; // at each try, until the figure fits
const SURROUND = 0.33; // of the marks' extent: it takes in the chart's labels and title
const PEN_PIXELS = 750; // the marks are drawn as they look on a screen that shows the copy this wide
const LINE_HEIGHT = 36;

/** Return a canvas with a part of the picture, the shapes that `shapesOf` makes with a pen, and `footer` rows free below. */
async function markedCopy([left, top, right, bottom], longerSide, shapesOf, footer = 0) {
  const [across, down] = [right - left, bottom - top];
  const [width, height] = [across, down].map((side) => Math.ceil((side * longerSide) / Math.max(across, down)));
  const marks = shape("svg", { viewBox: `${left} ${top} ${across} ${down}`, width, height, "font-family": "Arial, sans-serif", "font-weight": "bold" });
  marks.append(...shapesOf(new Pen(Math.max(across, down) / PEN_PIXELS)));
  const copy = Object.assign(document.createElement("canvas"), { width, height: height + footer });
  const context = Object.assign(copy.getContext("2d"), { fillStyle: "#fff", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, copy.width, copy.height);
  context.drawImage(canvas, left, top, across, down, 0, 0, width, height);
  const markup = new Blob([new XMLSerializer().serializeToString(marks)], { type: "image/svg+xml" });
  context.drawImage(await loadImage(await dataUrl(markup)), 0, 0);
  return copy;
}

/** Return the part of the picture around some places. Without a flow axis the chart's width is unknown, so take it all. */
function surroundings(places, hasFlowAxis) {
  const [xs, ys] = [0, 1].map((side) => places.map((at) => at[side]));
  const [left, top, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const margin = Math.max(SURROUND * Math.max(right - left, bottom - top), hasFlowAxis ? 0 : canvas.height / 3);
  const [from, to] = hasFlowAxis ? [left - margin, right + margin] : [0, canvas.width];
  return [Math.max(from, 0), Math.max(top - margin, 0), Math.min(to, canvas.width), Math.min(bottom + margin, canvas.height)];
}

/** Return the chart around the readings as a JPEG data URL that is small enough for `figures`. */
export async function figureImage(readings, shapesOf) {
  const places = readings.flatMap(({ path, head_axis, flow_axis }) => [...path, ...[...head_axis.ticks, ...(flow_axis?.ticks ?? [])].map(({ at }) => at)]);
  const part = surroundings(places, readings.every(({ flow_axis }) => flow_axis));
  for (let side = FIGURE_SIDE; ; side *= SHRINK) {
    const image = (await markedCopy(part, side, shapesOf)).toDataURL("image/jpeg", JPEG_QUALITY);
    if (image.length <= MOST_CHARACTERS) return image;
  }
}

/** Return the whole picture with its marks, over some lines of text, as a PNG file. */
export async function markedPicture(shapesOf, lines) {
  const footer = LINE_HEIGHT * (lines.length + 0.5);
  const copy = await markedCopy([0, 0, canvas.width, canvas.height], SAVED_SIDE, shapesOf, footer);
  const context = Object.assign(copy.getContext("2d"), { fillStyle: "#111", font: "26px Arial, sans-serif" });
  lines.forEach((line, index) => context.fillText(line, 16, copy.height - footer + LINE_HEIGHT * (index + 1), copy.width - 32));
  return new Promise((resolve) => copy.toBlob(resolve));
}
