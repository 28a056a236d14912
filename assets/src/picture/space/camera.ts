// The view's box is scaled to the stage, where its longest side runs from -1 to 1. The camera
// looks at the stage from far away, so parallel lines stay parallel, as in a textbook.

import type { Scene } from "../../model/scene.ts";
import { Axes } from "../../model/scene.ts";
import {
  type Box,
  boxOf,
  cornersOf,
  cross,
  dot,
  extent,
  middle,
  type Point,
  perAxis,
} from "../geometry.ts";
import { TITLE_HEIGHT } from "../plane/frame.ts";
import type { Size } from "../svg.ts";
import { type Camera, cameraAt, directionOf, type View } from "../view.ts";

export interface Stage {
  box: Box;
  /** Stage units for one unit of each axis. */
  scale: Point;
  place: (point: Point) => Point;
}

export interface Projection {
  /** The directions on the stage that are rightwards, upwards and towards the reader. */
  basis: [Point, Point, Point];
  centre: [x: number, y: number];
  /** Pixels for one stage unit. */
  scale: number;
  screen: (point: Point) => Point;
}

export function stageOf({ box, equal }: View): Stage {
  const longest = Math.max(...box.map(extent));
  const scale = perAxis(
    (axis) => (axis === 2 && !equal ? 1.4 : 2) / (equal ? longest : extent(box[axis])),
  );
  const [x, y, z] = perAxis((axis) => middle(box[axis]));
  const half = perAxis((axis) => (scale[axis] * extent(box[axis])) / 2);
  return {
    box: perAxis((axis) => [-half[axis], half[axis]]),
    scale,
    place: (p) => [(p[0] - x) * scale[0], (p[1] - y) * scale[1], (p[2] - z) * scale[2]],
  };
}

function basisOf(camera: Camera): [Point, Point, Point] {
  const toward = directionOf(camera);
  const right: Point = [-Math.sin(camera.azimuth), Math.cos(camera.azimuth), 0];
  return [right, cross(toward, right), toward];
}

/** The scale fits the box as the camera first saw it, so that turning does not resize it. */
export function projectionOf(scene: Scene, stage: Stage, camera: Camera, size: Size): Projection {
  const top = scene.settings.title ? TITLE_HEIGHT : 0;
  const [side, below] = scene.settings.axes === Axes.None ? [16, 10] : [50, 34];
  const home = basisOf(cameraAt(camera.home));
  const seen = boxOf(cornersOf(stage.box).map((corner) => perAxis((a) => dot(corner, home[a]))));
  const fit = Math.min(
    (size.width - 2 * side) / extent(seen[0]),
    (size.height - top - below - 10) / extent(seen[1]),
  );
  const scale = Math.max(fit, 5) * camera.zoom;
  const [x, y] = [size.width / 2, (top + 10 + size.height - below) / 2];
  const basis = basisOf(camera);
  const [right, up, toward] = basis;
  return {
    basis,
    centre: [x, y],
    scale,
    screen: (p) => [x + scale * dot(p, right), y - scale * dot(p, up), scale * dot(p, toward)],
  };
}
