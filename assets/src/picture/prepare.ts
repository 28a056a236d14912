// Prepares a scene for drawing: chooses colours and which names to show, and applies logarithmic axes.

import {
  Axes,
  isTiled,
  mapShapes,
  type Scene,
  type Settings,
  type Shape,
  type Skipped,
  shapesAt,
} from "../model/scene.ts";
import { AUTOMATIC, BLUE, FIRST_RAINBOW, INK, SERIES, VIOLET } from "./color.ts";
import {
  AXIS_NAMES,
  arcOutline,
  between,
  boxOf,
  endsOf,
  isFullTurn,
  linesOf,
  middle,
  type Point,
} from "./geometry.ts";
import { withTrueLevels } from "./levels.ts";

const MOST_LABELS = 400;
/** The segments that a straight line becomes on a logarithmic axis. */
const LOG_SAMPLES = 200;
/** Two of Giac's quadrants, which say on which side of its point a label stands. */
const BELOW_LEFT = 2;
const ABOVE = 4;
const CHARCOAL = 36;

const isCurve = (shape: Shape): boolean => shape.kind === "graph" || shape.kind === "curve";

/** Constructions stay in ink, and curves take colours that the author has not used. */
function withColors(shapes: Shape[], taken: Set<number>): Shape[] {
  const plain = shapes.filter((shape) => isCurve(shape) && shape.color === AUTOMATIC);
  const statements = [...new Set(plain.map((shape) => shape.statement))];
  const colors = new Set(shapes.map((shape) => shape.color));
  let end = AUTOMATIC + 1;
  while (colors.has(end) && end < FIRST_RAINBOW) end++;
  const counted = end > AUTOMATIC + 1;
  const free = taken.has(BLUE) ? [INK, ...SERIES] : SERIES;
  const series = [...free.filter((color) => color === INK || !taken.has(color)), ...SERIES];
  const distinct = !counted && statements.length <= 6;
  return shapes.map((shape) => {
    const rank = shape.color - AUTOMATIC;
    if (rank < 0 || shape.color >= end) return shape;
    // Giac gives a new point this quadrant together with the automatic colour.
    const quadrant = shape.kind === "points" && shape.quadrant === BELOW_LEFT ? 0 : shape.quadrant;
    if (rank === 0 && !isCurve(shape) && !(counted && shape.fill))
      return { ...shape, color: INK, quadrant };
    const index = rank || (distinct ? statements.indexOf(shape.statement) : 0);
    return { ...shape, color: series[index % series.length] ?? INK };
  });
}

/** The pieces of a curve, and the lines of a trace, all carry the same name. One is enough. */
function withNames(shapes: Shape[], settings: Settings): Shape[] {
  const isPlace = (shape: Shape) => ["points", "text", "caption", "arc"].includes(shape.kind);
  const last = new Map(shapes.map((shape) => [`${shape.color} ${shape.label}`, shape]));
  const named = shapes.filter((shape) => shape.label && shape.kind === "points");
  const uses = new Map<string | undefined, number>();
  for (const { label } of named) uses.set(label, (uses.get(label) ?? 0) + 1);
  let shown = 0;
  return shapes.map((shape) => {
    if (!shape.label) return shape;
    const once = !isPlace(shape) || (uses.get(shape.label) ?? 0) > 2;
    const repeated = once && last.get(`${shape.color} ${shape.label}`) !== shape;
    const hidden = settings.names === 0 && shape.kind !== "text" && shape.kind !== "caption";
    return repeated || hidden || shown++ >= MOST_LABELS ? { ...shape, label: undefined } : shape;
  });
}

/** A segment can look like the graph of a linear function, but a graph does not end at a marked point. */
function withoutFalseGraphs(shapes: Shape[]): Shape[] {
  const isStraight = (shape: Shape) => shape.kind === "graph" && shape.parts[0]?.length === 4;
  if (!shapes.some(isStraight) || shapes.some((s) => s.kind === "graph" && !isStraight(s)))
    return shapes;
  const figures = shapes.filter(({ kind }) => ["points", "path", "arrow"].includes(kind));
  const corners = new Set(figures.flatMap(linesOf).flat().map(String));
  const joins = (shape: Shape) =>
    linesOf(shape)
      .flat()
      .some((end) => corners.has(String(end)));
  return shapes.map((shape) =>
    isStraight(shape) && joins(shape) ? { ...shape, kind: "path" } : shape,
  );
}

/** Over a density plot, contour lines are a guide and not the subject. */
function withThinContours(shapes: Shape[]): Shape[] {
  if (!isTiled(shapes)) return shapes;
  return shapes.map((shape) =>
    isCurve(shape) && shape.label && shape.color === AUTOMATIC
      ? { ...shape, kind: "path", color: CHARCOAL, label: undefined }
      : shape,
  );
}

