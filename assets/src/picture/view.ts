// Which part of a scene is shown, and from where.

import {
  Axes,
  inSpace,
  isTiled,
  type Range,
  type Scene,
  type Shape,
  shapesAt,
} from "../model/scene.ts";
import { boundsOf } from "./bounds.ts";
import {
  AXES,
  AXIS_NAMES,
  type Axis,
  areaVector,
  type Box,
  clamp,
  cross,
  dot,
  endsOf,
  extent,
  length,
  linesOf,
  middle,
  minus,
  type Point,
  perAxis,
  union,
  unit,
  widened,
} from "./geometry.ts";
import { isMultiple } from "./ticks.ts";

export interface Camera {
  /** The angle from the x axis towards the y axis, in radians. */
  azimuth: number;
  elevation: number;
  zoom: number;
  /** The azimuth and elevation that it started from. */
  home: [number, number];
}

export interface View {
  box: Box;
  /** The part of the box that the scene needs. */
  content: Box;
  /** A unit has the same length on every axis, so that circles are round. */
  equal: boolean;
  /** The ticks of x are multiples of π. */
  pi: boolean;
  /** Present in space. */
  camera?: Camera;
}

/** x comes towards the reader on the left, and y goes right, as in textbooks. */
const USUAL_SIDE: Range = [0.56, 0.4];

/** The azimuths and elevations to try instead, in order of preference. */
const OTHER_SIDES: Range[] = [
  [1, 0.4],
  [0.3, 0.55],
  [-0.55, 0.4],
  [1, 0.65],
  [-1.05, 0.4],
];

/** Units are equal only while the content's longest side is less than this many times its shortest. */
const EQUAL_UNITS_RATIO = { graphWithCircle: 12, field: 1.8, data: 1.5, curve: 5, other: 10 };
/** The room around the content, as a share of its extent. */
const MARGIN = { plane: 0.06, space: 0.04, surfaceHeight: 0.01, aboveLoneAxis: 0.25 };
/** A filled path with more coordinates than this was sampled from a graph. */
const SAMPLED_PATH = 400;
/** The camera is chosen for at most this many planes and lines, and any clarity above this will do. */
const MOST_FLATS = 12;
const CLEAR_ENOUGH = 0.3;

export function chosenRange(scene: Scene, axis: Axis): Range | undefined {
  return scene.settings[`${AXIS_NAMES[axis]}Range`];
}

/** `plotarea` gives the area under a graph as a polygon, with its value for a label. */
const isGraph = ({ kind, fill, label, parts }: Shape): boolean =>
  kind === "graph" ||
  (kind === "path" && !!fill && !!label && (parts[0]?.length ?? 0) > SAMPLED_PATH);

function wantsEqualUnits(scene: Scene, shapes: Shape[], content: Box, axes: Axis[]): boolean {
  const { ortho, xLog, yLog, axes: style = Axes.ThroughOrigin } = scene.settings;
  if (ortho !== undefined) return ortho !== 0;
  if (
    xLog ||
    yLog ||
    style > Axes.ThroughOrigin ||
    (style === Axes.ThroughOrigin && isTiled(shapes))
  )
    return false;
  const extents = axes.map((axis) => extent(content[axis])).filter((size) => size > 0);
  const ratio = extents.length > 1 ? Math.max(...extents) / Math.min(...extents) : 1;
  const most = EQUAL_UNITS_RATIO;
  const has = (test: (shape: Shape) => unknown) => shapes.some(test);
  const graphs = has((shape) => isGraph(shape) || shape.heights);
  if (has((shape) => shape.kind === "arc" || shape.kind === "sphere"))
    return !graphs || ratio < most.graphWithCircle;
  if (has((shape) => shape.kind === "field")) return ratio < most.field;
  if (graphs) return false;
  const isData = (shape: Shape) =>
    shape.kind === "points" && !shape.label && linesOf(shape).flat().length > 2;
  const data = has(isData) && shapes.every((shape) => isData(shape) || shape.kind === "line");
  return (
    ratio < (data ? most.data : has((shape) => shape.kind === "curve") ? most.curve : most.other)
  );
}

/** A range for a flat side of the content, such as the height of a constant function. */
function opened(range: Range, others: number): Range {
  const size = Math.abs(middle(range));
  if (extent(range) > 1e-10 * size && extent(range) > 1e-13 * others) return range;
  return widened(range, others > 0 ? others / 4 : Math.max(1, size / 2));
}

/** An axis through the origin is worth a little more room. */
function towardsOrigin(range: Range, reach: number): Range {
  return Math.max(range[0], -range[1]) < reach ? union(range, [0, 0]) : range;
}

/** Whether both ends are multiples of π/2, so that ticks should be too. */
function spansTurns(range: Range): boolean {
  const onQuarter = (x: number) => isMultiple(x, Math.PI / 2, 0.004 * extent(range));
  const whole = range.every((x) => isMultiple(x, 1, 1e-3));
  return !whole && extent(range) > 1.5 && extent(range) < 70 && range.every(onQuarter);
}

/** Graphs, fields and density plots end where their range does. Other shapes need a margin. */
function marginOf(shapes: Shape[], content: Box, axis: Axis): number {
  if (shapes.some((shape) => shape.space))
    return shapes.some((shape) => shape.heights)
      ? axis === 2
        ? MARGIN.surfaceHeight
        : 0
      : MARGIN.space;
  const graphs = shapes.filter(isGraph);
  if (axis !== 0 || graphs.length === 0) return MARGIN.plane;
  return extent(boundsOf(graphs)[0]) > 0.999 * extent(content[0]) ? 0 : MARGIN.plane;
}

