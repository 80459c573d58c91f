// Where a click was meant to land: on the nearest tick or grid line, or on the curve. It looks at the picture's pixels.
//
// Ink runs from 0 (the paper around the click) to 1 (black, or a full colour). A line shows as a ridge in a
// profile of the ink that is taken across it. Pixel n covers the places from n to n + 1.

const LEAST_INK = 0.1; // a pale grid line has a little more
const VALLEY = 0.6; // two lines are told apart where the ink between them falls to this share of the fainter one
const AXIS_SHARE = 0.6; // of the ink of the strongest upright line nearby
const MAJOR_SHARE = 0.8; // of the length of the longest tick nearby: a shorter one bears no number
const ALIGNED = 1.5; // pixels, between a tick and the grid line that carries it on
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
    const axis = this.axisNear([x, y], reach, ink);
    const columns = range(Math.floor(x) - this.size(TICK_LENGTH), Math.floor(x) + this.size(TICK_LENGTH));
    const levelInk = (row) => Math.min(...columns.map((column) => ink(column, row)));
    const ticks = axis ? this.ticksOn(axis, y, reach, ink) : this.ridgesNear(y, reach, levelInk);
    return ticks.length ? [axis?.middle ?? x, least(ticks, (ridge) => Math.abs(ridge.middle - y)).middle] : null;
  }

  /** Return the nearest of the strong upright lines. Above or below the place is enough, since an axis ends at a tick. */
  axisNear([x, y], reach, ink) {
    const [row, length] = [Math.floor(y), this.size(AXIS_LENGTH)];
    const halves = [range(row - length, row), range(row, row + length)];
    const uprights = this.ridgesNear(x, reach, (column) => Math.max(...halves.map((half) => median(half.map((each) => ink(column, each))))));
    const strongest = Math.max(...uprights.map((ridge) => ridge.ink));
    return least(uprights.filter((ridge) => ridge.ink >= AXIS_SHARE * strongest), (ridge) => Math.abs(ridge.middle - x));
  }

  /** Return the lines in reach that start at the axis, and of those the ones that are most likely to bear a number. */
  ticksOn(axis, y, reach, ink) {
    const longest = this.size(AXIS_LENGTH);
    const rows = range(Math.floor(y) - longest, Math.floor(y) + longest);
    const sides = [[axis.from, -1], [axis.to, 1]].map(([edge, step]) => {
      const profile = (row) => Math.min(...range(1, this.size(TICK_LENGTH)).map((out) => ink(edge + step * out, row)));
      const ridges = this.ridgesNear(y, reach, profile).map((ridge) => {
        const gap = range(1, longest).find((out) => ink(edge + step * out, Math.floor(ridge.middle)) < ridge.ink / 3);
        return { ...ridge, length: gap ?? longest, isGrid: this.isOnGrid({ ...ridge, column: edge }, ink) };
      });
      return { ridges, longLines: ridges.filter(({ length }) => length === longest).length, ink: sum(rows.map(profile)) };
    });
    // Curves end at the axis too, but inside the plot. So take the lines of the side where fewer are long, if it has any.
    const [outer, inner] = sides.sort((a, b) => a.longLines - b.longLines || a.ink - b.ink).map(({ ridges }) => ridges);
    const ticks = outer.length ? outer : inner;
    const gridLines = [...outer, ...inner].filter(({ isGrid }) => isGrid);
    const onGrid = ticks.filter((tick) => gridLines.some((line) => Math.abs(line.middle - tick.middle) <= ALIGNED));
    const major = Math.max(...ticks.map(({ length }) => length));
    return onGrid.length ? onGrid : ticks.filter(({ length }) => length >= MAJOR_SHARE * major);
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
