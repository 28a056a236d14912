// The small flat pieces that every surface is made of.

import { clipCorners, keepSide } from "../clip.ts";
import type { Rgb } from "../color.ts";
import { areaVector, type Box, between, dot, length, mean, type Point, plus } from "../geometry.ts";

export interface Corner {
  at: Point;
  /** The smooth surface's own normal. */
  normal: Point;
  color: Rgb;
  /** The place in the surface's grid, whose lines lie at whole numbers. */
  grid: Point;
}

/** What the facets of one shape share. */
export interface Skin {
  opacity: number;
  /** Its facets stand for a curved surface. */
  curved: boolean;
  /** Its grid lines are drawn. */
  ruled: boolean;
  /** It may pass through itself. */
  tangled: boolean;
  /** Its inside cannot be seen, so facets that face away need no painting. */
  sealed?: boolean;
}

export interface Facet {
  corners: Corner[];
  skin: Skin;
  /** The facet lies where `dot(normal, point) === offset`, to within `warp`. */
  normal: Point;
  offset: number;
  warp: number;
  area: number;
  color: Rgb;
  /** It is a fragment, so some of its edges are not grid lines. */
  cut: boolean;
}

/** Off the grid lines. */
export const NO_GRID: Point = [0.5, 0.5, 0];

function mix(a: Corner, b: Corner, share: number): Corner {
  return {
    at: between(a.at, b.at, share),
    normal: between(a.normal, b.normal, share),
    color: between(a.color, b.color, share),
    grid: between(a.grid, b.grid, share),
  };
}

/** The part of a convex polygon that is inside the box: one facet or none. */
export function facetsOf(polygon: Corner[], skin: Skin, box: Box): Facet[] {
  const corners = clipCorners(polygon, box, (corner) => corner.at, mix);
  if (corners.length < 3) return [];
  const points = corners.map((corner) => corner.at);
  const vector = areaVector(points);
  const area = length(vector) / 2;
  if (!(area > 1e-9)) return [];
  const normal = plus([0, 0, 0], vector, 0.5 / area);
  const offset = dot(normal, mean(points));
  let warp = 0;
  for (const point of points) warp = Math.max(warp, Math.abs(dot(normal, point) - offset));
  const color = mean(corners.map((corner) => corner.color));
  return [{ corners, skin, normal, offset, warp, area, color, cut: false }];
}

export const heightOver = (facet: Facet, point: Point): number =>
  dot(facet.normal, point) - facet.offset;

/** The parts of `facet` on each side of the plane of `blade`. */
export function split(facet: Facet, blade: Facet): Facet[] {
  const sides = [1, -1]
    .map((side) => keepSide(facet.corners, (corner) => side * heightOver(blade, corner.at), mix))
    .filter((corners) => corners.length > 2);
  return sides.length < 2 ? [facet] : sides.map((corners) => ({ ...facet, corners, cut: true }));
}
