// SVG has no depth buffer, so facets are painted from back to front. Two that pass through each
// other have no such order until one is cut along the other.

import type { Range } from "../../model/scene.ts";
import { type Box, between, boxOf, cross, dot, length, minus, type Point } from "../geometry.ts";
import { Buckets } from "./buckets.ts";
import { type Facet, heightOver, split } from "./facet.ts";

const SLACK = 1e-4;
/** In a thicket of surfaces, cutting stops at about this many fragments. */
const MOST_FRAGMENTS = 3000;

/** The stretch along `line` in which `facet` meets the plane of `other`, if it passes through. */
function passage(facet: Facet, other: Facet, line: Point): Range | undefined {
  const heights = facet.corners.map((corner) => heightOver(other, corner.at));
  if (Math.max(...heights) < SLACK || Math.min(...heights) > -SLACK) return undefined;
  const places = facet.corners.flatMap((corner, i) => {
    const j = (i + 1) % heights.length;
    const [from = 0, to = 0, next = corner] = [heights[i], heights[j], facet.corners[j]];
    return from > 0 === to > 0 ? [] : [dot(line, between(corner.at, next.at, from / (from - to)))];
  });
  return [Math.min(...places), Math.max(...places)];
}

function touch(a: Facet, b: Facet): boolean {
  return a.corners.some((p) => b.corners.some((q) => p === q || length(minus(p.at, q.at)) < 2e-3));
}

function crosses(a: Facet, b: Facet): boolean {
  const line = cross(a.normal, b.normal);
  // Neighbours in one surface are warped a little, which is not a crossing.
  if (a.skin === b.skin && (dot(line, line) < 0.1 || touch(a, b))) return false;
  const first = passage(a, b, line);
  const second = first && passage(b, a, line);
  return !!first && !!second && Math.min(first[1], second[1]) > Math.max(first[0], second[0]);
}

export function cutCrossings(facets: Facet[]): Facet[] {
  const skin = facets[0]?.skin;
  if (!skin?.tangled && facets.every((facet) => facet.skin === skin)) return facets;
  const boxes = facets.map((facet) => boxOf(facet.corners.map((corner) => corner.at)));
  const blades = facets.map((): Facet[] => []);
  const stage = boxOf([
    [-1, -1, -1],
    [1, 1, 1],
  ]);
  new Buckets(boxes, stage).eachPair(-SLACK, (i, j) => {
    const [a, b] = [facets[i] as Facet, facets[j] as Facet];
    const [low, high] = [(boxes[i] as Box)[2], (boxes[j] as Box)[2]];
    if (low[0] > high[1] || high[0] > low[1] || (a.skin === b.skin && !a.skin.tangled)) return;
    if (!crosses(a, b)) return;
    if (a.area >= b.area) blades[j]?.push(a);
    else blades[i]?.push(b);
  });
  const most = MOST_FRAGMENTS / blades.filter((crossing) => crossing.length > 0).length;
  return facets.flatMap((facet, i) => {
    let pieces = [facet];
    for (const blade of blades[i] ?? []) {
      if (pieces.length >= most) break;
      pieces = pieces.flatMap((piece) => (crosses(piece, blade) ? split(piece, blade) : [piece]));
    }
    return pieces;
  });
}
