// Orders facets from back to front, and tells whether a point is hidden behind one.

import { keepSide } from "../clip.ts";
import { type Box, between, boxOf, clamp, dot, mean, type Point, signedArea } from "../geometry.ts";
import { Buckets } from "./buckets.ts";
import type { Projection } from "./camera.ts";
import type { Facet } from "./facet.ts";

/** A facet on the screen. */
export interface Tile {
  facet: Facet;
  /** Its corners, turning from x to y. */
  outline: Point[];
  box: Box;
  /** The facet's normal on the screen, towards the reader. */
  normal: Point;
  centre: Point;
}

export interface Tiling {
  tiles: Tile[];
  buckets: Buckets;
  /** Pixels for one stage unit. */
  scale: number;
  /** No tile is opaque. */
  glass: boolean;
}

export type Cover = "clear" | "veiled" | "hidden";

/** Tiles that overlap by less than this many pixels are neighbours. */
const SLACK = 0.15;
/** A curve on a surface strays this far from its facets, in stage units. */
const SAG = 0.012;
/** Beyond this, the depths of their centres alone order the tiles. */
const MOST_PAIRS = 1.5e6;

export function tilingOf(facets: Facet[], projection: Projection, paper: Box): Tiling {
  const [right, up, toward] = projection.basis;
  const tiles: Tile[] = [];
  for (const facet of facets) {
    const facing = dot(facet.normal, toward);
    if (facet.skin.sealed && facing < 0) continue;
    const outline = facet.corners.map((corner) => projection.screen(corner.at));
    const box = boxOf(outline);
    if (box[0][1] < paper[0][0] || box[0][0] > paper[0][1]) continue;
    if (box[1][1] < paper[1][0] || box[1][0] > paper[1][1]) continue;
    if (signedArea(outline) < 0) outline.reverse();
    const side = facing < 0 ? -1 : 1;
    const normal: Point = [
      side * dot(facet.normal, right),
      -side * dot(facet.normal, up),
      side * facing,
    ];
    if (normal[2] > 1e-6) tiles.push({ facet, outline, box, normal, centre: mean(outline) });
  }
  const boxes = tiles.map((tile) => tile.box);
  const glass = tiles.every((tile) => tile.facet.skin.opacity < 1);
  return { tiles, buckets: new Buckets(boxes, paper), scale: projection.scale, glass };
}

const leftOf = (a: Point, b: Point, p: Point): number =>
  (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);

/** Whether one of the polygon's edges has all of `points` outside it. */
function shutsOut(polygon: Point[], points: Point[]): boolean {
  let a = polygon[polygon.length - 1] as Point;
  for (let i = 0; i < polygon.length; i++) {
    const b = polygon[i] as Point;
    const dx = b[0] - a[0];
    const dy = b[1] - a[1];
    const slack = SLACK * (Math.abs(dx) + Math.abs(dy));
    let outside = slack > 1e-3;
    for (let j = 0; outside && j < points.length; j++) {
      const point = points[j] as Point;
      outside = dx * (point[1] - a[1]) - dy * (point[0] - a[0]) < slack;
    }
    if (outside) return true;
    a = b;
  }
  return false;
}

function depthAt({ normal, centre, box }: Tile, [x, y]: Point): number {
  const depth = centre[2] - (normal[0] * (x - centre[0]) + normal[1] * (y - centre[1])) / normal[2];
  return clamp(depth, box[2][0], box[2][1]);
}

/** Positive if `a` covers part of `b`, negative if it is the other way round, else 0. */
function lead(a: Tile, b: Tile): number {
  if (shutsOut(a.outline, b.outline) || shutsOut(b.outline, a.outline)) return 0;
  if (a.box[2][0] > b.box[2][1]) return 1;
  if (b.box[2][0] > a.box[2][1]) return -1;
  const shared = a.outline.reduce((polygon, from, i) => {
    const to = a.outline[(i + 1) % a.outline.length] as Point;
    return keepSide(polygon, (point) => leftOf(from, to, point), between);
  }, b.outline);
  if (shared.length < 3) return 0;
  const place = mean(shared);
  // Of two tiles in one plane, the later one is on top.
  return depthAt(a, place) - depthAt(b, place) - 0.05;
}

/** The tiles from back to front. Each comes after all those that it covers. */
export function paintOrder({ tiles, buckets }: Tiling): Tile[] {
  const behind = tiles.map((): number[] => []);
  const compare = (i: number, j: number) => {
    const ahead = lead(tiles[i] as Tile, tiles[j] as Tile);
    if (ahead > 0) behind[i]?.push(j);
    if (ahead < 0) behind[j]?.push(i);
  };
  if (buckets.pairCount() < MOST_PAIRS) buckets.eachPair(SLACK, compare);
  const depths = tiles.map((tile) => tile.centre[2]);
  const stack = tiles.map((_, i) => i).sort((i, j) => (depths[j] ?? 0) - (depths[i] ?? 0));
  const [WAITING, OPENED, PAINTED] = [0, 1, 2];
  const states = new Uint8Array(tiles.length);
  const order: Tile[] = [];
  for (let i = stack.pop(); i !== undefined; i = stack.pop()) {
    if (states[i] === WAITING) {
      // A ring of tiles that cover each other is broken where it closes.
      states[i] = OPENED;
      stack.push(i);
      for (const j of behind[i] ?? []) if (states[j] === WAITING) stack.push(j);
    } else if (states[i] === OPENED) {
      states[i] = PAINTED;
      order.push(tiles[i] as Tile);
    }
  }
  return order;
}

function covers(tile: Tile, point: Point, scale: number): boolean {
  const { box, outline, normal, centre, facet } = tile;
  if (box[2][1] < point[2] || point[0] < box[0][0] || point[0] > box[0][1]) return false;
  const gap = dot(normal, centre) - dot(normal, point);
  if (gap < scale * (facet.warp + (facet.skin.curved ? SAG : 1e-3))) return false;
  return outline.every(
    (a, i) => leftOf(a, outline[(i + 1) % outline.length] as Point, point) >= -1e-6,
  );
}

/** Whether something opaque, or only glass, lies between a point on the screen and the reader. */
export function coverOf({ tiles, buckets, scale, glass }: Tiling, point: Point): Cover {
  let cover: Cover = "clear";
  for (const index of buckets.at(point[0], point[1])) {
    const tile = tiles[index] as Tile;
    if (!covers(tile, point, scale)) continue;
    if (tile.facet.skin.opacity === 1) return "hidden";
    if (glass) return "veiled";
    cover = "veiled";
  }
  return cover;
}
