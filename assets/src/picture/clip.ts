// Cuts lines and polygons to the view. An SVG clip path would need an id, and the ids of several
// pictures on one page would collide.

import type { Kind, Range } from "../model/scene.ts";
import { AXES, type Box, between, contains, endsOf, minus, type Point } from "./geometry.ts";

/** The part inside the box of the points a + t(b - a) with t in `reach`. */
export function clipSegment(a: Point, b: Point, box: Box, reach: Range): [Point, Point] | null {
  let [from, to] = reach;
  const step = minus(b, a);
  for (const axis of AXES) {
    const [low, high] = box[axis];
    if (step[axis] === 0) {
      if (a[axis] < low || a[axis] > high) return null;
    } else {
      const [enter, leave] = [(low - a[axis]) / step[axis], (high - a[axis]) / step[axis]];
      from = Math.max(from, Math.min(enter, leave));
      to = Math.min(to, Math.max(enter, leave));
    }
  }
  if (!(from <= to) || !Number.isFinite(to - from)) return null;
  return [between(a, b, from), between(a, b, to)];
}

export function clipLine(line: Point[], box: Box): Point[][] {
  const pieces: Point[][] = [];
  let open: Point[] | null = null;
  for (let i = 1; i < line.length; i++) {
    const a = line[i - 1] as Point;
    const b = line[i] as Point;
    const inside = contains(box, b);
    if (open && inside) {
      open.push(b);
      continue;
    }
    // Measuring from the end that is inside keeps the precision next to a pole.
    const piece = inside
      ? clipSegment(b, a, box, [0, 1])?.reverse()
      : clipSegment(a, b, box, [0, 1]);
    if (piece && open) open.push(endsOf(piece)[1]);
    else if (piece) pieces.push(piece);
    open = inside && piece ? piece : null;
  }
  return pieces;
}

/** Clips a polyline, or the whole line or ray through its ends if that is its kind. */
export function clipStroke(kind: Kind, line: Point[], box: Box): Point[][] {
  if (kind !== "line" && kind !== "ray") return clipLine(line, box);
  const piece = clipSegment(...endsOf(line), box, [kind === "ray" ? 0 : -Infinity, Infinity]);
  return piece ? [piece] : [];
}

/** The part of a polygon on which `side` is not negative. */
export function keepSide<Corner>(
  polygon: Corner[],
  side: (corner: Corner) => number,
  mix: (a: Corner, b: Corner, share: number) => Corner,
): Corner[] {
  const kept: Corner[] = [];
  let before = polygon[polygon.length - 1];
  if (!before) return kept;
  let was = side(before);
  for (const corner of polygon) {
    const now = side(corner);
    if (was > 0 && now < 0) kept.push(mix(before, corner, was / (was - now)));
    if (was < 0 && now > 0) kept.push(mix(corner, before, now / (now - was)));
    if (now >= 0) kept.push(corner);
    before = corner;
    was = now;
  }
  return kept;
}

export function clipCorners<Corner>(
  polygon: Corner[],
  box: Box,
  place: (corner: Corner) => Point,
  mix: (a: Corner, b: Corner, share: number) => Corner,
): Corner[] {
  if (polygon.every((corner) => contains(box, place(corner)))) return polygon;
  let kept = polygon;
  for (const axis of AXES) {
    kept = keepSide(kept, (corner) => place(corner)[axis] - box[axis][0], mix);
    kept = keepSide(kept, (corner) => box[axis][1] - place(corner)[axis], mix);
  }
  return kept;
}

export function clipPolygon(polygon: Point[], box: Box): Point[] {
  return clipCorners(polygon, box, (point) => point, between);
}
