// The coordinates under the pointer. They snap to a point or a curve that is near.

import { make, setAttribute, setText } from "../browser/dom.ts";
import type { Settings, Shape } from "../model/scene.ts";
import {
  arcPoints,
  between,
  clamp,
  contains,
  dot,
  extent,
  linesOf,
  minus,
  type Point,
  screenDistance,
} from "../picture/geometry.ts";
import { type Frame, fromScreen, toScreen } from "../picture/plane/frame.ts";
import { formatNumber } from "../picture/ticks.ts";

export interface Reading {
  /** In the picture's pixels. */
  at: Point;
  text: string;
}

/** In pixels. */
const POINT_REACH = 12;
const CURVE_REACH = 8;

function nearest(places: Point[], at: Point, reach: number): Point | undefined {
  const near = places.filter((place) => screenDistance(place, at) <= reach);
  return near.sort((a, b) => screenDistance(a, at) - screenDistance(b, at))[0];
}

function footOn(a: Point, b: Point, at: Point): Point {
  const step = minus(b, a);
  return between(a, b, clamp(dot(minus(at, a), step) / (dot(step, step) || 1), 0, 1));
}

function strokesOf(shape: Shape): Point[][] {
  if (shape.kind === "arc") return shape.parts.map((arc) => arcPoints(arc, 720));
  return ["graph", "curve", "path"].includes(shape.kind) && !shape.fill ? linesOf(shape) : [];
}

export function readingAt(
  pointer: Point,
  shapes: Shape[],
  settings: Settings,
  frame: Frame,
): Reading | undefined {
  if (!contains(frame.area, pointer)) return undefined;
  const screen = toScreen(frame);
  const points = shapes.flatMap((shape) => (shape.kind === "points" ? linesOf(shape).flat() : []));
  const point = nearest(points.map(screen), pointer, POINT_REACH);
  const feet = shapes.flatMap(strokesOf).flatMap((line) => {
    const places = line.map(screen);
    return places.map((place, i) => footOn(places[i - 1] ?? place, place, pointer));
  });
  const at = point ?? nearest(feet, pointer, CURVE_REACH) ?? pointer;
  const place = fromScreen(frame, at);
  const coordinate = (axis: 0 | 1, log?: number) => {
    const step = extent(frame.box[axis]) / extent(frame.area[axis]) / (point ? 10 : 1);
    const value = log ? 10 ** place[axis] : place[axis];
    return formatNumber(value, log ? value * step : step);
  };
  return { at, text: `(${coordinate(0, settings.xLog)}, ${coordinate(1, settings.yLog)})` };
}

export class Readout {
  private readonly words = make("span", { class: "castex-readout", role: "status" });
  private readonly pin = make("span", { class: "castex-pin", hidden: true });

  constructor(picture: HTMLElement) {
    picture.append(this.pin, this.words);
  }

  show(reading: Reading | undefined): void {
    this.say(reading?.text ?? "");
    setAttribute(this.pin, "hidden", !reading);
    if (reading) this.pin.style.transform = `translate(${reading.at[0]}px, ${reading.at[1]}px)`;
  }

  say(text: string): void {
    setText(this.words, text);
  }
}
