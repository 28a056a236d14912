// Turns each kind of surface into facets on the stage.

import type { Shape } from "../../model/scene.ts";
import { clipPolygon } from "../clip.ts";
import { heightColor, hue, type Rgb } from "../color.ts";
import {
  areaVector,
  type Box,
  contains,
  cross,
  dot,
  endsOf,
  extent,
  linesOf,
  minus,
  ORIGIN,
  type Point,
  perAxis,
  plus,
  unit,
} from "../geometry.ts";
import type { Stage } from "./camera.ts";
import { type Corner, type Facet, facetsOf, NO_GRID, type Skin } from "./facet.ts";

/** `color` is absent where it follows the height. */
export interface Coat {
  skin: Skin;
  color?: Rgb;
}

const colorAt = (coat: Coat, at: Point, box: Box): Rgb =>
  coat.color ?? heightColor((at[2] - box[2][0]) / extent(box[2]));

/** A grid of points on the stage, row by row. A hole is undefined. */
type Grid = (Point | undefined)[][];

function gridCorner(grid: Grid, i: number, j: number, at: Point, color: Rgb): Corner {
  const along = minus(grid[i + 1]?.[j] ?? at, grid[i - 1]?.[j] ?? at);
  const across = minus(grid[i]?.[j + 1] ?? at, grid[i]?.[j - 1] ?? at);
  return { at, normal: unit(cross(along, across)), color, grid: [i, j, 0] };
}

function gridFacets(grid: Grid, coat: Coat, box: Box, shape: Shape): Facet[] {
  const corners = grid.map((row, i) =>
    row.map((at, j) => {
      const phase = shape.phases?.[i * row.length + j];
      if (!at) return undefined;
      const color = phase === undefined ? colorAt(coat, at, box) : hue(phase / (2 * Math.PI));
      return gridCorner(grid, i, j, at, color);
    }),
  );
  // A cell that leaves the box at one end from well within its other half spans a pole.
  const reaches = (cell: Corner[], share: number) =>
    cell.some(({ at }) => at[2] / (share * box[2][1]) > 1);
  const spansPole = (cell: Corner[]) =>
    [1, -1].some((end) => reaches(cell, end) && reaches(cell, -0.3 * end));
  return corners.slice(1).flatMap((row, i) =>
    row.slice(1).flatMap((_, j) => {
      const around = [corners[i]?.[j], row[j], row[j + 1], corners[i]?.[j + 1]];
      const cell = around.filter((corner) => corner !== undefined);
      return shape.heights && spansPole(cell) ? [] : facetsOf(cell, coat.skin, box);
    }),
  );
}

export function surfaceFacets(shape: Shape, coat: Coat, stage: Stage): Facet[] {
  const holes = new Set(shape.holes);
  const grid = linesOf(shape).map((row, i) =>
    row.map((point, j) => (holes.has(i * row.length + j) ? undefined : stage.place(point))),
  );
  return gridFacets(grid, coat, stage.box, shape);
}

export function sphereFacets(shape: Shape, coat: Coat, stage: Stage, rings: number): Facet[] {
  const [x = 0, y = 0, z = 0, radius = 0] = shape.parts[0] ?? [];
  const grid = Array.from({ length: rings + 1 }, (_, i) =>
    Array.from({ length: 2 * rings + 1 }, (_, j) => {
      const [down, around] = [(Math.PI * i) / rings, (Math.PI * j) / rings];
      const level = Math.sin(down);
      const outwards: Point = [level * Math.cos(around), level * Math.sin(around), Math.cos(down)];
      return stage.place(plus([x, y, z], outwards, radius));
    }),
  );
  const sealed = coat.skin.opacity === 1 && grid.flat().every((at) => contains(stage.box, at));
  return gridFacets(grid, { ...coat, skin: { ...coat.skin, sealed } }, stage.box, shape);
}

/** Faces that meet at a corner share their mean normal there, whichever way each of them turns. */
export function meshFacets(faces: Point[][], coat: Coat, box: Box): Facet[] {
  const normals = new Map<string, Point>();
  const keys = faces.map((face) => {
    const normal = areaVector(face);
    return face.map((point) => {
      const key = point.join();
      const sum = normals.get(key) ?? ORIGIN;
      normals.set(key, plus(sum, normal, dot(sum, normal) < 0 ? -1 : 1));
      return key;
    });
  });
  return faces.flatMap((face, i) => {
    const corners = face.map((at, j) => {
      const normal = unit(normals.get(keys[i]?.[j] ?? "") ?? ORIGIN);
      return { at, normal, color: colorAt(coat, at, box), grid: NO_GRID };
    });
    return facetsOf(corners, coat.skin, box);
  });
}

/** Cuts ears off a polygon until what is left of it is convex. */
function convexPieces(outline: Point[]): Point[][] {
  const normal = areaVector(outline);
  const turn = (a: Point, b: Point, c: Point) => dot(cross(minus(b, a), minus(c, b)), normal);
  const rest = outline.filter(
    (point, i) => point.join() !== (outline[i + 1] ?? outline[0])?.join(),
  );
  const around = (i: number) =>
    [0, 1, 2].map((k) => rest[(i + k) % rest.length]) as [Point, Point, Point];
  const isEar = (_: Point, i: number) => {
    const [a, b, c] = around(i);
    const inside = (p: Point) => turn(a, b, p) > 0 && turn(b, c, p) > 0 && turn(c, a, p) > 0;
    return turn(a, b, c) >= 0 && !rest.some(inside);
  };
  const slack = 1e-4 * dot(normal, normal);
  const pieces: Point[][] = [];
  while (rest.length > 3 && rest.some((_, i) => turn(...around(i)) < -slack)) {
    const ear = rest.findIndex(isEar);
    if (ear < 0) break;
    pieces.push(around(ear));
    rest.splice((ear + 1) % rest.length, 1);
  }
  return [...pieces, rest];
}

export function flatFacets(faces: Point[][], coat: Coat, box: Box): Facet[] {
  return faces
    .filter((face) => face.length > 2)
    .flatMap(convexPieces)
    .flatMap((face) => meshFacets([face], coat, box));
}

/** The polygon in which a plane meets the box. */
export function planeOutline(shape: Shape, stage: Stage): Point[] {
  const [point, direction] = endsOf(linesOf(shape).flat());
  const normal = unit(perAxis((axis) => direction[axis] / stage.scale[axis]));
  const centre = plus(ORIGIN, normal, dot(normal, stage.place(point)));
  const u = unit(cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
  const v = cross(normal, u);
  const square = [plus(centre, u, 3), plus(centre, v, 3), plus(centre, u, -3), plus(centre, v, -3)];
  return clipPolygon(square, stage.box);
}
