// Lays a picture out: the margins, the plotting area, and the map from the plane's units to pixels.

import { Axes, type Range, type Scene, shapesAt } from "../../model/scene.ts";
import { type Box, clamp, extent, type Point, widened } from "../geometry.ts";
import { type Size, screenBox, textWidth } from "../svg.ts";
import { type Tick, ticksOf } from "../ticks.ts";
import { chosenRange, type View } from "../view.ts";

/** In pixels. */
export const TICK_SIZE = 12;
export const TITLE_HEIGHT = 24;
const TICK_GAP_X = 38;
const TICK_GAP_Y = 30;
const MOST_CANVAS_ZOOM = 3.5;
/** Heights, as shares of the width. A picture with only an x axis is low. */
const USUAL_ASPECT = 0.68;
const LOW_ASPECT = 0.45;
const LEAST_ASPECT = 0.4;
export const MOST_ASPECT = 0.8;

export interface Frame {
  /** The plotting area, in pixels. */
  area: Box;
  /** What it shows. With equal units, that may be more than the view asks for. */
  box: Box;
}

export function axisTitle(scene: Scene, name: "x" | "y" | "z"): string {
  const [title, unit] = [scene.settings[`${name}Name`], scene.settings[`${name}Unit`]];
  return title && unit ? `${title} (${unit})` : (title ?? unit ?? "");
}

/** A longer title gets a row of its own, under the axis. */
export const fitsAtTip = (title: string): boolean => title.length <= 1;

export function axisTicks(scene: Scene, view: View, frame: Frame): [Tick[], Tick[]] {
  const { xTick, yTick, xLog, yLog } = scene.settings;
  const [width, height] = [extent(frame.area[0]), extent(frame.area[1])];
  const across = (room: number) =>
    ticksOf(frame.box[0], width / room, { step: xTick, log: !!xLog, pi: view.pi });
  let room = TICK_GAP_X;
  const widest = (ticks: Tick[]) => Math.max(...ticks.map((t) => textWidth(t.label, TICK_SIZE)));
  if (widest(across(room)) > room - 10) room = widest(across(room)) + 14;
  const up = ticksOf(frame.box[1], height / (view.equal ? room : TICK_GAP_Y), {
    step: yTick,
    log: !!yLog,
  });
  return [across(room), up];
}

/** Left, top, right and bottom. */
function marginsOf(scene: Scene, view: View, size: Size): [number, number, number, number] {
  const { axes = Axes.ThroughOrigin, title } = scene.settings;
  const top = title ? TITLE_HEIGHT : 0;
  if (axes === Axes.None) return [6, top + 6, 6, 6];
  const rough = { area: screenBox(0, 0, size.width - 50, size.height - 40), box: view.box };
  const numbers = axisTicks(scene, view, rough)[1].map((tick) => textWidth(tick.label, TICK_SIZE));
  const left = axes === Axes.OnlyX ? 20 : Math.max(22, ...numbers) + 10;
  const below = fitsAtTip(axisTitle(scene, "x")) ? 0 : 18;
  return [
    left,
    top + (axisTitle(scene, "y") ? 30 : 14),
    24,
    (axes === Axes.OnlyY ? 8 : 22) + below,
  ];
}

export function frameOf(scene: Scene, view: View, size: Size): Frame {
  const [left, top, right, bottom] = marginsOf(scene, view, size);
  const area = screenBox(
    left,
    top,
    Math.max(left + 10, size.width - right),
    Math.max(top + 10, size.height - bottom),
  );
  const box: Box = [...view.box];
  if (!view.equal) return { area, box };
  const scale = Math.min(extent(area[0]) / extent(box[0]), extent(area[1]) / extent(box[1]));
  for (const axis of [0, 1] as const) {
    const spare = extent(area[axis]) - scale * extent(box[axis]);
    // The author's range is kept, unless that would leave only a sliver.
    const kept = chosenRange(scene, axis) && spare < 0.7 * extent(area[axis]);
    if (kept) area[axis] = widened(area[axis], -spare / 2);
    else box[axis] = widened(box[axis], spare / scale / 2);
  }
  return { area, box };
}

export function toScreen({ area, box }: Frame): (point: Point) => Point {
  const [left, bottom, x, y] = [area[0][0], area[1][1], box[0][0], box[1][0]];
  const [across, up] = [extent(area[0]) / extent(box[0]), extent(area[1]) / extent(box[1])];
  return (point) => [left + (point[0] - x) * across, bottom - (point[1] - y) * up, 0];
}

export function fromScreen({ area, box }: Frame, [x, y]: Point): Point {
  return [
    box[0][0] + ((x - area[0][0]) / extent(area[0])) * extent(box[0]),
    box[1][0] + ((area[1][1] - y) / extent(area[1])) * extent(box[1]),
    0,
  ];
}

/** The height that suits a picture of this width. */
export function naturalHeight(scene: Scene, view: View, width: number): number {
  if (!view.equal) return (scene.settings.axes === Axes.OnlyX ? LOW_ASPECT : USUAL_ASPECT) * width;
  const [left, top, right, bottom] = marginsOf(scene, view, { width, height: 0.7 * width });
  const height = ((width - left - right) * extent(view.box[1])) / extent(view.box[0]);
  return clamp(height + top + bottom, LEAST_ASPECT * width, MOST_ASPECT * width);
}

/** Widens the view until free-standing text, such as that around a pie chart, fits in it. */
export function withRoomForText(scene: Scene, view: View, size: Size): View {
  const texts = shapesAt(scene.shapes, "all").filter((s) => s.kind === "text" && s.label);
  let roomy = view;
  for (let round = 0; round < 3 && texts.length > 0; round++) {
    const frame = frameOf(scene, roomy, size);
    const pixel = (axis: 0 | 1) => extent(frame.box[axis]) / extent(frame.area[axis]);
    const box: Box = [...view.box];
    for (const { parts, label = "", quadrant = 0, size: height } of texts) {
      const [x = 0, y = 0] = parts[0] ?? [];
      const usual = Math.min(textWidth(label, 14) + 6, 0.36 * size.width);
      const width = height ? textWidth(label, height) : usual * pixel(0);
      box[0] = reaching(box[0], x + (quadrant === 4 ? 0 : quadrant % 3 ? -width : width));
      box[1] = reaching(box[1], y + (height ?? 18 * pixel(1)) * (quadrant % 4 < 2 ? 1 : -1));
    }
    roomy = {
      ...view,
      box: [chosenRange(scene, 0) ?? box[0], chosenRange(scene, 1) ?? box[1], box[2]],
    };
  }
  return roomy;
}

const reaching = (range: Range, to: number): Range => [
  Math.min(range[0], to),
  Math.max(range[1], to),
];

/** A small drawing by the turtle, or a single pixel, is not blown up to fill the paper. */
export function withModestScale(scene: Scene, view: View, size: Size): View {
  if (!scene.settings.canvas) return view;
  const image = scene.shapes.some((shape) => shape.kind === "pixels");
  const least = (axis: 0 | 1, pixels: number): Range => {
    const range = widened(view.content[axis], image ? 0 : 8 + 0.03 * extent(view.content[axis]));
    const missing = Math.max(0, pixels / MOST_CANVAS_ZOOM - extent(range));
    return chosenRange(scene, axis) ?? widened(range, missing / 2);
  };
  return { ...view, box: [least(0, size.width), least(1, LEAST_ASPECT * size.width), view.box[2]] };
}
