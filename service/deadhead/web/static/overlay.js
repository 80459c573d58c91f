// What is drawn over a chart: marks, curves, and the scale that the marked ticks imply. It is for the eye alone.

import { shape } from "./viewer.js";

// The picture keeps its own colours in dark mode, so these do too.
export const COLOURS = { axis: "#0b57b8", chosen: "#d6006f", confirmed: "#0b7a3b", offered: "#d97a00" };
const MOST_STEPS = 12; // of our scale, between the outer ticks
const LEAST_STEP = 18; // pixels of the screen, so that its numbers do not overlap

/** Return round values and the marked ones, each placed between the marked ticks on either side of it. */
function impliedScale(ticks, unit) {
  const sorted = ticks.toSorted((a, b) => a.value - b.value).filter((tick, index, all) => tick.value !== all[index - 1]?.value);
  const [least, most] = [sorted[0].value, sorted.at(-1).value];
  const length = Math.hypot(...sorted[0].at.map((start, side) => sorted.at(-1).at[side] - start)) / unit;
  const steps = Math.min(MOST_STEPS, Math.max(length / LEAST_STEP, 1));
  const decade = 10 ** Math.floor(Math.log10((most - least) / steps));
  const step = [1, 2, 5, 10].map((times) => times * decade).find((each) => (most - least) / each <= steps + 1e-3);
  const first = Math.ceil(least / step);
  const values = Array.from({ length: MOST_STEPS + 1 }, (_, index) => Number(((first + index) * step).toPrecision(8)));
  const between = values.filter((value) => value < most && sorted.every((tick) => Math.abs(tick.value - value) > step / 3));
  return [
    ...ticks,
    ...between.map((value) => {
      const above = sorted.findIndex((tick) => tick.value > value);
      const [low, high] = [sorted[above - 1], sorted[above]];
      return { value, at: low.at.map((start, side) => start + ((high.at[side] - start) * (value - low.value)) / (high.value - low.value)) };
    }),
  ];
}

/** Makes shapes that keep their size to the eye. `unit` is one pixel of the screen or page, in the picture's pixels. */
export class Pen {
  constructor(unit) {
    this.unit = unit;
  }

  words([x, y], text, fill, anchor = "start") {
    const halo = { stroke: "#fff", "stroke-width": 3 * this.unit, "stroke-linejoin": "round", "paint-order": "stroke" };
    return shape("text", { x, y, fill, "font-size": 12 * this.unit, "text-anchor": anchor, ...halo }, text);
  }

  line(points, stroke, width, more = {}) {
    return shape("polyline", { points: points.join(" "), fill: "none", stroke, "stroke-width": width * this.unit, ...more });
  }

  /** A mark that snapped has a tail back to where it was clicked. */
  mark({ at: [cx, cy], clicked }, stroke) {
    const ring = shape("circle", { cx, cy, r: 4 * this.unit, fill: "none", stroke, "stroke-width": 1.5 * this.unit });
    return clicked ? [ring, this.line([clicked, [cx, cy]], COLOURS.offered, 1.5)] : [ring];
  }

  curve(marks, colour, text) {
    const sorted = marks.toSorted((a, b) => a.at[0] - b.at[0]);
    const [x, y] = sorted[0].at;
    return [
      this.line(sorted.map(({ at }) => at), colour, 2, { "stroke-dasharray": `${7 * this.unit} ${4 * this.unit}` }),
      ...sorted.flatMap((each) => this.mark(each, colour)),
      ...(text ? [this.words([x + 56 * this.unit, y - 9 * this.unit], text, colour)] : []),
    ];
  }

  /** A wide line to click on. */
  offered(path, index) {
    return this.line(path, COLOURS.offered, 9, { opacity: 0.4, "data-proposal": index });
  }

  /** Our numbers stand inside the plot, so that the chart's own stay in view beside them. */
  axis({ unit, ticks }, isHead, byHand) {
    const valued = ticks.filter(({ value }) => Number.isFinite(value));
    const shown = byHand && new Set(valued.map(({ value }) => value)).size > 1 ? impliedScale(valued, this.unit) : valued;
    const highest = Math.max(...shown.map(({ value }) => value));
    const arm = 8 * this.unit;
    return [
      ...(byHand ? ticks.flatMap((tick) => this.mark(tick, COLOURS.axis)) : []),
      ...shown.flatMap(({ at: [x, y], value }) => [
        this.line(isHead ? [[x - arm / 2, y], [x + arm, y]] : [[x, y + arm / 2], [x, y - arm]], COLOURS.axis, 2),
        this.words(isHead ? [x + 1.3 * arm, y + arm / 2] : [x, y - 1.3 * arm], value === highest ? `${value} ${unit}` : value, COLOURS.axis, isHead ? "start" : "middle"),
      ]),
    ];
  }

  /** The level along which a shut-off head was read: from its mark, square on to the head axis. */
  level([x, y], { ticks }) {
    const sorted = ticks.toSorted((a, b) => a.value - b.value);
    const [[x0, y0], [x1, y1]] = [sorted[0].at, sorted.at(-1).at];
    const share = ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2);
    return this.line([[x, y], [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]], COLOURS.chosen, 1);
  }
}
