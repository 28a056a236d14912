// Each kind of shape in the plane, as SVG.

import type { Kind, Shape } from "../../model/scene.ts";
import { clipPolygon, clipStroke } from "../clip.ts";
import {
  areaPaint,
  BLUE,
  FIRST_CUBE,
  FIRST_GREY,
  INK,
  linePaint,
  PAPER,
  pixelPaint,
} from "../color.ts";
import {
  arcOutline,
  arcPoints,
  type Box,
  boxOf,
  clamp,
  contains,
  endsOf,
  isFullTurn,
  linesOf,
  mean,
  type Point,
  plus,
  pointsOf,
  screenDistance,
  signedArea,
  simplified,
} from "../geometry.ts";
import { anchorsAlong, type Clutter, type Label, strokeLabel } from "../labels.ts";
import { arrowhead, headSize, markerRadius, markers, strokeOf } from "../marks.ts";
import {
  type Attributes,
  element,
  group,
  linesData,
  type Paper,
  path,
  polygonData,
  round,
  text,
} from "../svg.ts";
import { fieldLines } from "./field.ts";

/** What the shapes of one picture share while they are drawn. */
export interface Pen {
  paper: Paper;
  area: Box;
  screen: (point: Point) => Point;
  /** Pixels for one unit along x and along y. */
  scale: [number, number];
  /** There are no axes or grid for a fill to let through. */
  bare: boolean;
  /** There are so many lines that they must be thin for their envelope to show. */
  trace: boolean;
  /** The number of points in the picture. The more there are, the smaller each is. */
  points: number;
  labels: Label[];
  /** Absent when no label has to avoid anything. */
  clutter?: Clutter;
}

/** In pixels: how far a drawn line may stray from the true curve. */
const SMOOTH = 0.08;
/** Where else than at its centre an area may have its label, in pixels. */
const NUDGES = pointsOf([0, 0, 12, 0, 0, 14, 24, 0, 24, 14, -12, 14, -24, 14]);

const onScreen = (shape: Shape, pen: Pen): Point[][] =>
  linesOf(shape).map((line) => line.map(pen.screen));

function visiblePieces(shape: Shape, lines: Point[][], pen: Pen): Point[][] {
  const pieces = lines
    .flatMap((line) => clipStroke(shape.kind, line, pen.area))
    .map((piece) => simplified(piece, SMOOTH));
  for (const piece of pen.clutter ? pieces : []) pen.clutter?.addLine(piece);
  return pieces;
}

/** A plain colour tints an area so that the grid shows through. A mixed one is meant as it is. */
function fillOf(shape: Shape, pen: Pen): { fill: Attributes; rim: Attributes } {
  const { medium } = pen.paper;
  const plain = shape.color <= PAPER && !shape.opacity;
  const color = plain && shape.color === INK && !pen.bare ? BLUE : shape.color;
  const tint = pen.bare ? (color === INK ? 0.6 : 1) : shape.color === INK ? 0.3 : 0.55;
  const grey = color >= FIRST_GREY && color < FIRST_CUBE && !pen.bare;
  const opacity = shape.opacity ?? (plain && color !== PAPER ? tint : grey ? 0.5 : 1);
  const fill = {
    fill: areaPaint(color, medium),
    "fill-opacity": opacity < 1 ? opacity : undefined,
  };
  if (shape.width || (plain && color === PAPER)) {
    return {
      fill,
      rim: strokeOf({ ...shape, color: INK, width: (shape.width ?? 1) - 1 }, pen.paper),
    };
  }
  // A hairline of the fill's own paint hides the seams between neighbours.
  const seam = { fill: "none", stroke: fill.fill, "stroke-width": 0.6 };
  return { fill, rim: opacity < 1 ? strokeOf({ ...shape, color }, pen.paper) : seam };
}

function isUpright(polygon: Point[]): boolean {
  return polygon.every(
    ([x, y], i) => x === (polygon[i - 1]?.[0] ?? x) || y === polygon[i - 1]?.[1],
  );
}

/** The outline of a polygon, without the bridges that lead to its holes and back. */
function rimOf(polygon: Point[]): Point[][] {
  const keys = polygon.map(([x, y]) => `${x} ${y}`);
  const next = (i: number) => (i + 1) % polygon.length;
  const edges = new Set(keys.map((key, i) => `${key} ${keys[next(i)]}`));
  const pieces = [polygon.slice(0, 1)];
  keys.forEach((key, i) => {
    if (key !== keys[next(i)] && edges.has(`${keys[next(i)]} ${key}`)) pieces.push([]);
    pieces[pieces.length - 1]?.push(polygon[next(i)] as Point);
  });
  return pieces;
}

