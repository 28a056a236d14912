// Draws a scene for a page or for a file. The build and the browser run this same code.

import { escapeHtml, span, tag } from "../base/html.ts";
import type { Scene } from "../model/scene.ts";
import {
  drawScene,
  notesOf,
  type Picture,
  type PictureOptions,
  pictureOf,
  svgOf,
} from "./picture.ts";
import { element, escapeText, type Paper } from "./svg.ts";

export type { PictureOptions };

/** A picture for a document without scripts or styles. */
export interface PictureFile {
  svg: string;
  alt: string;
  /** What could not be drawn, to print under the picture. */
  notes: string[];
  /** In inches. */
  width: number;
  height: number;
}

export const SCREEN_PIXELS_PER_INCH = 96;
/** At this scale a label is a little smaller than 10 pt text, and the usual width fits any page. */
const PAPER_PIXELS_PER_INCH = 112;

export function notesHtml(picture: Picture): string {
  return notesOf(picture)
    .map((note) => span("castex-picture-note", escapeHtml(note)))
    .join("");
}

/** Without a single shape, the notes stand alone. */
export const isBlank = (picture: Picture): boolean => picture.scene.shapes.length === 0;

export function pictureHtml(scene: Scene, options: PictureOptions): string {
  const picture = pictureOf(scene, options, SCREEN_PIXELS_PER_INCH);
  if (isBlank(picture)) return span("castex-picture", notesHtml(picture));
  const paper: Paper = { ...picture.size, medium: "page" };
  const svg = svgOf(drawScene(picture.scene, picture.view, paper), paper, {
    role: "img",
    "aria-label": picture.alt,
  });
  return tag(
    "span",
    {
      class: "castex-picture",
      style: `--castex-width:${paper.width}px`,
      "data-picture": JSON.stringify(picture),
    },
    span("castex-stage", svg),
    notesHtml(picture),
  );
}

/** An SVG document on white paper. */
export function fileSvg(picture: Picture, mathFont: boolean, frame = 0): string {
  const paper: Paper = { ...picture.size, medium: "file", mathFont };
  const content =
    element("title", {}, escapeText(picture.alt)) +
    element("rect", { ...picture.size, fill: "#ffffff" }) +
    drawScene(picture.scene, picture.view, paper, frame);
  return svgOf(content, paper, { "font-family": "serif" });
}

export function pictureFile(scene: Scene, options: PictureOptions): PictureFile {
  const picture = pictureOf(scene, options, PAPER_PIXELS_PER_INCH);
  if (isBlank(picture)) picture.size = { width: 1, height: 1 };
  return {
    svg: isBlank(picture) ? svgOf("", picture.size, {}) : fileSvg(picture, true),
    alt: picture.alt,
    notes: notesOf(picture),
    width: picture.size.width / PAPER_PIXELS_PER_INCH,
    height: picture.size.height / PAPER_PIXELS_PER_INCH,
  };
}
