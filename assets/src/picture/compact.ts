// Makes a scene light enough to travel in the page: fewer digits, and no more detail than a
// screen shows at a moderate zoom.

import { frameCount, mapShapes, type Scene, type Shape, shapesAt } from "../model/scene.ts";
import { roughly } from "./color.ts";
import {
  type Box,
  clamp,
  extent,
  linesOf,
  type Point,
  partOf,
  perAxis,
  simplified,
} from "./geometry.ts";

/** The bounds for one moment of a scene. An animation shares twice as much among its frames. */
const MOST_POINTS = 12000;
const MOST_FACETS = 3000;
const MOST_SHAPES = 1500;
const MOST_COLORS = 512;

/** As shares of the view: thinning starts at the first, and coarsens no further than the second. */
const FINEST_GRAIN = 1 / 8000;
const COARSEST_GRAIN = 1 / 600;
/** With more points or lines than this in one shape, those that nearly coincide become one. */
const CROWD = 1000;
const STROKES = ["graph", "curve", "path"];
const JOINABLE = ["points", "path", "arrow", "line", "ray", "arc"];

/** Joins shapes that look alike. That changes what covers what, so it is for crowds only. */
function joined(shapes: Shape[]): Shape[] {
  const byLook = new Map<unknown, Shape>();
  const motley = new Set(shapes.map((shape) => shape.color)).size > MOST_COLORS;
  for (const exact of shapes) {
    const shape = motley ? { ...exact, color: roughly(exact.color) } : exact;
    const joinable = JOINABLE.includes(shape.kind) && !shape.label;
    const look = joinable ? JSON.stringify({ ...shape, parts: 0 }) : shape;
    const first = byLook.get(look) ?? { ...shape, parts: [] };
    for (const part of shape.parts) first.parts.push(part);
    byLook.set(look, first);
  }
  return [...byLook.values()];
}

function distinct<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[] {
  const seen = new Set();
  return items.filter((item) => seen.size !== seen.add(keyOf(item)).size);
}

/** Leaves out what differs by less than `grain`, a share of the view, from what stays. */
function thinned(shape: Shape, scale: Point, grain: number): Shape {
  const cell = (point: Point) =>
    Math.round((point[0] * scale[0]) / grain / 4) +
    Math.round((point[1] * scale[1]) / grain / 4) * 1e5 +
    Math.round((point[2] * scale[2]) / grain / 4) * 1e10;
  let lines: Point[][];
  if (shape.kind === "points") {
    const points = linesOf(shape).flat();
    lines = [points.length > CROWD ? distinct(points, cell) : points];
  } else if (STROKES.includes(shape.kind) || shape.kind === "arrow" || shape.kind === "field") {
    lines = linesOf(shape).map((line) => simplified(line, grain, scale));
    const key = (line: Point[]) =>
      line
        .slice(0, shape.kind === "field" ? 1 : 3)
        .map(cell)
        .join();
    if (lines.length > CROWD) lines = distinct(lines, key);
  } else return shape;
  return { ...shape, parts: lines.map((line) => partOf(line, shape.space)) };
}

function pointCount(shapes: Shape[]): number {
  const thinnable = shapes.filter(({ kind }) => !["pixels", "surface", "mesh"].includes(kind));
  return thinnable.reduce((sum, { parts }) => parts.reduce((n, p) => n + p.length / 2, sum), 0);
}

function withFewerPoints(shapes: Shape[], scale: Point, most: number): Shape[] {
  let grain = FINEST_GRAIN;
  let kept = shapes.map((shape) => thinned(shape, scale, grain));
  while (pointCount(kept) > most && grain < COARSEST_GRAIN) {
    grain *= 4;
    kept = kept.map((shape) => thinned(shape, scale, grain));
  }
  return kept;
}