function drawArea(shape: Shape, outlines: Point[][], pen: Pen): string {
  const { fill, rim } = fillOf(shape, pen);
  const clipped = outlines.map((outline) => clipPolygon(outline, pen.area));
  // Overlapping polygons of one path cancel out unless they turn the same way.
  const polygons = clipped.map((p) => simplified(signedArea(p) < 0 ? [...p].reverse() : p, SMOOTH));
  const data = polygons.map(polygonData).join("");
  const [first = []] = clipped;
  if (shape.label && first.length > 0) {
    const centre = centroid(first);
    const inside = NUDGES.map((nudge) => plus(centre, nudge));
    pen.labels.push(
      shape.quadrant
        ? { shape, anchors: first.slice(0, 1), gap: 4 }
        : { shape, anchors: inside, gap: 0 },
    );
  }
  const rule = {
    "data-shape": "area",
    "fill-rule": outlines.length > 1 && !shape.evenOdd ? undefined : "evenodd",
  };
  if (!fill["fill-opacity"] && !rim["data-shape"]) return path(data, { ...rim, ...fill, ...rule });
  // Giac shades an inequality that it cannot solve with strips, whose edges mean nothing.
  const strips = outlines.length > 4 && !shape.width && outlines.every(isUpright);
  const closed = strips ? [] : outlines.flatMap(rimOf);
  const edges = visiblePieces({ ...shape, kind: "path" }, closed, pen);
  return path(data, { ...fill, ...rule }) + path(linesData(edges), rim);
}

/** Lobes on both sides of an axis cancel out, and then the middle of the corners stands in. */
function centroid(polygon: Point[]): Point {
  let sum: Point = [0, 0, 0];
  polygon.forEach((point, i) => {
    const next = polygon[(i + 1) % polygon.length] ?? point;
    const weight = point[0] * next[1] - point[1] * next[0];
    sum = plus(sum, [point[0] + next[0], point[1] + next[1], 3], weight);
  });
  const centre: Point = [sum[0] / sum[2], sum[1] / sum[2], 0];
  return contains(boxOf(polygon), centre) ? centre : mean(polygon);
}

function drawStroke(shape: Shape, pen: Pen): string {
  const lines = onScreen(shape, pen);
  if (
    shape.fill &&
    shape.kind !== "line" &&
    shape.kind !== "ray" &&
    lines.some((l) => l.length > 2)
  ) {
    return drawArea(shape, lines, pen);
  }
  const pieces = visiblePieces(shape, lines, pen);
  if (shape.label) pen.labels.push(strokeLabel(shape, pieces));
  const faint =
    shape.kind === "line" && pen.trace && !shape.label && !shape.width
      ? { "stroke-width": 0.6, opacity: 0.7 }
      : {};
  return path(linesData(pieces), { ...strokeOf(shape, pen.paper), ...faint });
}

function arrows(
  shape: Shape,
  lines: Point[][],
  pen: Pen,
  stroke: Attributes,
  most: number,
): string {
  let heads = "";
  const shafts = lines.map((line) => {
    const [tail, tip] = endsOf(line);
    if (!contains(pen.area, tip)) return line;
    const head = arrowhead(tail, tip, Math.min(most, headSize(shape, tail, tip)));
    heads += head.data;
    return [tail, head.neck];
  });
  const pieces = visiblePieces(shape, shafts, pen);
  if (shape.label) pen.labels.push(strokeLabel(shape, pieces));
  return (
    path(linesData(pieces), stroke) + path(heads, { "data-shape": "heads", fill: stroke.stroke })
  );
}

function drawArrows(shape: Shape, pen: Pen): string {
  return arrows(shape, onScreen(shape, pen), pen, strokeOf(shape, pen.paper), Infinity);
}

function drawField(shape: Shape, pen: Pen): string {
  const { lines, slopes } = fieldLines(onScreen(shape, pen));
  const stroke = { ...strokeOf(shape, pen.paper), "stroke-width": 1 + (shape.width ?? 0) / 2 };
  const drawn = slopes
    ? path(linesData(visiblePieces(shape, lines, pen)), stroke)
    : arrows(shape, lines, pen, stroke, 6);
  return group({ opacity: shape.color === INK ? 0.6 : undefined }, drawn);
}

function arcHead(shape: Shape, line: Point[], pen: Pen): string {
  const [tail, tip] = endsOf(
    anchorsAlong(line, shape.arrow === "end" ? [0.85, 0.999] : [0.53, 0.55]),
  );
  if (!shape.arrow || !contains(pen.area, tip)) return "";
  const size = Math.min(8, screenDistance(...endsOf(line)) / 3 || 8);
  return path(arrowhead(tail, tip, size).data, { fill: linePaint(shape.color, pen.paper.medium) });
}

/** A whole circle inside the view, as the element that is exactly round. */
function circle(arc: number[], pen: Pen, attributes: Attributes): string {
  const [x = 0, y = 0, radius = 0] = arc;
  const [cx, cy] = pen.screen([x, y, 0]).map(round);
  const [rx, ry] = pen.scale.map((scale) => round(scale * radius));
  return rx === ry
    ? element("circle", { ...attributes, cx, cy, r: rx })
    : element("ellipse", { ...attributes, cx, cy, rx, ry });
}

