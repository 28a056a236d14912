import { type PictureOptions, pictureHtml } from "../picture/index.ts";
import type { Scene } from "../picture/scene.ts";

export function attachViewers(_root: ParentNode): void {}

export function showPicture(
  output: HTMLElement,
  scene: Scene,
  options: PictureOptions,
  _hold: boolean,
): void {
  const html = pictureHtml(scene, options);
  const shown = output.querySelector(".castex-picture");
  if (shown) shown.outerHTML = html;
  else output.insertAdjacentHTML("beforeend", html);
}
