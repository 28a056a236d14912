// Strokes, points and arrowheads, which look the same in the plane and in space.

import type { Shape } from "../model/scene.ts";
import { linePaint } from "./color.ts";
import { between, type Point, screenDistance } from "./geometry.ts";
import { type Attributes, type Paper, path, polygonData, round } from "./svg.ts";

const DASHES = [[], [5, 4], [0.1, 3], [6, 3, 0.1, 3], [6, 3, 0.1, 3, 0.1, 3]];
const CAPS: Record<number, string> = { 5: "butt", 7: "square" };

/** Giac's point styles, as strokes through the corners of a square of side 2. */
const MARKERS: Record<number, number[][]> = {
  1: [[-1, 0, 0, -1, 1, 0, 0, 1, -1, 0]],
  2: [
    [-1, 0, 1, 0],
    [0, -1, 0, 1],
  ],
  3: [[-0.8, -0.8, 0.8, -0.8, 0.8, 0.8, -0.8, 0.8, -0.8, -0.8]],
  5: [[0, -1, 0.95, 0.7, -0.95, 0.7, 0, -1]],
  6: [
    [-1, 0, 1, 0],
    [-0.5, -0.87, 0.5, 0.87],
    [-0.5, 0.87, 0.5, -0.87],
  ],
};
const SMALL_DOT = 7;

export function strokeWidth(shape: Shape): number {
  const plain = shape.kind === "graph" || shape.kind === "curve" ? 1.8 : 1.2;
  return round(plain + 0.9 * (shape.width ?? 0));
}

export function strokeOf(shape: Shape, paper: Paper): Attributes {
  const width = strokeWidth(shape);
  const dashes = DASHES[shape.dash ?? 0]?.map((dash) => round(dash * (0.5 + width / 2)));
  return {
    "data-shape": shape.kind,
    fill: "none",
    stroke: linePaint(shape.color, paper.medium),
    "stroke-width": width,
    "stroke-dasharray": dashes?.join(" ") || undefined,
    "stroke-linecap": CAPS[shape.dash ?? 0],
  };
}

export function markerRadius(shape: Shape, count: number): number {
  const size = shape.size ?? 0;
  if (shape.marker === SMALL_DOT) return 1 + 1.1 * size;
  if (shape.marker) return 3.8 + size;
  return (count > 500 ? 1.2 : count > 60 ? 2 : 2.8) + 0.7 * size;
}

export function markers(shape: Shape, places: Point[], radius: number, paper: Paper): string {
  const strokes = MARKERS[shape.marker ?? 0];
  const drawn = ([x, y]: Point) => {
    const place = (offset: number, i: number) => round((i % 2 ? y : x) + offset * radius);
    // A stroke of almost no length, with round ends, is the shortest way to write a dot.
    if (!strokes) return `M${round(x)} ${round(y)}h.01`;
    return strokes.map((stroke) => `M${stroke.map(place).join(" ")}`).join("");
  };
  return path(places.map(drawn).join(""), {
    "data-shape": "points",
    fill: "none",
    stroke: linePaint(shape.color, paper.medium),
    "stroke-width": round(strokes ? 1 + radius / 10 : 2 * radius),
  });
}

/** The head at `tip` of an arrow from `tail`, and the place where its shaft should stop. */
export function arrowhead(tail: Point, tip: Point, size: number): { data: string; neck: Point } {
  const span = screenDistance(tail, tip);
  if (span < 0.01) return { data: "", neck: tip };
  const [dx, dy] = [((tip[0] - tail[0]) * size) / span, ((tip[1] - tail[1]) * size) / span];
  const barb = (side: number): Point => [tip[0] - dx - side * dy, tip[1] - dy + side * dx, 0];
  const neck = between(tip, tail, (0.75 * size) / span);
  return { data: polygonData([tip, barb(0.38), neck, barb(-0.38)]), neck };
}

export function headSize(shape: Shape, tail: Point, tip: Point): number {
  return Math.min(6.5 + 2.2 * strokeWidth(shape), 0.6 * screenDistance(tail, tip));
}
