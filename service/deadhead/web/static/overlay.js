// What is drawn over a chart: marks, curves, and the ticks that a calibration implies. It is for the eye alone.

import { onScreen, shape } from "./easel.js";

export const COLOURS = { axis: "#0b57b8", chosen: "#d6006f", confirmed: "#0b7a3b", offered: "#d97a00" };

function words([x, y], text, colour, anchor) {
  const halo = { stroke: "#fff", "stroke-width": onScreen(3), "paint-order": "stroke" };
  return shape("text", { x, y, fill: colour, "font-size": onScreen(12), "text-anchor": anchor, ...halo }, text);
}

export const ring = ([cx, cy], stroke) => shape("circle", { cx, cy, r: onScreen(4), fill: "none", stroke, "stroke-width": onScreen(1.5) });

export function curveShapes(path, colour, text) {
  const sorted = path.toSorted((a, b) => a[0] - b[0]);
  const line = shape("polyline", { points: sorted.join(" "), fill: "none", stroke: colour, "stroke-width": onScreen(2), "stroke-dasharray": `${onScreen(7)} ${onScreen(4)}` });
  const [x, y] = sorted[0];
  return [line, ...sorted.map((at) => ring(at, colour)), ...(text ? [words([x + onScreen(50), y - onScreen(9)], text, colour, "start")] : [])];
}

/** A wide line to click on. */
export const offeredShape = (path, index) =>
  shape("polyline", { points: path.join(" "), fill: "none", stroke: COLOURS.offered, opacity: 0.4, "stroke-width": onScreen(9), "data-proposal": index });

/** Round values, each placed between the marked ticks on either side of it. */
function implied(ticks) {
  const sorted = ticks.toSorted((a, b) => a.value - b.value);
  const [least, most] = [sorted[0].value, sorted.at(-1).value];
  const decade = 10 ** Math.floor(Math.log10((most - least) / 12));
  const step = [1, 2, 5, 10].map((n) => n * decade).find((each) => (most - least) / each <= 12.001);
  const found = [];
  for (let n = Math.ceil(least / step - 1e-9); n * step <= most + step * 1e-9; n++) {
    const value = Number((n * step).toPrecision(8));
    const above = Math.max(sorted.findIndex((each) => each.value >= value), 1);
    const [a, b] = [sorted[above - 1], sorted[above]];
    found.push({ value, at: a.at.map((start, axis) => start + ((b.at[axis] - start) * (value - a.value)) / (b.value - a.value)) });
  }
  return found;
}

/** The numbers stand inside the plot, so that the chart's own stay in view beside them. */
export function axisShapes({ unit, ticks }, isHead, { sound = false, between = true } = {}) {
  const valued = ticks.filter(({ value }) => Number.isFinite(value));
  const shown = sound && between && valued.length > 1 ? implied(valued) : valued;
  const arm = onScreen(8);
  const highest = Math.max(...shown.map(({ value }) => value));
  return [
    ...(between ? ticks.map(({ at }) => ring(at, COLOURS.axis)) : []),
    ...shown.flatMap(({ at: [x, y], value }) => [
      shape("path", { d: isHead ? `M${x - arm / 2} ${y}h${1.5 * arm}` : `M${x} ${y + arm / 2}v${-1.5 * arm}`, stroke: COLOURS.axis, "stroke-width": onScreen(2) }),
      words(isHead ? [x + 1.3 * arm, y + arm / 2] : [x, y - 1.3 * arm], value === highest ? `${value} ${unit}` : value, COLOURS.axis, isHead ? "start" : "middle"),
    ]),
  ];
}
