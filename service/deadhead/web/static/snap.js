// Where a click was meant to land: on the nearest tick or grid line, or on the curve. It looks at the picture's pixels.
//
// Ink runs from 0 (the paper around the click) to 1 (black, or a full colour). A line shows as a ridge in a
// profile of the ink that is taken across it. Pixel n covers the places from n to n + 1.

const LEAST_INK = 0.1; // a pale grid line has a little more
const VALLEY = 0.6; // two lines are told apart where the ink between them falls to this share of the fainter one
const AXIS_SHARE = 0.6; // of the ink of the strongest upright line nearby
const CURVE_SHARE = 0.7; // of the weight of the heaviest line nearby
const GRID_WEIGHT = 0.4; // a straight, level line counts this much against a curve
const GRID_COVER = 0.75; // a grid line has ink along this share of its length
const STROKE_COVER = 0.85; // a curve has ink along this share of its next stretch, and a letter has not
const SLOPES = [0, 0.1, 0.2, 0.35, 0.5, 0.7, 1, 1.4, 2].flatMap((slope) => (slope ? [slope, -slope] : [0]));
// These are shares of the picture's longer side, each with its least size in pixels.
const TICK_LENGTH = [0.002, 2];
const AXIS_LENGTH = [0.02, 15];
const THICKEST_LINE = [0.007, 8];
const STROKE_LENGTH = [0.015, 16];
const GRID_LENGTH = [0.25, 100];

