// The curve in which a plane meets a surface. A textbook traces it, and dashes its hidden part.

import { between, endsOf, type Point } from "../geometry.ts";
import { type Facet, heightOver } from "./facet.ts";

/** Corners that lie in the plane, such as those of a sphere's equator, count as under it. */
const LIFT = 1e-3;

const keyOf = (point: Point): string => point.map((x) => Math.round(x * 2000)).join();

function segmentOf({ corners }: Facet, plane: Facet): Point[] {
  const heights = corners.map((corner) => heightOver(plane, corner.at) - LIFT);
  return corners.flatMap((corner, i) => {
    const j = (i + 1) % corners.length;
    const [from = 0, to = 0, next = corner] = [heights[i], heights[j], corners[j]];
    return from > 0 === to > 0 ? [] : [between(corner.at, next.at, from / (from - to))];
  });
}

/** Joins segments end to end, so that dashes run on from one to the next. */
function chained(segments: Point[][]): Point[][] {
  const byEnd = new Map<string, Point[][]>();
  for (const segment of segments) {
    for (const key of segment.map(keyOf)) byEnd.set(key, [...(byEnd.get(key) ?? []), segment]);
  }
  const left = new Set(segments);
  const extended = (line: Point[]): Point[] => {
    for (;;) {
      const end = keyOf(endsOf(line)[1]);
      const next = byEnd.get(end)?.find((segment) => left.delete(segment));
      if (!next) return line;
      const [a, b] = endsOf(next);
      line.push(keyOf(a) === end ? b : a);
    }
  };
  return segments.flatMap((segment) =>
    left.delete(segment) ? [extended(extended([...segment]).reverse())] : [],
  );
}

export function sectionOf(surface: Facet[], plane: Facet): Point[][] {
  return chained(surface.map((facet) => segmentOf(facet, plane)).filter((s) => s.length === 2));
}
