// Draws a scene in space, as the layers behind its facets and in front of them.

import type { Scene } from "../../model/scene.ts";
import { Clutter, drawLabels } from "../labels.ts";
import { type Paper, screenBox } from "../svg.ts";
import type { Camera, View } from "../view.ts";
import { type Projection, projectionOf, stageOf } from "./camera.ts";
import { type Tiling, tilingOf } from "./depth.ts";
import type { Model } from "./model.ts";
import { drawWalls } from "./walls.ts";
import { drawWire, type Overlay } from "./wires.ts";

/** The SVG that goes behind the facets and in front of them. Those are SVG or WebGL. */
export interface Layers {
  back: string;
  front: string;
  projection: Projection;
  tiling: Tiling;
}

export function layersOf(
  scene: Scene,
  model: Model,
  view: View,
  camera: Camera,
  paper: Paper,
): Layers {
  const stage = stageOf(view);
  const projection = projectionOf(scene, stage, camera, paper);
  const area = screenBox(0, 0, paper.width, paper.height);
  const tiling = tilingOf(model.facets, projection, area);
  const clutter = new Clutter(paper);
  const back = drawWalls(scene, view, { stage, projection }, paper, clutter);
  const overlay: Overlay = { paper, area, tiling, clutter, labels: [] };
  const wires = [false, true].flatMap((points) =>
    model.wires
      .filter(({ shape }) => (shape.kind === "points") === points)
      .map((wire) => ({ ...wire, lines: wire.lines.map((line) => line.map(projection.screen)) }))
      .map((wire) => drawWire(wire, overlay)),
  );
  const front = wires.join("") + drawLabels(overlay.labels, paper, clutter);
  return { back, front, projection, tiling };
}