const range = (first, last) => Array.from({ length: Math.max(last - first + 1, 0) }, (_, index) => first + index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const least = (items, measure) => items.reduce((best, item) => (measure(item) < measure(best) ? item : best), items[0]);

/** Return the ridges of a profile that starts at pixel `first`. A ridge's weight is its ink, summed across it. */
function ridgesOf(profile, first, thickest) {
  const ridges = [];
  const peaks = range(1, profile.length - 2).filter((at) => profile[at] >= LEAST_INK).sort((a, b) => profile[b] - profile[a]);
  const taken = new Set();
  for (const peak of peaks) {
    if (taken.has(peak) || profile[peak - 1] > profile[peak] || profile[peak + 1] > profile[peak]) continue;
    const [from, to] = [edgeOf(profile, peak, -1), edgeOf(profile, peak, 1)];
    const pixels = range(from, to);
    pixels.forEach((at) => taken.add(at));
    if (from === 0 || to === profile.length - 1 || pixels.length > thickest) continue;
    const weight = sum(pixels.map((at) => profile[at]));
    const middle = first + 0.5 + sum(pixels.map((at) => at * profile[at])) / weight;
    ridges.push({ middle, weight, ink: profile[peak], from: first + from, to: first + to });
  }
  return ridges;
}

/** Return a ridge's last pixel on one side: where its ink has faded, or a valley parts it from the next line. */
function edgeOf(profile, peak, step) {
  let at = peak;
  while (profile[at + step] >= profile[peak] / 4) {
    if (profile[at] < VALLEY * profile[at + step]) break;
    at += step;
  }
  return at;
}

export class Snapper {
  constructor(canvas) {
    const { width, height } = canvas;
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    const darkness = new Uint8Array(width * height);
    for (let at = 0; at < darkness.length; at++) darkness[at] = 255 - Math.min(data[4 * at], data[4 * at + 1], data[4 * at + 2]);
    this.darkness = (x, y) => (x >= 0 && x < width && y >= 0 && y < height ? darkness[y * width + x] / 255 : 0);
    this.size = ([share, smallest]) => Math.round(Math.max(share * Math.max(width, height), smallest));
  }

  /** Return a function that gives the ink of a pixel, less that of the paper around the place. */
  inkAround([x, y]) {
    const steps = range(-6, 6).map((step) => Math.round((step * this.size(AXIS_LENGTH)) / 5));
    const paper = median(steps.flatMap((right) => steps.map((down) => this.darkness(Math.floor(x) + right, Math.floor(y) + down))));
    return (column, row) => Math.max(this.darkness(column, row) - paper, 0);
  }

  /** Return the ridges within reach of `middle`, in the profile that `inkAt` gives pixel by pixel. */
  ridgesNear(middle, reach, inkAt) {
    const thickest = this.size(THICKEST_LINE);
    const pixels = range(Math.floor(middle - reach) - thickest, Math.ceil(middle + reach) + thickest);
    return ridgesOf(pixels.map(inkAt), pixels[0], thickest).filter((ridge) => Math.abs(ridge.middle - middle) <= reach);
  }

  /** Return the nearest tick or grid line of the head axis, where it meets the axis; or null. */
  headTick(place, reach) {
    return this.tick(place, reach, this.inkAround(place));
  }

  /** The flow axis is the head axis with x and y exchanged. */
  flowTick([x, y], reach) {
    const ink = this.inkAround([x, y]);
    return this.tick([y, x], reach, (column, row) => ink(row, column))?.reverse() ?? null;
  }

  tick([x, y], reach, ink) {
    const rows = range(Math.floor(y) - this.size(AXIS_LENGTH), Math.floor(y) + this.size(AXIS_LENGTH));
    const halves = [rows.filter((row) => row <= y), rows.filter((row) => row >= y)]; // the axis ends at its outer ticks
    const uprights = this.ridgesNear(x, reach, (column) => Math.max(...halves.map((half) => median(half.map((row) => ink(column, row))))));
    const strongest = Math.max(...uprights.map((ridge) => ridge.ink));
    const axis = least(uprights.filter((ridge) => ridge.ink >= AXIS_SHARE * strongest), (ridge) => Math.abs(ridge.middle - x));

    // A tick is unbroken ink that starts at the axis. Curves end there too, so look first on the side that has less ink.
    const length = this.size(TICK_LENGTH);
    const strips = axis ? [range(axis.from - length, axis.from - 1), range(axis.to + 1, axis.to + length)] : [range(Math.floor(x) - length, Math.floor(x) + length)];
    const profiles = strips.map((columns) => (row) => Math.min(...columns.map((column) => ink(column, row))));
    profiles.sort((a, b) => sum(rows.map(a)) - sum(rows.map(b)));
    const [outer, inner = []] = profiles.map((profile) => this.ridgesNear(y, reach, profile));
    const gridLines = inner.filter((ridge) => this.isOnGrid({ ...ridge, column: axis.from }, ink));
    const ticks = [outer, gridLines, inner].find((found) => found.length);
    return ticks ? [axis?.middle ?? x, least(ticks, (ridge) => Math.abs(ridge.middle - y)).middle] : null;
  }

  /** Return the nearest point on the curve; or null. A curve is heavier than the grid, or is not straight and level. */
  curve([x, y], reach) {
    const ink = this.inkAround([x, y]);
    const points = range(Math.floor(x - reach), Math.floor(x + reach))
      .flatMap((column) => this.ridgesNear(y, reach, (row) => ink(column, row)).map((ridge) => ({ ...ridge, column })))
      .map((point) => ({ ...point, distance: Math.hypot(point.column + 0.5 - x, point.middle - y) }))
      .filter((point) => point.distance <= reach && this.goesOn(point, ink))
      .map((point) => ({ ...point, isGrid: this.isOnGrid(point, ink) }));
    const weightOf = (point) => point.weight * (point.isGrid ? GRID_WEIGHT : 1);
    // Lines are heavier where they cross, so the measure is the median of the columns, not the heaviest point.
    const heaviestIn = (column) => Math.max(...points.filter((point) => point.column === column).map(weightOf));
    const heaviest = median([...new Set(points.map((point) => point.column))].map(heaviestIn));
    const isClicked = (point) => !point.isGrid && point.distance <= 1;
    const nearest = least(points.filter((point) => isClicked(point) || weightOf(point) >= CURVE_SHARE * heaviest), (point) => point.distance);
    return nearest ? [nearest.column + 0.5, nearest.middle] : null;
  }

  /** Return the larger share of ink along a straight stretch to the left of a point, or to the right of it. */
  cover(point, ink, length, slope) {
    const inked = (step) => ink(point.column + step, Math.floor(point.middle + slope * step)) >= point.ink / 3;
    const steps = range(1, length);
    return Math.max(...[-1, 1].map((side) => steps.filter((step) => inked(side * step)).length)) / length;
  }

  goesOn(point, ink) {
    return SLOPES.some((slope) => this.cover(point, ink, this.size(STROKE_LENGTH), slope) >= STROKE_COVER);
  }

  isOnGrid(point, ink) {
    return this.cover(point, ink, this.size(GRID_LENGTH), 0) >= GRID_COVER;
  }
}