/** At most `most` evenly spread indices below `count`, with both ends. */
function spread(count: number, most: number): number[] {
  const kept = Math.min(count, most);
  return Array.from({ length: kept }, (_, i) => Math.round((i * (count - 1)) / (kept - 1 || 1)));
}

function coarserGrid(shape: Shape, share: number): Shape {
  const grid = linesOf(shape);
  const width = grid[0]?.length ?? 0;
  const fewer = (count: number) => spread(count, Math.max(9, Math.ceil(count * Math.sqrt(share))));
  const [rows, columns] = [fewer(grid.length), fewer(width)];
  const kept = rows.flatMap((row) => columns.map((column) => row * width + column));
  const holes = new Set(shape.holes);
  const rowOf = (row: number) => columns.map((column) => grid[row]?.[column] as Point);
  return {
    ...shape,
    parts: rows.map((row) => partOf(rowOf(row), true)),
    holes: shape.holes && kept.flatMap((old, index) => (holes.has(old) ? [index] : [])),
    phases: shape.phases && kept.map((old) => shape.phases?.[old] ?? 0),
  };
}

/** Merges the corners that share a cell of a grid, and drops the faces that collapse. */
function coarserMesh(shape: Shape, scale: Point, share: number): Shape {
  let faces = linesOf(shape);
  const most = faces.length * share;
  for (let cells = 48; faces.length > most && cells > 8; cells *= 0.8) {
    const corners = new Map<string, Point>();
    const merged = (point: Point): Point => {
      const key = perAxis((axis) => Math.round(point[axis] * scale[axis] * cells)).join();
      return corners.get(key) ?? (corners.set(key, point) && point);
    };
    faces = faces.map((face) => [...new Set(face.map(merged))]).filter((face) => face.length > 2);
  }
  return { ...shape, parts: faces.map((face) => partOf(face, true)) };
}

function withFewerFacets(shapes: Shape[], scale: Point, most: number): Shape[] {
  const facets = ({ kind, parts }: Shape) =>
    parts.length * (kind === "surface" ? (parts[0]?.length ?? 0) / 3 : kind === "mesh" ? 0.6 : 0);
  const share = most / shapes.reduce((sum, shape) => sum + facets(shape), 0);
  if (share >= 1) return shapes;
  return shapes.map((shape) => {
    if (shape.kind === "surface") return coarserGrid(shape, share);
    return shape.kind === "mesh" ? coarserMesh(shape, scale, share) : shape;
  });
}

function rounded(shape: Shape, box: Box): Shape {
  // A line magnifies the error in the two points that define it, and these others mix units.
  if (
    ["line", "ray", "plane", "arc", "sphere", "turtle", "pixels", "caption"].includes(shape.kind)
  ) {
    return shape;
  }
  const digits = shape.kind === "surface" || shape.kind === "mesh" ? 3 : 4;
  const factors = box.map(
    (range) => 10 ** clamp(digits - Math.floor(Math.log10(extent(range))), 0, 300),
  );
  const dimension = shape.space ? 3 : 2;
  const shorter = (value: number, i: number) => {
    const factor = factors[i % dimension] ?? 1;
    return Math.round(value * factor) / factor;
  };
  const phases = shape.phases?.map((phase) => Math.round(phase * 100) / 100);
  return { ...shape, phases, parts: shape.parts.map((p) => p.map(shorter)) };
}

export function compacted(scene: Scene, box: Box): Scene {
  const scale = perAxis((axis) => 1 / extent(box[axis]));
  const share = Math.min(1, 2 / frameCount(scene));
  const still = shapesAt(scene.shapes, 0).length;
  const shapes = mapShapes(scene.shapes, (list) => {
    const few = still > MOST_SHAPES ? joined(list) : list;
    const light = withFewerPoints(few, scale, MOST_POINTS * share);
    const facets = MOST_FACETS * Math.min(1, 2 * share);
    return withFewerFacets(light, scale, facets).map((shape) => rounded(shape, box));
  });
  return { ...scene, shapes };
}
