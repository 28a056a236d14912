// Finds the part of the plane or of space that is worth showing, leaving out poles and outliers.

import type { Range, Shape } from "../model/scene.ts";
import { clipStroke } from "./clip.ts";
import {
  AXES,
  type Axis,
  allPoints,
  arcOutline,
  type Box,
  boxOf,
  cornersOf,
  cross,
  dot,
  endsOf,
  extent,
  isEmpty,
  length,
  linesOf,
  middle,
  minus,
  ORIGIN,
  type Point,
  perAxis,
  plus,
  pointsOf,
  union,
  unit,
} from "./geometry.ts";

interface Wishes {
  /** The range of x that the author chose. */
  over?: Range;
  /** Leave no room for what runs off to infinity: lines, planes and the branches at a pole. */
  tight?: boolean;
}

/** At a pole, a line ends this many usual extents away, and this many times as far as a step before. */
const LEAP_EXTENTS = 15;
const LEAP_GROWTH = 2.5;
/** At a pole, heights span this many usual extents, with this share of that in a single step. */
const POLE_EXTENTS = 8;
const POLE_STEP = 0.6;
/** A point that is this many times further out than the others gets no room. */
const FAR_OUT = 100;
const EVEN_SAMPLES = 450;
const EVERYWHERE: Range = [-Infinity, Infinity];

export const unionOf = (a: Box, b: Box): Box => perAxis((axis) => union(a[axis], b[axis]));

/** The range of the values without their lowest and their highest tenth. */
function usualRange(values: number[]): Range {
  const sorted = new Float64Array(values).sort();
  const tail = Math.floor(sorted.length / 10);
  return [sorted[tail] ?? 0, sorted[sorted.length - 1 - tail] ?? 0];
}

/** A graph has more samples where it is steep. These are evenly spread along x instead. */
function evenlySpread(lines: Point[][]): Point[][] {
  const step = extent(boxOf(lines.flatMap(endsOf))[0]) / EVEN_SAMPLES;
  return lines.map((line) => {
    let next = -Infinity;
    return line.filter((point, i) => {
      if (point[0] < next && i < line.length - 1) return false;
      next = point[0] + step;
      return true;
    });
  });
}

/** Whether a line ends in a leap, as one does that stops just short of a pole. */
function leaps(line: Point[], axis: Axis, usual: Range): boolean {
  const away = (point?: Point) => Math.abs((point?.[axis] ?? 0) - middle(usual));
  const leap = (end?: Point, before?: Point) =>
    away(end) > LEAP_EXTENTS * extent(usual) &&
    away(end) > LEAP_GROWTH * away(before) &&
    away(before) < 1e5 * extent(usual);
  const last = line.length - 1;
  return last > 8 && (leap(line[0], line[2]) || leap(line[last], line[last - 2]));
}

function turningValues(line: Point[], axis: Axis): number[] {
  const values = line.map((point) => point[axis]);
  return values.filter((y, i) => (y - (values[i - 1] ?? y)) * (y - (values[i + 1] ?? y)) > 0);
}

/** The range that shows a curve with poles: its usual values, and the peaks not far from them. */
function rangeAroundPoles(shape: Shape, lines: Point[][], axis: Axis, tight?: boolean): Range {
  const even = shape.kind === "graph" ? evenlySpread(lines) : lines;
  const [low, high] = shape.usual?.slice(2 * axis) ?? [];
  const usual: Range =
    low !== undefined && high !== undefined
      ? [low, high]
      : usualRange(allPoints(even).map((point) => point[axis]));
  const spread = extent(usual);
  if (!(spread > 0)) return EVERYWHERE;
  if (!shape.poles && !even.some((line) => leaps(line, axis, usual))) return EVERYWHERE;
  if (tight) return usual;
  return even
    .flatMap((line) => turningValues(line, axis))
    .filter((value) => Math.abs(value - middle(usual)) < 6 * spread)
    .reduce<Range>(
      (range, value) => union(range, [value - 0.5 * spread, value + 0.5 * spread]),
      [usual[0] - 0.8 * spread, usual[1] + 0.8 * spread],
    );
}

/** The range without a few values that lie more than `far` times its usual extent away. */
function rangeWithoutOutliers(values: number[], far: number): Range {
  const usual = usualRange(values);
  const isNear = (value: number) => Math.abs(value - middle(usual)) <= far * extent(usual);
  const near = values.filter(isNear);
  if (!(extent(usual) > 0) || near.length === values.length) return EVERYWHERE;
  return near.reduce<Range>((range, value) => union(range, [value, value]), usual);
}

/** A peak rises smoothly from the grid points around it. A pole towers over them. */
function heightRange(shape: Shape, points: Point[]): Range {
  const usual = usualRange(points.map((point) => point[2]));
  const spread = extent(usual);
  const steepest = linesOf(shape)
    .flatMap((row) => row.map((point, i) => Math.abs(point[2] - (row[i - 1] ?? point)[2])))
    .reduce((a, b) => Math.max(a, b), 0);
  const whole = Math.max(...boxOf(points)[2].map((z) => Math.abs(z - middle(usual))));
  const pole = whole > POLE_EXTENTS * spread && steepest > POLE_STEP * whole;
  // A narrow bell is steep too, but lies flat around its peak.
  const vanishes = spread < 1e-3 * Math.min(1, whole);
  return pole && !vanishes ? [usual[0] - 1.5 * spread, usual[1] + 1.5 * spread] : EVERYWHERE;
}

