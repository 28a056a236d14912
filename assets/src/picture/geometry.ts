// Points, ranges, boxes and polylines, in the plane and in space.

import type { Range, Shape } from "../model/scene.ts";

/** In the plane, z is 0. On the screen, y points down and z towards the reader. */
export type Point = [x: number, y: number, z: number];
export type Axis = 0 | 1 | 2;
export type Box = [x: Range, y: Range, z: Range];

export const AXES = [0, 1, 2] as const;
export const AXIS_NAMES = ["x", "y", "z"] as const;
export const ORIGIN: Point = [0, 0, 0];

export function perAxis<Value>(make: (axis: Axis) => Value): [Value, Value, Value] {
  return [make(0), make(1), make(2)];
}

export const plus = (a: Point, b: Point, times = 1): Point => [
  a[0] + b[0] * times,
  a[1] + b[1] * times,
  a[2] + b[2] * times,
];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Point, b: Point): Point => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const length = (a: Point): number => Math.hypot(a[0], a[1], a[2]);
export const unit = (a: Point): Point => plus(ORIGIN, a, 1 / (length(a) || 1));
export const between = (a: Point, b: Point, share: number): Point => [
  a[0] + (b[0] - a[0]) * share,
  a[1] + (b[1] - a[1]) * share,
  a[2] + (b[2] - a[2]) * share,
];
export const screenDistance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));
export const extent = (range: Range): number => range[1] - range[0];
export const middle = (range: Range): number => (range[0] + range[1]) / 2;
export const union = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
export const widened = (range: Range, by: number): Range => [range[0] - by, range[1] + by];
export const isEmpty = (range: Range): boolean => !(range[0] <= range[1]);

export function mean(points: Point[]): Point {
  return points.reduce((sum, point) => plus(sum, point, 1 / points.length), ORIGIN);
}

export function pointsOf(part: number[], space?: boolean): Point[] {
  const points: Point[] = [];
  for (let i = 0; i + 1 < part.length; i += space ? 3 : 2) {
    points.push([part[i] ?? 0, part[i + 1] ?? 0, space ? (part[i + 2] ?? 0) : 0]);
  }
  return points;
}

export function partOf(points: Point[], space?: boolean): number[] {
  const part: number[] = [];
  for (const point of points) {
    part.push(point[0], point[1]);
    if (space) part.push(point[2]);
  }
  return part;
}

export function linesOf(shape: Shape): Point[][] {
  return shape.parts.map((part) => pointsOf(part, shape.space));
}

/** Several times as fast as `flat`, which looks into every point. */
export function allPoints(lines: Point[][]): Point[] {
  if (lines.length === 1) return lines[0] as Point[];
  const points: Point[] = [];
  for (const line of lines) for (const point of line) points.push(point);
  return points;
}

export function endsOf(line: Point[]): [Point, Point] {
  return [line[0] ?? ORIGIN, line[line.length - 1] ?? ORIGIN];
}

/** Its ranges are empty if there are no points. */
export function boxOf(points: Point[]): Box {
  let [left, bottom, back] = [Infinity, Infinity, Infinity];
  let [right, top, front] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    const point = points[i] as Point;
    if (point[0] < left) left = point[0];
    if (point[0] > right) right = point[0];
    if (point[1] < bottom) bottom = point[1];
    if (point[1] > top) top = point[1];
    if (point[2] < back) back = point[2];
    if (point[2] > front) front = point[2];
  }
  return [
    [left, right],
    [bottom, top],
    [back, front],
  ];
}

export function cornersOf(box: Box): Point[] {
  return box[0].flatMap((x) => box[1].flatMap((y) => box[2].map((z): Point => [x, y, z])));
}

export function contains(box: Box, point: Point): boolean {
  return (
    point[0] >= box[0][0] &&
    point[0] <= box[0][1] &&
    point[1] >= box[1][0] &&
    point[1] <= box[1][1] &&
    point[2] >= box[2][0] &&
    point[2] <= box[2][1]
  );
}

