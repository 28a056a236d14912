// Draws a scene in the plane: its axes, shapes and labels.

import { Axes, isTiled, type Scene, type Shape } from "../../model/scene.ts";
import { extent, widened } from "../geometry.ts";
import { Clutter, drawLabels } from "../labels.ts";
import type { Paper } from "../svg.ts";
import type { View } from "../view.ts";
import { drawAxes } from "./axes.ts";
import { type Frame, toScreen } from "./frame.ts";
import { drawShape, type Pen } from "./shapes.ts";

/** Fields and density plots leave no room for numbers between them. */
function isDense(shapes: Shape[]): boolean {
  return (
    isTiled(shapes) || shapes.some((shape) => shape.kind === "field" || shape.kind === "pixels")
  );
}

export function drawPlane(
  scene: Scene,
  shapes: Shape[],
  view: View,
  frame: Frame,
  paper: Paper,
): string {
  const { area, box } = frame;
  const clutter = new Clutter(paper);
  const axes = drawAxes(scene, view, frame, { paper, clutter, dense: isDense(shapes) });
  const pen: Pen = {
    paper,
    // The slack keeps what lies exactly on the edge.
    area: [widened(area[0], 0.05), widened(area[1], 0.05), area[2]],
    screen: toScreen(frame),
    scale: [extent(area[0]) / extent(box[0]), extent(area[1]) / extent(box[1])],
    bare: scene.settings.axes === Axes.None,
    trace: shapes.flatMap((shape) => (shape.kind === "line" ? shape.parts : [])).length > 12,
    points: shapes
      .flatMap((shape) => (shape.kind === "points" ? shape.parts : []))
      .reduce((count, part) => count + part.length / 2, 0),
    labels: [],
    clutter: shapes.some((shape) => shape.label) ? clutter : undefined,
  };
  const drawn = (points: boolean) =>
    shapes
      .filter((shape) => (shape.kind === "points") === points)
      .map((shape) => drawShape(shape, pen))
      .join("");
  const content = drawn(false) + axes.numbers + drawn(true);
  return axes.grid + axes.lines + content + drawLabels(pen.labels, paper, clutter);
}
