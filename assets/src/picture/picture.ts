// A scene with its view and its size: all that the build and the viewer need to draw it.

import { translate } from "../base/messages.ts";
import { type Scene, shapesAt } from "../model/scene.ts";
import { INK, linePaint } from "./color.ts";
import { compacted } from "./compact.ts";
import { clamp, contains, extent, linesOf, perAxis, widened } from "./geometry.ts";
import { fitted } from "./labels.ts";
import { drawPlane } from "./plane/draw.ts";
import {
  frameOf,
  MOST_ASPECT,
  naturalHeight,
  withModestScale,
  withRoomForText,
} from "./plane/frame.ts";
import { prepared } from "./prepare.ts";
import { stageOf } from "./space/camera.ts";
import { paintOrder } from "./space/depth.ts";
import { layersOf } from "./space/draw.ts";
import { modelOf } from "./space/model.ts";
import { drawTiles } from "./space/tiles.ts";
import { type Attributes, element, haloed, type Paper, type Size, text, textWidth } from "./svg.ts";
import { fitView, type View } from "./view.ts";

export interface PictureOptions {
  /** The code that made the scene, from which a text alternative is made when `alt` is absent. */
  code: string;
  lang: string;
  alt?: string;
  /** In inches. */
  width?: number;
  height?: number;
}

export interface Picture {
  scene: Scene;
  view: View;
  size: Size;
  alt: string;
  lang: string;
}

/** In pixels. */
const USUAL_WIDTH = 480;
const FEWEST_PIXELS = 100;
const MOST_PIXELS = 3000;
/** The characters of code that a text alternative quotes. */
const LONGEST_CODE = 200;

function altOf(scene: Scene, view: View, { alt, code, lang }: PictureOptions): string {
  if (alt?.trim()) return alt;
  const characters = [...code.replace(/\s+/g, " ").trim()];
  const short = characters.slice(0, LONGEST_CODE).join("") + (characters[LONGEST_CODE] ? "…" : "");
  const made = translate(lang, view.camera ? "picture.alt3d" : "picture.alt", { code: short });
  return scene.settings.title ? `${scene.settings.title}. ${made}` : made;
}

function sizeOf(scene: Scene, view: View, options: PictureOptions, perInch: number): Size {
  const pixels = (inches?: number) => inches && clamp(inches * perInch, FEWEST_PIXELS, MOST_PIXELS);
  const height = (width: number) =>
    view.camera ? MOST_ASPECT * width : naturalHeight(scene, view, width);
  const tall = pixels(options.height);
  const width = pixels(options.width) || USUAL_WIDTH;
  return { width: Math.round(width), height: Math.round(tall || height(width)) };
}

/** `perInch` is the number of pixels in an inch of the author's width and height. */
export function pictureOf(source: Scene, options: PictureOptions, perInch: number): Picture {
  const scene = prepared(source);
  let view = fitView(scene);
  if (!view.camera) {
    const rough = sizeOf(scene, view, options, perInch);
    view = withRoomForText(scene, withModestScale(scene, view, rough), rough);
  }
  return {
    scene: compacted(scene, view.box),
    view,
    size: sizeOf(scene, view, options, perInch),
    alt: altOf(scene, view, options),
    lang: options.lang,
  };
}

/** What the reader should know is missing from the picture. */
export function notesOf({ scene, view, lang }: Picture): string[] {
  const notes = scene.skipped.map(({ reason, what }) =>
    translate(lang, `picture.${reason}`, { what }),
  );
  if (scene.settings.xRange || scene.settings.yRange || scene.settings.zRange) return notes;
  const shown = perAxis((axis) => widened(view.box[axis], 0.01 * extent(view.box[axis])));
  const count = shapesAt(scene.shapes, 0)
    .flatMap((shape) => (shape.kind === "points" ? linesOf(shape).flat() : []))
    .filter((point) => !contains(shown, point)).length;
  return count > 0 ? [...notes, translate(lang, "picture.outliers", { count })] : notes;
}

/** The title, and the text that is placed in pixels. Neither moves with the view. */
export function drawCaptions(scene: Scene, frame: number, paper: Paper): string {
  const write = (words: string, x: number, y: number, color: number, most: number) => {
    const [content, size] = fitted(words, most, paper.width - 8);
    const half = textWidth(content, size) / 2 + 2;
    const across = Number.isNaN(x) ? paper.width / 2 : clamp(x + half, half, paper.width - half);
    const look = { "font-size": size, fill: linePaint(color, paper.medium) };
    return content && text(content, [across, clamp(y, size, paper.height - 4), 0], paper, look);
  };
  const captions = shapesAt(scene.shapes, frame)
    .filter((shape) => shape.kind === "caption")
    .map(({ label = "", parts, color }) =>
      write(label, parts[0]?.[0] ?? 0, parts[0]?.[1] ?? 0, color, 14),
    );
  const title = write(scene.settings.title ?? "", Number.NaN, 17, INK, 16);
  return haloed(title + captions.join(""), paper, {
    "data-shape": "captions",
    "text-anchor": "middle",
  });
}

/** The content of the picture's `<svg>`, at one frame of its animation. */
export function drawScene(scene: Scene, view: View, paper: Paper, frame = 0): string {
  const shapes = shapesAt(scene.shapes, frame);
  const captions = drawCaptions(scene, frame, paper);
  if (!view.camera)
    return drawPlane(scene, shapes, view, frameOf(scene, view, paper), paper) + captions;
  const layers = layersOf(scene, modelOf(shapes, stageOf(view)), view, view.camera, paper);
  const tiles = drawTiles(paintOrder(layers.tiling), layers.projection);
  return layers.back + tiles + layers.front + captions;
}

export function svgOf(content: string, { width, height }: Size, attributes: Attributes): string {
  const frame = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
  };
  const strokes = { "stroke-linecap": "round", "stroke-linejoin": "round" };
  return element("svg", { ...frame, ...strokes, ...attributes }, content);
}
