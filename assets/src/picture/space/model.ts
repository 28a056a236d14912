// A scene in space as facets and wires on the stage. It does not depend on the camera.

import type { Shape } from "../../model/scene.ts";
import { clipStroke } from "../clip.ts";
import { INK, rgbOf, SERIES } from "../color.ts";
import { arcOutline, contains, linesOf, mean, type Point, perAxis, widened } from "../geometry.ts";
import type { Stage } from "./camera.ts";
import { cutCrossings } from "./crossing.ts";
import type { Facet } from "./facet.ts";
import { sectionOf } from "./section.ts";
import {
  type Coat,
  flatFacets,
  meshFacets,
  planeOutline,
  sphereFacets,
  surfaceFacets,
} from "./surfaces.ts";

/** Lines or points, which are drawn over the facets wherever none is in front of them. */
export interface Wire {
  shape: Shape;
  lines: Point[][];
  /** Its hidden part is dashed instead of left out. */
  section?: boolean;
}

export interface Model {
  /** No two of them cross. */
  facets: Facet[];
  wires: Wire[];
}

const CURVED = ["surface", "mesh", "sphere"];
const MOST_SECTIONS = 12;

const hasFacets = (shape: Shape): boolean =>
  [...CURVED, "plane", "solid"].includes(shape.kind) || (!!shape.fill && shape.kind !== "points");

/** Xcas draws a shape that is not `filled` as wires. Here it is glass, to hide just as little. */
function opacityOf(shape: Shape, alone: boolean): number {
  if (shape.opacity) return shape.opacity;
  if (shape.kind === "plane") return shape.fill ? 0.75 : 0.4;
  if (shape.fill) return 1;
  if (shape.kind === "solid") return 0.22;
  return alone || shape.heights ? 1 : 0.5;
}

/** Gives each shape with facets its colour and opacity. */
function coatsOf(shapes: Shape[]): Map<Shape, Coat> {
  const coated = shapes.filter(hasFacets);
  const free = SERIES.filter((color) => !coated.some((shape) => shape.color === color));
  const graphs = coated.filter((shape) => shape.heights).length;
  const alone = coated.length === shapes.length && coated.every((s) => CURVED.includes(s.kind));
  // A cylinder and its lids are three surfaces from one statement.
  const groupOf = (shape: Shape) =>
    shape.kind === "surface" && !shape.heights ? shape.statement : shape;
  const plain = coated.filter((shape) => shape.color === INK && !(shape.heights && graphs === 1));
  const groups = [...new Set(plain.map(groupOf))];
  const coatOf = (shape: Shape): Coat => {
    const curved = CURVED.includes(shape.kind);
    const skin = {
      opacity: opacityOf(shape, alone),
      curved,
      ruled: curved && shape.kind !== "mesh",
      tangled: shape.kind === "surface" && !shape.heights,
    };
    if (shape.color !== INK) return { skin, color: rgbOf(shape.color) };
    if (shape.heights ? graphs === 1 : alone && graphs === 0 && shape.kind === "surface")
      return { skin };
    // A plane stands out best from the blues and greens of a graph in a warm colour.
    const rank = groups.length > 8 ? 0 : groups.indexOf(groupOf(shape)) + (graphs === 1 ? 1 : 0);
    return { skin, color: rgbOf(free[rank % free.length] ?? INK) };
  };
  return new Map(coated.map((shape) => [shape, coatOf(shape)]));
}

/** A shape of the plane lies at z = 0. */
function placedLines(shape: Shape, stage: Stage): Point[][] {
  if (shape.kind === "plane") return [planeOutline(shape, stage)];
  if (["surface", "pixels", "turtle", "caption"].includes(shape.kind)) return [];
  const arcs = shape.kind === "arc" && shape.parts.map((arc) => arcOutline(arc, !!shape.fill, 90));
  return (arcs || linesOf(shape)).map((line) => line.map(stage.place));
}

/** Each edge once, although two faces share it. */
function edgesOf(faces: Point[][]): Point[][] {
  const edges = faces.flatMap((face) => face.map((a, i) => [a, face[(i + 1) % face.length] ?? a]));
  return [...new Map(edges.map((edge) => [edge.map(String).sort().join(), edge])).values()];
}

function wiresOf(shape: Shape, lines: Point[][], facets: Facet[], stage: Stage): Wire[] {
  const { box } = stage;
  if (CURVED.includes(shape.kind)) {
    const corners = facets.flatMap((facet) => facet.corners.map((corner) => corner.at));
    const top = shape.label && corners.reduce((a, b) => (b[2] > a[2] ? b : a), mean(corners));
    return top ? [{ shape: { ...shape, kind: "text", fill: true }, lines: [[top]] }] : [];
  }
  if (shape.kind === "points" || shape.kind === "text") {
    return [{ shape, lines: [lines.flat().filter((point) => contains(box, point))] }];
  }
  const closed = hasFacets(shape) ? lines.map((line) => [...line, ...line.slice(0, 1)]) : lines;
  const strokes = shape.kind === "solid" ? edgesOf(lines) : closed;
  return [{ shape, lines: strokes.flatMap((line) => clipStroke(shape.kind, line, box)) }];
}

/** A tangent plane would leave a stray loop on a graph's facets, so graphs get no sections. */
function sectionsOf(parts: { shape: Shape; facets: Facet[] }[]): Wire[] {
  const planes = parts.flatMap(({ shape, facets }) => (shape.kind === "plane" ? facets : []));
  const surfaces = parts.filter(({ shape }) => CURVED.includes(shape.kind) && !shape.heights);
  if (planes.length * surfaces.length > MOST_SECTIONS) return [];
  const lines = planes.flatMap((plane) =>
    surfaces.flatMap(({ facets }) => sectionOf(facets, plane)),
  );
  return [{ shape: { kind: "path", color: INK, parts: [] }, lines, section: true }];
}

export function modelOf(shapes: Shape[], exact: Stage): Model {
  // The slack keeps what lies on a wall of the box, even after rounding.
  const stage = { ...exact, box: perAxis((axis) => widened(exact.box[axis], 0.002)) };
  const coats = coatsOf(shapes);
  const spheres = shapes.filter((shape) => shape.kind === "sphere").length;
  const rings = Math.max(4, Math.min(18, Math.floor(Math.sqrt(1200 / spheres))));
  const parts = shapes.map((shape) => {
    const coat = coats.get(shape);
    const lines = placedLines(shape, exact);
    let facets: Facet[] = [];
    if (coat && shape.kind === "surface") facets = surfaceFacets(shape, coat, stage);
    else if (coat && shape.kind === "sphere") facets = sphereFacets(shape, coat, stage, rings);
    else if (coat && shape.kind === "mesh") facets = meshFacets(lines, coat, stage.box);
    else if (coat) facets = flatFacets(lines, coat, stage.box);
    return { shape, facets, wires: wiresOf(shape, lines, facets, stage) };
  });
  return {
    facets: cutCrossings(parts.flatMap((part) => part.facets)),
    wires: [...sectionsOf(parts), ...parts.flatMap((part) => part.wires)],
  };
}
