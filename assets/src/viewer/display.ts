// Puts a picture on its stage: as one SVG, or as a WebGL image between two.

import { make } from "../browser/dom.ts";
import { frameCount, shapesAt } from "../model/scene.ts";
import { drawCaptions, drawScene, type Picture, svgOf } from "../picture/picture.ts";
import { stageOf } from "../picture/space/camera.ts";
import { layersOf } from "../picture/space/draw.ts";
import { type Model, modelOf } from "../picture/space/model.ts";
import type { Paper, Size } from "../picture/svg.ts";
import type { View } from "../picture/view.ts";
import { paintWithWebGl } from "./webgl.ts";

export interface Showing {
  picture: Picture;
  view: View;
  frame: number;
  size: Size;
  /** Use WebGL for a picture in space, if the browser has it. */
  live: boolean;
}

export class Display {
  /** It stays for good, because a touch is lost when the element under it goes. */
  private readonly svg: SVGSVGElement;
  private readonly canvas = make("canvas");
  private readonly front = make("span", { "aria-hidden": "true" });
  private modelled?: { key: unknown[]; model: Model };

  constructor(private readonly stage: HTMLElement) {
    this.svg = stage.querySelector("svg") as SVGSVGElement;
  }

  /** The width for which the picture was last laid out. */
  get width(): number {
    return this.svg.viewBox.baseVal.width;
  }

  draw(showing: Showing): void {
    const { picture, view, frame, size } = showing;
    const paper: Paper = { ...size, medium: "page" };
    const attributes = {
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      "aria-label": picture.alt,
    };
    for (const [name, value] of Object.entries(attributes))
      this.svg.setAttribute(name, String(value));
    if (showing.live && this.drawLive(showing, paper)) return;
    this.svg.innerHTML = drawScene(picture.scene, view, paper, frame);
    this.canvas.remove();
    this.front.remove();
  }

  private drawLive(showing: Showing, paper: Paper): boolean {
    const { picture, view, frame } = showing;
    if (!view.camera) return false;
    const layers = layersOf(picture.scene, this.model(showing), view, view.camera, paper);
    if (!paintWithWebGl(layers, paper, this.canvas)) return false;
    this.svg.innerHTML = layers.back;
    this.front.innerHTML = svgOf(
      layers.front + drawCaptions(picture.scene, frame, paper),
      paper,
      {},
    );
    if (!this.canvas.isConnected) this.stage.append(this.canvas, this.front);
    return true;
  }

  private model({ picture: { scene }, view, frame }: Showing): Model {
    const key = [scene, view.box, frameCount(scene) > 1 && frame];
    if (!this.modelled?.key.every((part, i) => part === key[i])) {
      this.modelled = { key, model: modelOf(shapesAt(scene.shapes, frame), stageOf(view)) };
    }
    return this.modelled.model;
  }
}