export function cameraAt(home: Range): Camera {
  return { azimuth: home[0], elevation: home[1], zoom: 1, home };
}

export function directionOf({ azimuth, elevation }: Camera): Point {
  const level = Math.cos(elevation);
  return [Math.cos(azimuth) * level, Math.sin(azimuth) * level, Math.sin(elevation)];
}

/** The first of a few cameras that sees no plane edge-on and no line end-on. */
function cameraFor(shapes: Shape[], box: Box, equal: boolean): Camera {
  const flats = shapes.filter(
    ({ kind, space }) => space && ["plane", "line", "path", "curve", "arrow"].includes(kind),
  );
  const clarity = (camera: Camera) => (shape: Shape) => {
    const scaled = (point: Point, power: number) =>
      perAxis((axis) => point[axis] * (equal ? 1 : extent(box[axis]) ** power));
    const [line = []] = linesOf(shape);
    const [a, b] = endsOf(line);
    const toward = directionOf(camera);
    if (shape.kind === "plane") return Math.abs(dot(unit(scaled(b, 1)), toward));
    if (line.length === 2) return 0.6 * length(cross(unit(scaled(minus(b, a), -1)), toward));
    return Math.abs(dot(unit(areaVector(line.map((point) => scaled(point, -1)))), toward)) || 1;
  };
  const cameras = [USUAL_SIDE, ...OTHER_SIDES].map(cameraAt);
  const few = flats.length <= MOST_FLATS ? flats : [];
  const scores = cameras.map((camera) => Math.min(CLEAR_ENOUGH, ...few.map(clarity(camera))));
  return cameras[scores.indexOf(Math.max(...scores))] ?? cameraAt(USUAL_SIDE);
}

export function fitView(scene: Scene): View {
  const shapes = shapesAt(scene.shapes, "all");
  const space = inSpace(scene);
  const axes: Axis[] = space ? [...AXES] : [0, 1];
  const over = chosenRange(scene, 0);
  const bounds = boundsOf(shapes, { over });
  const content = perAxis((axis) => chosenRange(scene, axis) ?? bounds[axis]);
  const equal = wantsEqualUnits(scene, shapes, content, axes);
  const sizes = axes.map((axis) => extent(content[axis]));
  const crossed = (scene.settings.axes ?? Axes.ThroughOrigin) === Axes.ThroughOrigin;
  // A lone point is shown with the origin, to say where it is.
  const lone = Math.max(...sizes) === 0 && crossed;
  const largest = lone
    ? Math.max(1, ...axes.map((axis) => Math.abs(content[axis][0])))
    : Math.max(...sizes);
  const box = perAxis((axis): Range => {
    if (chosenRange(scene, axis)) return content[axis];
    if (!axes.includes(axis)) return [-1, 1];
    const flat = equal || lone || extent(content[axis]) < 1e-13 * Math.min(largest, 1e3);
    const open = opened(content[axis], flat ? largest : 0);
    const reach = lone ? Infinity : space ? 0 : equal ? 0.6 * largest : 0.3 * extent(open);
    const range =
      crossed && !scene.settings[`${AXIS_NAMES[axis]}Log`] ? towardsOrigin(open, reach) : open;
    const margin =
      axis === 1 && scene.settings.axes === Axes.OnlyX
        ? MARGIN.aboveLoneAxis
        : marginOf(shapes, content, axis);
    return widened(range, margin * (equal ? largest || 1 : extent(range)));
  });
  const pi = !space && !equal && spansTurns(content[0]);
  const tight = boundsOf(shapes, { over, tight: true });
  const needed = perAxis((axis) => chosenRange(scene, axis) ?? tight[axis]);
  return {
    box,
    content: needed,
    equal,
    pi,
    camera: space ? cameraFor(shapes, box, equal) : undefined,
  };
}

function holds(box: Box, content: Box, axis: Axis): boolean {
  const [low, high] = widened(box[axis], 0.005 * extent(box[axis]));
  return content[axis][0] >= low && content[axis][1] <= high;
}

/** The share by which a view grows beyond what is needed. */
const SPARE = 0.15;

/** The view while a slider moves. It grows only where the scene leaves the `visible` box. */
export function steadyView(current: View, visible: Box, fitted: View, scene: Scene): View {
  const box = perAxis((axis): Range => {
    if (chosenRange(scene, axis)) return fitted.box[axis];
    if (holds(visible, fitted.content, axis)) return current.box[axis];
    // Growing by more than is needed keeps the axes from creeping at every step.
    const [low, high] = visible[axis];
    const wanted = widened(fitted.box[axis], SPARE * extent(fitted.box[axis]));
    const [from, to] = fitted.content[axis];
    return [
      from < low ? wanted[0] : current.box[axis][0],
      to > high ? wanted[1] : current.box[axis][1],
    ];
  });
  return { ...current, box, content: fitted.content };
}

const LEAST_ZOOM = 0.3;
const MOST_ZOOM = 20;

export function turned(camera: Camera, azimuth: number, elevation: number, zoom = 1): Camera {
  return {
    ...camera,
    azimuth: camera.azimuth + azimuth,
    elevation: clamp(camera.elevation + elevation, -Math.PI / 2, Math.PI / 2),
    zoom: clamp(camera.zoom * zoom, LEAST_ZOOM, MOST_ZOOM),
  };
}
