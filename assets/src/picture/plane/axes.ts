// Draws the axes of a picture in the plane, with their grid, numbers and titles.

import type { Scene } from "../../model/scene.ts";
import { Axes } from "../../model/scene.ts";
import { INK, linePaint } from "../color.ts";
import { clamp, ORIGIN, type Point } from "../geometry.ts";
import { type Clutter, fitted, LABEL_SIZE } from "../labels.ts";
import { arrowhead } from "../marks.ts";
import { group, haloed, linesData, type Paper, path, text, textWidth, withGreek } from "../svg.ts";
import type { Tick } from "../ticks.ts";
import type { View } from "../view.ts";
import { axisTicks, axisTitle, type Frame, fitsAtTip, TICK_SIZE, toScreen } from "./frame.ts";

const OVERHANG = 10;

interface Layout {
  scene: Scene;
  frame: Frame;
  paper: Paper;
  clutter: Clutter;
  /** Each tick's `value` is its place on the paper. */
  ticks: [Tick[], Tick[]];
  shown: (0 | 1)[];
  /** Where the axes meet: the origin, or a corner of the frame. */
  corner: Point;
  /** Whether each axis passes through zero of the other. */
  through: [boolean, boolean];
  boxed: boolean;
}

/** The place `along` an axis and `across` it. */
const place = (axis: 0 | 1, along: number, across: number): Point =>
  axis === 0 ? [along, across, 0] : [across, along, 0];

const other = (axis: 0 | 1): 0 | 1 => (axis === 0 ? 1 : 0);

function grid({ frame, ticks, shown, paper, boxed }: Layout): string {
  const lines = shown.flatMap((axis) =>
    ticks[axis].map(({ value }) => frame.area[other(axis)].map((end) => place(axis, value, end))),
  );
  const [[left, right], [top, bottom]] = frame.area;
  const rim = [place(0, left, top), place(0, right, top), place(0, right, bottom)];
  const stroke = { fill: "none", stroke: linePaint(INK, paper.medium), "stroke-width": 0.8 };
  return (
    path(linesData(lines), { ...stroke, "data-shape": "grid", "stroke-opacity": 0.13 }) +
    path(boxed ? linesData([rim]) : "", { ...stroke, "stroke-opacity": 0.7 })
  );
}

function axisLine(layout: Layout, axis: 0 | 1): string {
  const { frame, corner, paper, scene } = layout;
  const across = corner[other(axis)];
  const [low, high] = frame.area[axis];
  const pointed = layout.through[axis];
  const reach = pointed ? OVERHANG : 0;
  const tail = place(axis, axis === 0 ? low : high, across);
  const tip = place(axis, axis === 0 ? high + reach : low - reach, across);
  const head = pointed ? arrowhead(tail, tip, 8) : { data: "", neck: tip };
  const outwards = axis === 0 ? 3.5 : -3.5;
  const marks = layout.ticks[axis].map(({ value }) => [
    place(axis, value, across + outwards),
    place(axis, value, pointed ? across - outwards : across),
  ]);
  layout.clutter.addLine([tail, tip]);
  const paint = linePaint(scene.settings[axis === 0 ? "xColor" : "yColor"] ?? INK, paper.medium);
  const strokes = { fill: "none", stroke: paint, "stroke-width": 0.9 };
  return group(
    { "data-shape": "axis", opacity: 0.75 },
    path(linesData([[tail, head.neck], ...marks]), strokes) + path(head.data, { fill: paint }),
  );
}

function numbers(layout: Layout, axis: 0 | 1): string {
  const { corner, paper, clutter, frame } = layout;
  const crossing = layout.through[0] && layout.through[1];
  const inner = [corner[0] > frame.area[0][0] + 1, corner[1] < frame.area[1][1] - 1];
  const written = layout.ticks[axis].map(({ value, label }) => {
    const atOrigin = crossing && label === "0";
    if (!label || (atOrigin && axis === 1)) return "";
    const width = textWidth(label, TICK_SIZE);
    const aside = atOrigin && (inner[0] || inner[1]) ? 8 : 0;
    const x = axis === 0 ? value + width / 2 - aside : corner[0] - 6;
    const right = clamp(x, width + 1, paper.width - 1);
    const baseline = axis === 0 ? corner[1] + 16 : value + 4;
    clutter.addText({ left: right - width, top: baseline - 10, width, height: 11 });
    return text(label, [axis === 0 ? right - width / 2 : right, baseline, 0], paper);
  });
  const anchor = axis === 0 ? "middle" : "end";
  return group({ "data-shape": `${"xy"[axis]}-ticks`, "text-anchor": anchor }, written.join(""));
}

function titles({ scene, frame, corner, paper }: Layout): string {
  const [[left, right], [top, bottom]] = frame.area;
  const title = (name: "x" | "y", x: number, y: number) => {
    const [content, size] = fitted(withGreek(axisTitle(scene, name)), LABEL_SIZE, paper.width - 4);
    const half = textWidth(content, size) / 2 + 2;
    const at: Point = [clamp(x, half, paper.width - half), y, 0];
    return content && text(content, at, paper, { "font-size": size, "text-anchor": "middle" });
  };
  const across = fitsAtTip(axisTitle(scene, "x"))
    ? title("x", right + OVERHANG + 7, corner[1] + 4)
    : title("x", (left + right) / 2, bottom + (scene.settings.axes === Axes.OnlyY ? 20 : 35));
  return across + title("y", corner[0], top - OVERHANG - 6);
}

/** `dense` says that the scene covers its area, so that numbers must stand outside it. */
export function drawAxes(
  scene: Scene,
  view: View,
  frame: Frame,
  { paper, clutter, dense }: { paper: Paper; clutter: Clutter; dense: boolean },
): { grid: string; lines: string; numbers: string } {
  const { axes: style = Axes.ThroughOrigin, xLog, yLog } = scene.settings;
  if (style === Axes.None) return { grid: "", lines: "", numbers: "" };
  const screen = toScreen(frame);
  const boxed =
    style === Axes.Frame || (style === Axes.ThroughOrigin && (dense || !!xLog || !!yLog));
  const hasZero = (axis: 0 | 1) =>
    style === Axes.ThroughOrigin &&
    !boxed &&
    frame.box[axis][0] <= 1e-12 &&
    frame.box[axis][1] >= 0;
  const [x, y] = screen(ORIGIN);
  const onSheet = (ticks: Tick[], axis: 0 | 1) =>
    ticks.map(({ value, label }) => ({ value: screen([value, value, 0])[axis], label }));
  const [across, up] = axisTicks(scene, view, frame);
  const layout: Layout = {
    scene,
    frame,
    paper,
    clutter,
    boxed,
    ticks: [onSheet(across, 0), onSheet(up, 1)],
    shown: style === Axes.OnlyY ? [1] : style === Axes.OnlyX ? [0] : [0, 1],
    corner: [hasZero(0) ? x : frame.area[0][0], hasZero(1) ? y : frame.area[1][1], 0],
    through: [hasZero(1), hasZero(0)],
  };
  const written = layout.shown.map((axis) => numbers(layout, axis)).join("") + titles(layout);
  return {
    grid: grid(layout),
    lines: layout.shown.map((axis) => axisLine(layout, axis)).join(""),
    numbers: haloed(written, paper, { "font-size": TICK_SIZE, fill: linePaint(INK, paper.medium) }),
  };
}