/** The points that the view should hold. Lines and planes have none. */
function outlineOf(shape: Shape): Point[] {
  const [first = []] = shape.parts;
  switch (shape.kind) {
    case "line":
    case "plane":
    case "caption":
      return [];
    case "field":
      return linesOf(shape).map((arrow) => endsOf(arrow)[0]);
    case "arc":
      return arcOutline(first, !!shape.fill, 72);
    case "turtle":
      return pointsOf(first.slice(0, 2));
    case "sphere":
      return [-1, 1].map((side) => perAxis((axis) => (first[axis] ?? 0) + side * (first[3] ?? 0)));
    case "pixels":
      return first.flatMap((left, i) => {
        if (i % 5) return [];
        const [top = 0, width = 0, height = 0] = first.slice(i + 1, i + 4);
        return pointsOf([left, top, left + width, top - height]);
      });
    default: {
      const holes = new Set(shape.holes);
      const points = allPoints(linesOf(shape));
      return holes.size > 0 ? points.filter((_, i) => !holes.has(i)) : points;
    }
  }
}

/** The part of a graph over the author's range of x. */
function graphLines(shape: Shape, over?: Range): Point[][] {
  const lines = linesOf(shape);
  if (!over || shape.kind !== "graph") return lines;
  return lines.flatMap((line) => clipStroke("graph", line, [over, EVERYWHERE, EVERYWHERE]));
}

function boundsOfShape(shape: Shape, { over, tight }: Wishes): Box {
  const curved = shape.kind === "graph" || shape.kind === "curve";
  const lines = curved ? graphLines(shape, over) : [];
  const points = curved ? allPoints(lines) : outlineOf(shape);
  const whole = boxOf(points);
  const limit = (axis: Axis): Range => {
    if (curved && (shape.kind === "curve" || axis === 1))
      return rangeAroundPoles(shape, lines, axis, tight);
    if (shape.heights && axis === 2) return heightRange(shape, points);
    if (shape.kind !== "points" || points.length < 10) return EVERYWHERE;
    const values = points.map((point) => point[axis]);
    return rangeWithoutOutliers(values, FAR_OUT);
  };
  return perAxis((axis) => {
    if (!(extent(whole[axis]) > 0)) return whole[axis];
    const [low, high] = limit(axis);
    return [Math.max(low, whole[axis][0]), Math.min(high, whole[axis][1])];
  });
}

/** Where two lines of the plane meet, unless that is far from the points that define them. */
function meeting([a, b]: [Point, Point], [c, d]: [Point, Point]): Point[] {
  const t = cross(minus(c, a), minus(d, c))[2] / cross(minus(b, a), minus(d, c))[2];
  return Math.abs(t) < FAR_OUT ? [plus(a, minus(b, a), t)] : [];
}

/** The point of a line or a plane that is nearest to `centre`. */
function nearestPoint(shape: Shape, [a, b]: [Point, Point], centre: Point): Point {
  const direction = unit(shape.kind === "plane" ? b : minus(b, a));
  const along = dot(minus(centre, a), direction);
  return shape.kind === "plane" ? plus(centre, direction, -along) : plus(a, direction, along);
}

function meetsBox(shape: Shape, [a, b]: [Point, Point], box: Box): boolean {
  if (shape.kind === "line") return clipStroke("line", [a, b], box).length > 0;
  const sides = cornersOf(box).map((corner) => dot(minus(corner, a), b));
  return Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
}

/** Lines and planes widen the bounds only as far as it takes to see them. */
function withEndless(bounds: Box, shapes: Shape[], tight?: boolean): Box {
  const endless = shapes
    .filter((shape) => shape.kind === "line" || shape.kind === "plane")
    .flatMap((shape) => linesOf(shape).map((line) => ({ shape, ends: endsOf(line) })));
  if (endless.length === 0) return bounds;
  const alone = isEmpty(bounds[0]);
  const size = alone ? 0 : length(perAxis((axis) => extent(bounds[axis])));
  const centre = alone ? ORIGIN : perAxis((axis) => middle(bounds[axis]));
  const missed = endless.filter(({ shape, ends }) => size === 0 || !meetsBox(shape, ends, bounds));
  const points = missed.map(({ shape, ends }) => nearestPoint(shape, ends, centre));
  if (size > 0 || tight) return unionOf(bounds, boxOf(points));
  const few = endless.length <= 4 ? endless.filter(({ shape }) => !shape.space) : [];
  const meetings = few.flatMap((a, i) => few.slice(i + 1).flatMap((b) => meeting(a.ends, b.ends)));
  const anchors = endless.flatMap(({ shape, ends }) => (shape.kind === "plane" ? [ends[0]] : []));
  const core = boxOf([centre, ...points, ...meetings, ...anchors]);
  const margin = Math.max(2, ...AXES.map((axis) => extent(core[axis]) / 3));
  return perAxis((axis) => [core[axis][0] - margin, core[axis][1] + margin]);
}

export function boundsOf(shapes: Shape[], wishes: Wishes = {}): Box {
  const finite = shapes.reduce(
    (box, shape) => unionOf(box, boundsOfShape(shape, wishes)),
    boxOf([]),
  );
  const bounds = withEndless(finite, shapes, wishes.tight);
  return perAxis((axis) => (isEmpty(bounds[axis]) ? [-1, 1] : bounds[axis]));
}
