// A density plot is a rectangle, and over it one area for each level, where the function is above
// that level. Giac finds the areas' outlines well, but often fills the wrong side of them: a basin
// is painted over, or an outline is closed by a chord. This keeps the outlines and fills them anew.

import type { Shape } from "../model/scene.ts";
import { FIRST_PACKED } from "./color.ts";
import { type Box, boxOf, extent, linesOf, type Point, partOf, pointsOf } from "./geometry.ts";

/** The rectangle's colour. Those of the levels count on from it. */
const GROUND = 256;

/** The sides of the rectangle that a point lies on, anticlockwise from the bottom. */
function sidesOf([x, y]: Point, [across, up]: Box): number[] {
  const gaps = [
    (y - up[0]) / extent(up),
    (across[1] - x) / extent(across),
    (up[1] - y) / extent(up),
    (x - across[0]) / extent(across),
  ];
  return [0, 1, 2, 3].filter((side) => (gaps[side] ?? 1) < 1e-6);
}

/** The polygon, with each edge that leaps from one side to another led round the corners instead. */
function alongRim(polygon: Point[], corners: Point[], box: Box): Point[] {
  const sides = polygon.map((point) => sidesOf(point, box));
  return polygon.flatMap((point, i) => {
    const [from = [], to = []] = [sides[i], sides[(i + 1) % polygon.length]];
    const path = [point];
    if (from.length === 0 || to.length === 0 || from.some((side) => to.includes(side))) return path;
    for (let side = from[0] ?? 0; !to.includes(side); side = (side + 1) % 4) {
      path.push(corners[(side + 1) % 4] ?? point);
    }
    return path;
  });
}

function isInside(polygons: Point[][], [x, y]: Point): boolean {
  let inside = false;
  for (const polygon of polygons) {
    let a = polygon[polygon.length - 1] as Point;
    for (const b of polygon) {
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]))
        inside = !inside;
      a = b;
    }
  }
  return inside;
}

/** A few points of a level's outline, away from the rim. */
function probesOf(level: Shape, box: Box): Point[] {
  const points = linesOf(level).flat();
  const spread = points.filter((_, i) => i % Math.ceil(points.length / 12) === 1);
  return spread.filter((point) => sidesOf(point, box).length === 0);
}

function refilled(level: Shape, neighbour: Shape, ground: Shape): Shape {
  const corners = pointsOf(ground.parts[0] ?? []).slice(0, 4);
  const box = boxOf(corners);
  const polygons = linesOf(level).map((polygon) => alongRim(polygon, corners, box));
  // The outline of a higher level lies inside the area, and that of a lower one outside it.
  const higher = neighbour.color > level.color;
  const probes = probesOf(neighbour, box);
  const wrong = probes.filter((probe) => isInside(polygons, probe) !== higher);
  if (2 * wrong.length > probes.length) polygons.push(corners);
  return { ...level, evenOdd: true, parts: polygons.map((p) => partOf(p)) };
}

/** Also leaves out every other level, since the eye cannot tell a hundred apart. */
export function withTrueLevels(shapes: Shape[]): Shape[] {
  const isLevel = (shape?: Shape) =>
    shape?.fill && !shape.space && !shape.quadrant && shape.color < FIRST_PACKED;
  const start = shapes.findIndex(
    (shape) => isLevel(shape) && shape.color === GROUND && shape.parts[0]?.length === 10,
  );
  const ground = shapes[start];
  if (!ground) return shapes;
  let end = start + 1;
  while (isLevel(shapes[end]) && (shapes[end]?.color ?? 0) > (shapes[end - 1]?.color ?? 0)) end++;
  // Labelled contours or a labelled colour bar follow, as they do not in a drawing in these colours.
  if (end - start < 10 || !Number.isFinite(Number(shapes[end]?.label))) return shapes;
  const all = shapes.slice(start + 1, end);
  const levels = all.flatMap((level, i) =>
    i % 2 ? [] : [refilled(level, all[i + 1] ?? all[i - 1] ?? ground, ground)],
  );
  return [...shapes.slice(0, start + 1), ...levels, ...withTrueLevels(shapes.slice(end))];
}
