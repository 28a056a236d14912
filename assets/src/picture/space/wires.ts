// Lines and points in space. Behind glass they are faint, and behind a solid surface they are gone.

import type { Shape } from "../../model/scene.ts";
import { clipLine } from "../clip.ts";
import { INK } from "../color.ts";
import {
  type Box,
  between,
  contains,
  endsOf,
  type Point,
  screenDistance,
  simplified,
} from "../geometry.ts";
import { type Clutter, type Label, strokeLabel } from "../labels.ts";
import { arrowhead, headSize, markerRadius, markers, strokeOf } from "../marks.ts";
import { group, linesData, type Paper, path } from "../svg.ts";
import { type Cover, coverOf, type Tiling } from "./depth.ts";
import type { Wire } from "./model.ts";

export interface Overlay {
  paper: Paper;
  area: Box;
  tiling: Tiling;
  clutter: Clutter;
  labels: Label[];
}

type Stretches = Record<Cover, Point[][]>;

const STEP = 4;
const VEILED_OPACITY = 0.55;

/** The place between two points at which the cover stops being `cover`. */
function boundary(from: Point, to: Point, cover: Cover, tiling: Tiling): Point {
  let [inside, outside] = [from, to];
  for (let i = 0; i < 4; i++) {
    const halfway = between(inside, outside, 0.5);
    if (coverOf(tiling, halfway) === cover) inside = halfway;
    else outside = halfway;
  }
  return outside;
}

function addStretches(line: Point[], tiling: Tiling, stretches: Stretches): void {
  let [before] = endsOf(line);
  // An edge's end touches the faces in front of it, so it says nothing about the edge.
  let cover = coverOf(tiling, between(before, line[1] ?? before, 0.1));
  let run = [before];
  line.slice(1).forEach((end, i) => {
    const start = line[i] ?? end;
    const steps = Math.ceil(screenDistance(start, end) / STEP);
    for (let step = 0.5; step < steps; step++) {
      const point = between(start, end, step / steps);
      const now = coverOf(tiling, point);
      if (now !== cover) {
        const edge = boundary(before, point, cover, tiling);
        stretches[cover].push([...run, edge]);
        [run, cover] = [[edge], now];
      }
      before = point;
    }
    run.push(end);
    before = end;
  });
  stretches[cover].push(run);
}

function drawPoints(shape: Shape, points: Point[], overlay: Overlay): string {
  const { area, tiling, paper } = overlay;
  const inside = points.filter((point) => contains(area, point));
  const covers = inside.map((point) => coverOf(tiling, point));
  const radius = shape.kind === "text" ? 1 : markerRadius(shape, points.length);
  const seen = inside.filter((_, i) => shape.kind === "text" || covers[i] !== "hidden");
  if (shape.label) overlay.labels.push({ shape, anchors: seen.slice(-1), gap: radius + 3 });
  if (shape.kind === "text") return "";
  const drawn = (cover: Cover) =>
    markers(
      shape,
      inside.filter((_, i) => covers[i] === cover),
      radius,
      paper,
    );
  return group({ opacity: VEILED_OPACITY }, drawn("veiled")) + drawn("clear");
}

function drawStrokes({ shape, lines, section }: Wire, overlay: Overlay): string {
  const { area, tiling, paper } = overlay;
  const stretches: Stretches = { clear: [], veiled: [], hidden: [] };
  let heads = "";
  for (const line of lines) {
    const [tail, tip] = endsOf(line);
    const pointed = shape.kind === "arrow" || shape.kind === "field";
    const head = pointed && arrowhead(tail, tip, headSize(shape, tail, tip));
    if (head && coverOf(tiling, tip) !== "hidden") heads += head.data;
    for (const piece of clipLine(head ? [tail, head.neck] : line, area)) {
      if (tiling.tiles.length > 0) addStretches(piece, tiling, stretches);
      else stretches.clear.push(piece);
    }
  }
  const [clear = [], veiled = []] = [
    stretches.clear,
    stretches.veiled.concat(section ? stretches.hidden : []),
  ].map((pieces) => pieces.map((piece) => simplified(piece, 0.08)));
  for (const piece of clear) overlay.clutter.addLine(piece);
  if (shape.label) overlay.labels.push(strokeLabel(shape, clear.length > 0 ? clear : veiled));
  const stroke = strokeOf(
    shape.kind === "solid" && shape.fill ? { ...shape, color: INK } : shape,
    paper,
  );
  if (shape.kind === "plane") Object.assign(stroke, { "stroke-width": 0.8, opacity: 0.6 });
  const dashes = shape.kind === "solid" || section ? { "stroke-dasharray": "4 4" } : {};
  return (
    path(linesData(veiled), { ...stroke, ...dashes, "stroke-opacity": VEILED_OPACITY }) +
    path(linesData(clear), stroke) +
    path(heads, { fill: stroke.stroke })
  );
}

/** The wire's lines are on the screen already. */
export function drawWire(wire: Wire, overlay: Overlay): string {
  const { shape, lines } = wire;
  const isPlace = shape.kind === "points" || shape.kind === "text";
  return isPlace ? drawPoints(shape, lines.flat(), overlay) : drawStrokes(wire, overlay);
}