/** Twice the area of the polygon's shadow on the xy plane; positive if it runs from x to y. */
export function signedArea(polygon: Point[]): number {
  let area = 0;
  let before = polygon[polygon.length - 1] ?? ORIGIN;
  for (const point of polygon) {
    area += before[0] * point[1] - before[1] * point[0];
    before = point;
  }
  return area;
}

/** Perpendicular to the polygon, and twice as long as its area. */
export function areaVector(points: Point[]): Point {
  let [x, y, z] = [0, 0, 0];
  let a = points[points.length - 1] as Point;
  for (const b of points) {
    x += (a[1] - b[1]) * (a[2] + b[2]);
    y += (a[2] - b[2]) * (a[0] + b[0]);
    z += (a[0] - b[0]) * (a[1] + b[1]);
    a = b;
  }
  return [x, y, z];
}

/** The points of an `arc` shape's part. */
export function arcPoints(arc: number[], stepsPerTurn: number): Point[] {
  const [x = 0, y = 0, radius = 0, from = 0, to = 0] = arc;
  const sweep = clamp(to - from, -2 * Math.PI, 2 * Math.PI);
  const steps = 2 * Math.ceil((stepsPerTurn * Math.abs(sweep)) / (4 * Math.PI) || 1);
  return Array.from({ length: steps + 1 }, (_, i) => {
    const angle = from + (sweep * i) / steps;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), 0];
  });
}

export function isFullTurn(arc: number[]): boolean {
  return Math.abs((arc[4] ?? 0) - (arc[3] ?? 0)) > 2 * Math.PI - 1e-6;
}

/** The outline of an arc, which is a sector if it is filled. */
export function arcOutline(arc: number[], filled: boolean, stepsPerTurn: number): Point[] {
  const points = arcPoints(arc, stepsPerTurn);
  const centre: Point = [arc[0] ?? 0, arc[1] ?? 0, 0];
  return filled && !isFullTurn(arc) ? [centre, ...points, centre] : points;
}

/** In points. */
const LONGEST_STRETCH = 128;

/** Drops the points that lie within `tolerance` of the line through the others. */
export function simplified(line: Point[], tolerance: number, scale: Point = [1, 1, 0]): Point[] {
  if (line.length < 3) return line;
  const keep = new Uint8Array(line.length);
  // Starting from short stretches bounds the time that a long zigzag takes.
  const pending: Range[] = [];
  for (let i = 0; i < line.length - 1; i += LONGEST_STRETCH) {
    pending.push([i, Math.min(i + LONGEST_STRETCH, line.length - 1)]);
  }
  for (let stretch = pending.pop(); stretch; stretch = pending.pop()) {
    keep[stretch[0]] = keep[stretch[1]] = 1;
    const worst = farthest(line, stretch, tolerance, scale);
    if (worst > 0) pending.push([stretch[0], worst], [worst, stretch[1]]);
  }
  return line.filter((_, i) => keep[i]);
}

/** The index of the point farthest from the chord, or 0 if all are within `tolerance`. */
function farthest(line: Point[], [first, last]: Range, tolerance: number, scale: Point): number {
  const [sx, sy, sz] = scale;
  const a = line[first] as Point;
  const b = line[last] as Point;
  const [dx, dy, dz] = [(b[0] - a[0]) * sx, (b[1] - a[1]) * sy, (b[2] - a[2]) * sz];
  const chord = dx * dx + dy * dy + dz * dz || 1;
  let [worst, most] = [0, tolerance * tolerance];
  for (let i = first + 1; i < last; i++) {
    const point = line[i] as Point;
    const x = (point[0] - a[0]) * sx;
    const y = (point[1] - a[1]) * sy;
    const z = (point[2] - a[2]) * sz;
    const along = (x * dx + y * dy + z * dz) / chord;
    const t = Math.max(0, Math.min(1, along));
    const u = x - t * dx;
    const v = y - t * dy;
    const w = z - t * dz;
    const away = u * u + v * v + w * w;
    if (away > most) {
      worst = i;
      most = away;
    }
  }
  return worst;
}