/** Giac starts a pie chart with black, and writes a bar's name by its right edge. */
function withChartLooks(shape: Shape, { axes, canvas }: Settings): Shape[] {
  if (!shape.fill || canvas) return [shape];
  if (
    axes === Axes.None &&
    shape.kind === "arc" &&
    shape.color === INK &&
    !shape.parts.some(isFullTurn)
  ) {
    return [{ ...shape, color: VIOLET }];
  }
  if (axes !== Axes.OnlyY || !shape.label) return [shape];
  const [across, up] = boxOf(linesOf(shape).flat());
  const parts = [[middle(across), up[1]]];
  return [
    { ...shape, label: undefined },
    { kind: "text", color: INK, label: shape.label, quadrant: ABOVE, parts },
  ];
}

/** What is straight or round bends on a logarithmic axis, so it needs more points. */
function sampledLines(shape: Shape, settings: Settings): Point[][] {
  if (shape.kind === "arc") return shape.parts.map((arc) => arcOutline(arc, !!shape.fill, 180));
  const [from, to] = settings.xRange ?? [-3, 6];
  return linesOf(shape).map((line) => {
    if (line.length !== 2 || !["line", "graph", "path"].includes(shape.kind)) return line;
    const [a, b] = endsOf(line);
    if (a[0] === b[0] || a[1] === b[1]) return line;
    return Array.from({ length: LOG_SAMPLES + 1 }, (_, i) => {
      if (shape.kind !== "line") return between(a, b, (i / LOG_SAMPLES) ** 3);
      const x = from + ((to - from) * i) / LOG_SAMPLES;
      return between(a, b, ((settings.xLog ? 10 ** x : x) - a[0]) / (b[0] - a[0]));
    });
  });
}

function onLogAxes(shape: Shape, settings: Settings): Shape {
  if (shape.space || ["caption", "pixels", "turtle", "animation"].includes(shape.kind))
    return shape;
  const lines = sampledLines(shape, settings);
  const bent = shape.kind === "arc" || (shape.kind === "line" && lines[0]?.length !== 2);
  const kind = bent ? "curve" : shape.kind;
  const parts: number[][] = [];
  for (const line of lines) {
    parts.push([]);
    for (const [x, y] of kind === "line" ? positive(line) : line) {
      const place = [settings.xLog ? Math.log10(x) : x, settings.yLog ? Math.log10(y) : y];
      if (place.every(Number.isFinite)) parts[parts.length - 1]?.push(...place);
      else if (kind !== "points" && !shape.fill) parts.push([]);
    }
  }
  return { ...shape, kind, usual: undefined, parts: parts.filter((part) => part.length > 0) };
}

/** Two points of an upright or level line that a logarithmic axis can show. */
function positive(line: Point[]): Point[] {
  const [a, b] = endsOf(line);
  return [1, 10].map((t) => (a[0] === b[0] ? [a[0], t, 0] : [t, a[1], 0]));
}

/** Xcas reads the range of a logarithmic axis as exponents. `1..1000` cannot mean that. */
function withLogRanges(settings: Settings): Settings {
  const changed = { ...settings };
  for (const name of AXIS_NAMES) {
    const range = settings[`${name}Range`];
    if (settings[`${name}Log`] && range && range[0] > 0 && range[1] >= 10) {
      changed[`${name}Range`] = [Math.log10(range[0]), Math.log10(range[1])];
    }
  }
  return changed;
}

function onlyInPlane({ shapes, settings }: Scene): Skipped[] {
  const pixels = shapes.some((shape) => shape.kind === "pixels") ? ["pixon"] : [];
  const logs = AXIS_NAMES.filter((name) => settings[`${name}Log`]).map((name) => `gl_log${name}`);
  return [...pixels, ...logs].map((what) => ({ reason: "unknown", what }));
}

export function prepared(scene: Scene): Scene {
  const all = shapesAt(scene.shapes, "all");
  const space = all.some((shape) => shape.space);
  const log = (scene.settings.xLog || scene.settings.yLog) && !space;
  const settings = log ? withLogRanges(scene.settings) : scene.settings;
  const taken = new Set(all.filter((shape) => !shape.fill).map((shape) => shape.color));
  const shapes = mapShapes(scene.shapes, (list) => {
    const sorted = withoutFalseGraphs(withThinContours(withTrueLevels(list)));
    const colored = withColors(sorted, taken).flatMap((shape) => withChartLooks(shape, settings));
    const settled = withNames(colored, settings);
    return log ? settled.map((shape) => onLogAxes(shape, settings)) : settled;
  });
  return { settings, shapes, skipped: [...scene.skipped, ...(space ? onlyInPlane(scene) : [])] };
}
