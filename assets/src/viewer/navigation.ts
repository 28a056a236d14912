// How the reader's movements change a view.

import type { Range } from "../model/scene.ts";
import { type Box, extent, middle, type Point } from "../picture/geometry.ts";
import { type Frame, fromScreen } from "../picture/plane/frame.ts";
import { turned, type View } from "../picture/view.ts";

const RADIANS_PER_PIXEL = 0.01;
/** A scene is stored with no more digits than this zoom can show. */
const MOST_ZOOM = 500;
const PLANE = [0, 1] as const;

function withRanges(view: View, change: (range: Range, axis: 0 | 1) => Range): View {
  return { ...view, box: [change(view.box[0], 0), change(view.box[1], 1), view.box[2]] };
}

/** The picture follows a pointer that moves by so many pixels. */
export function dragged(view: View, frame: Frame, dx: number, dy: number): View {
  if (view.camera) {
    return {
      ...view,
      camera: turned(view.camera, -dx * RADIANS_PER_PIXEL, dy * RADIANS_PER_PIXEL),
    };
  }
  return withRanges(view, ([low, high], axis) => {
    const shift = ((axis === 0 ? -dx : dy) * extent(frame.box[axis])) / extent(frame.area[axis]);
    return [low + shift, high + shift];
  });
}

/** In the plane, what is under `at` stays there. */
export function zoomed(view: View, home: View, frame: Frame, factor: number, at: Point): View {
  if (view.camera) return { ...view, camera: turned(view.camera, 0, 0, factor) };
  const zoom = (extent(home.box[0]) * factor) / extent(view.box[0]);
  const indistinct = PLANE.some((a) => extent(view.box[a]) < 1e-11 * Math.abs(middle(view.box[a])));
  if (factor > 1 ? zoom > MOST_ZOOM || indistinct : zoom < 1 / MOST_ZOOM) return view;
  const fixed = fromScreen(frame, at);
  return withRanges(view, ([low, high], axis) => [
    fixed[axis] + (low - fixed[axis]) / factor,
    fixed[axis] + (high - fixed[axis]) / factor,
  ]);
}

/** Whether the view shows any of the content. */
export function sees({ box }: View, content: Box): boolean {
  return PLANE.every(
    (axis) => content[axis][0] <= box[axis][1] && content[axis][1] >= box[axis][0],
  );
}
