import type { Scene } from "./scene.ts";

export interface PictureOptions {
  /** The code that made the scene, from which a text alternative is made when `alt` is absent. */
  code: string;
  lang: string;
  alt?: string;
  /** In inches. */
  width?: number;
  height?: number;
}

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

export function pictureHtml(scene: Scene, options: PictureOptions): string {
  return `<span class="castex-picture">${pictureFile(scene, options).svg}</span>`;
}

export function pictureFile(_scene: Scene, options: PictureOptions): PictureFile {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300" viewBox="0 0 400 300">' +
    '<path d="M1 1H399V299H1Z" fill="none" stroke="gray"/></svg>';
  return { svg, alt: options.alt ?? options.code, notes: [], width: 4, height: 3 };
}
