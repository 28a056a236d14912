// Lets readers explore the pictures of a page. None of this needs the engine.

import type { Scene } from "../model/scene.ts";
import { type PictureOptions, pictureHtml, SCREEN_PIXELS_PER_INCH } from "../picture/index.ts";
import { pictureOf } from "../picture/picture.ts";
import { Viewer } from "./viewer.ts";

const PICTURE = ".castex-picture[data-picture]";

const viewers = new WeakMap<Element, Viewer>();

function viewerOf(element: HTMLElement): Viewer {
  const viewer = viewers.get(element) ?? new Viewer(element);
  viewers.set(element, viewer);
  return viewer;
}

const viewersIn = (root: ParentNode): Viewer[] =>
  [...root.querySelectorAll<HTMLElement>(PICTURE)].map(viewerOf);

export function attachViewers(root: ParentNode, signal: AbortSignal): void {
  viewersIn(root);
  // Resetting a cell puts the built picture back.
  const isPicture = (node: Node) => node instanceof HTMLElement && node.matches(PICTURE);
  const watcher = new MutationObserver((changes) => {
    if (changes.some((change) => [...change.addedNodes].some(isPicture))) viewersIn(root);
  });
  watcher.observe(root, { childList: true, subtree: true });
  signal.addEventListener("abort", () => watcher.disconnect());
  addEventListener(
    "beforeprint",
    () => {
      for (const viewer of viewersIn(root)) viewer.drawForPaper();
    },
    { signal },
  );
  addEventListener(
    "afterprint",
    () => {
      for (const viewer of viewersIn(root)) viewer.fit();
    },
    { signal },
  );
}

/** Replaces the picture in `output`, or adds one. With `keepView`, the view stays as it is. */
export function showPicture(
  output: HTMLElement,
  scene: Scene,
  options: PictureOptions,
  keepView: boolean,
): void {
  const shown = output.querySelector<HTMLElement>(".castex-picture");
  // A slider may pass a value at which nothing can be drawn. The axes then stay.
  if (shown?.matches(PICTURE) && (keepView || scene.shapes.length > 0)) {
    viewerOf(shown).show(pictureOf(scene, options, SCREEN_PIXELS_PER_INCH), keepView);
    return;
  }
  if (shown) shown.outerHTML = pictureHtml(scene, options);
  else output.insertAdjacentHTML("beforeend", pictureHtml(scene, options));
  for (const viewer of viewersIn(output)) viewer.fit();
}
