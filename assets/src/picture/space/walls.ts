// The three far walls of the box, with their grid, and numbers along its outer edges.

import type { Scene } from "../../model/scene.ts";
import { Axes } from "../../model/scene.ts";
import { INK, linePaint } from "../color.ts";
import {
  AXES,
  AXIS_NAMES,
  type Axis,
  between,
  clamp,
  minus,
  type Point,
  perAxis,
  plus,
  screenDistance,
  unit,
} from "../geometry.ts";
import { type Clutter, LABEL_SIZE } from "../labels.ts";
import { axisTitle, TICK_SIZE } from "../plane/frame.ts";
import {
  group,
  linesData,
  type Paper,
  path,
  polygonData,
  text,
  textWidth,
  withGreek,
} from "../svg.ts";
import { ticksOf } from "../ticks.ts";
import type { View } from "../view.ts";
import type { Projection, Stage } from "./camera.ts";

const moved = (point: Point, axis: Axis, to: number): Point =>
  perAxis((other) => (other === axis ? to : point[other]));

interface Walls {
  scene: Scene;
  view: View;
  screen: (point: Point) => Point;
  /** The corners of the view's box that are farthest from the reader and nearest. */
  far: Point;
  near: Point;
  paper: Paper;
  clutter: Clutter;
}

/** A corner of the edge that carries an axis's numbers, and the way out of the box from it. */
function edgeOf({ far, near, screen }: Walls, axis: Axis): { corner: Point; outwards: Point } {
  const [byX, byY] = [moved(far, 0, near[0]), moved(far, 1, near[1])];
  if (axis === 2)
    return { corner: screen(byX)[0] < screen(byY)[0] ? byX : byY, outwards: [-1, 0, 0] };
  const corner = axis === 0 ? byY : byX;
  const along = minus(screen(moved(corner, axis, near[axis])), screen(corner));
  const across = unit([-along[1], along[0], 0]);
  const away = minus(screen(corner), screen(far));
  return {
    corner,
    outwards: plus([0, 0, 0], across, Math.sign(across[0] * away[0] + across[1] * away[1]) || 1),
  };
}

/** Writes text whose nearest edge is `gap` from `at`, unless other text is there. */
function write(
  walls: Walls,
  content: string,
  size: number,
  at: Point,
  outwards: Point,
  gap: number,
) {
  const { paper, clutter } = walls;
  const [width, height] = [textWidth(content, size), size * 0.8];
  const reach = gap + (Math.abs(outwards[0]) * width + Math.abs(outwards[1]) * height) / 2;
  const [wanted, y] = plus(at, outwards, reach);
  const x = clamp(wanted, width / 2 + 1, paper.width - width / 2 - 1);
  const place = { left: x - width / 2, top: y - height / 2, width, height };
  const outside = Math.abs(x - wanted) > width || y < height / 2 || y > paper.height - height / 2;
  if (outside || clutter.cost({ ...place, left: place.left - 7, width: width + 14 }) > 0) return "";
  clutter.addText(place);
  return text(content, [x, y + height / 2 - 1, 0], paper, { "font-size": size });
}

function drawAxis(walls: Walls, axis: Axis): { grid: Point[][]; edge: Point[][]; words: string } {
  const { scene, view, screen, far, near } = walls;
  const name = AXIS_NAMES[axis];
  const { corner, outwards } = edgeOf(walls, axis);
  const [from, to] = view.box[axis].map((end) => screen(moved(corner, axis, end))) as [
    Point,
    Point,
  ];
  const span = screenDistance(from, to);
  const step = scene.settings[`${name}Tick`];
  const ticks = ticksOf(view.box[axis], clamp(span / (axis === 2 ? 26 : 30), 2.5, 8), { step });
  const places = ticks.map(({ value }) => screen(moved(corner, axis, value)));
  const grid = ticks.map(({ value }) => {
    const start = moved(far, axis, value);
    const [a, b] = AXES.filter((o) => o !== axis).map((o) => moved(start, o, near[o]));
    return [a ?? start, start, b ?? start].map(screen);
  });
  const edge = [[from, to], ...places.map((at) => [at, plus(at, outwards, 3.5)])];
  if (span < 24) return { grid, edge, words: "" };
  const widest = Math.max(0, ...ticks.map(({ label }) => textWidth(label, TICK_SIZE)));
  const beyond = 10 + Math.abs(outwards[0]) * widest + Math.abs(outwards[1]) * 10;
  const title = withGreek(axisTitle(scene, name) || name);
  const words = [
    write(walls, title, LABEL_SIZE, between(from, to, 0.5), outwards, beyond),
    ...ticks.map(({ label }, i) => write(walls, label, TICK_SIZE, places[i] ?? from, outwards, 6)),
  ];
  return { grid, edge, words: words.join("") };
}

export function drawWalls(
  scene: Scene,
  view: View,
  { stage, projection }: { stage: Stage; projection: Projection },
  paper: Paper,
  clutter: Clutter,
): string {
  if (scene.settings.axes === Axes.None) return "";
  const toward = projection.basis[2];
  const far = perAxis((axis) => view.box[axis][toward[axis] >= 0 ? 0 : 1]);
  const near = perAxis((axis) => view.box[axis][toward[axis] >= 0 ? 1 : 0]);
  const screen = (point: Point) => projection.screen(stage.place(point));
  const axes = AXES.map((axis) =>
    drawAxis({ scene, view, screen, far, near, paper, clutter }, axis),
  );
  const panes = AXES.map((axis) => {
    const [a = far, b = far] = AXES.filter((o) => o !== axis).map((o) => moved(far, o, near[o]));
    return polygonData([far, a, moved(near, axis, far[axis]), b].map(screen));
  });
  const ink = linePaint(INK, paper.medium);
  const faint = { stroke: ink, "stroke-width": 0.8, "stroke-opacity": 0.15 };
  const edges = axes.map(({ edge }, i) => {
    const stroke = linePaint(scene.settings[`${AXIS_NAMES[i as Axis]}Color`] ?? INK, paper.medium);
    return path(linesData(edge), {
      fill: "none",
      stroke,
      "stroke-width": 0.9,
      "stroke-opacity": 0.7,
    });
  });
  return (
    path(panes.join(""), { ...faint, "data-shape": "walls", fill: ink, "fill-opacity": 0.03 }) +
    path(linesData(axes.flatMap(({ grid }) => grid)), { ...faint, fill: "none" }) +
    edges.join("") +
    group({ fill: ink, "text-anchor": "middle" }, axes.map(({ words }) => words).join(""))
  );
}