function drawArc(shape: Shape, arc: number[], pen: Pen): string {
  const radius = (arc[2] ?? 0) * Math.max(...pen.scale);
  const steps = clamp(Math.ceil(Math.PI * Math.sqrt(radius / SMOOTH / 2)), 12, 2000);
  const line = arcOutline(arc, !!shape.fill, steps).map(pen.screen);
  const whole = isFullTurn(arc) && line.every((point) => contains(pen.area, point));
  if (shape.fill && !whole) return drawArea(shape, [line], pen);
  const pieces = visiblePieces(shape, [line], pen);
  if (shape.label) {
    const outside = arcPoints(arc, 8).slice(1, 2).map(pen.screen);
    const label = strokeLabel(shape, pieces);
    pen.labels.push(whole ? { ...label, anchors: [...outside, ...label.anchors] } : label);
  }
  const { fill, rim } = fillOf(shape, pen);
  const look = shape.fill ? { ...rim, ...fill } : strokeOf(shape, pen.paper);
  return (
    (whole ? circle(arc, pen, look) : path(linesData(pieces), look)) + arcHead(shape, line, pen)
  );
}

function drawPoints(shape: Shape, pen: Pen): string {
  const places = onScreen(shape, pen)
    .flat()
    .filter((point) => contains(pen.area, point));
  const radius = shape.kind === "text" ? 2.5 : markerRadius(shape, pen.points);
  if (shape.label) pen.labels.push({ shape, anchors: places.slice(-1), gap: radius + 3 });
  if (shape.kind === "text") return "";
  for (const place of pen.clutter ? places : []) pen.clutter?.addLine([place]);
  return markers(shape, places, radius, pen.paper);
}

/** The turtle's writing is part of its drawing, and scales with it. */
function drawText(shape: Shape, pen: Pen): string {
  if (!shape.size) return drawPoints(shape, pen);
  const [at] = endsOf(onScreen(shape, pen).flat());
  const look = {
    "font-size": round(shape.size * pen.scale[1]),
    fill: linePaint(shape.color, pen.paper.medium),
  };
  return shape.label && contains(pen.area, at) ? text(shape.label, at, pen.paper, look) : "";
}

function drawTurtle(shape: Shape, pen: Pen): string {
  const [x = 0, y = 0, heading = 0] = shape.parts[0] ?? [];
  const at = pen.screen([x, y, 0]);
  const { data } = arrowhead(at, plus(at, [Math.cos(heading), -Math.sin(heading), 0], 10), 13);
  const fill = linePaint(shape.color === INK ? 2 : shape.color, pen.paper.medium);
  return contains(pen.area, at) ? path(data, { "data-shape": "turtle", fill }) : "";
}

function drawPixels(shape: Shape, pen: Pen): string {
  const [runs = []] = shape.parts;
  const [[left, right], [top, bottom]] = pen.area;
  const byColor = new Map<number, string>();
  for (let i = 0; i < runs.length; i += 5) {
    const [x = 0, y = 0, width = 0, height = 0, color = 0] = runs.slice(i, i + 5);
    const [a, b] = endsOf(pointsOf([x, y, x + width, y - height]).map(pen.screen));
    // Runs overlap a little, or the paper would show between them.
    const [x0, x1] = [a[0], b[0] + 0.4].map((end) => round(clamp(end, left, right)));
    const [y0, y1] = [a[1], b[1] + 0.4].map((end) => round(clamp(end, top, bottom)));
    if (x0 === x1 || y0 === y1) continue;
    byColor.set(color, `${byColor.get(color) ?? ""}M${x0} ${y0}H${x1}V${y1}H${x0}`);
  }
  const paths = [...byColor].map(([color, data]) => path(data, { fill: pixelPaint(color) }));
  const onInk = byColor.size === 1 && pixelPaint([...byColor.keys()][0] ?? INK) === "#000000";
  const content = onInk
    ? path([...byColor.values()].join(""), { fill: linePaint(INK, pen.paper.medium) })
    : paths.join("");
  return group({ "data-shape": "pixels", "shape-rendering": "crispEdges" }, content);
}

const DRAWERS: Partial<Record<Kind, (shape: Shape, pen: Pen) => string>> = {
  points: drawPoints,
  text: drawText,
  graph: drawStroke,
  curve: drawStroke,
  path: drawStroke,
  line: drawStroke,
  ray: drawStroke,
  arrow: drawArrows,
  field: drawField,
  arc: (shape, pen) => shape.parts.map((arc) => drawArc(shape, arc, pen)).join(""),
  turtle: drawTurtle,
  pixels: drawPixels,
};

export function drawShape(shape: Shape, pen: Pen): string {
  return DRAWERS[shape.kind]?.(shape, pen) ?? "";
}
