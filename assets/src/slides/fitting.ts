// Makes a slide fit the window or the sheet. The style sheet sizes the text by the window. A full slide
// gets smaller text, the same on all its steps, but only down to a size that can still be read: beyond
// that it scrolls.

import type { Deck } from "./deck.ts";
import { CONTROLS } from "./gestures.ts";

const root = document.documentElement;
const SMALLEST_SHARE = 0.62;
const SMALLEST_PIXELS = 14;
const SMALLEST_SHARE_ON_PAPER = 0.3;
const SHRINKING = 0.96;
/** The size of text beside which the picture of a cell has its own size. */
const PIXELS_OF_PAGE_TEXT = 22;
/** How many pixels of a picture, at its natural size, go to one em of a beamer frame. */
const PIXELS_PER_EM = 13.3;

/** Gives the largest share of the usual size, from `share` down to `least`, at which it fits. */
function shrink(element: HTMLElement, share: number, least: number, fits: () => boolean): number {
  for (let tried = share; ; tried = Math.max(least, tried * SHRINKING)) {
    element.style.setProperty("--slide-fit", String(tried));
    if (tried <= least || fits()) return tried;
  }
}

function fitWindow({ current, place }: Deck): void {
  // Measuring moves cells from step to step, which would take the focus out of them.
  if (!current || document.activeElement?.closest(CONTROLS)) return;
  root.style.setProperty("--slide-fit", "1");
  root.style.removeProperty("--slide-zoom");
  // An upright phone is for scrolling.
  if (innerHeight > innerWidth) return;
  const usual = Number.parseFloat(getComputedStyle(root).fontSize);
  const least = Math.min(1, Math.max(SMALLEST_SHARE, SMALLEST_PIXELS / usual));
  root.style.setProperty("--slide-zoom", String(usual / PIXELS_OF_PAGE_TEXT));
  let share = 1;
  for (let step = 0; step < current.stepCount; step++) {
    const boxes = [...current.showStep(step).querySelectorAll("math[display=block], table, pre")];
    const fits = () =>
      current.root.offsetHeight <= innerHeight + 1 &&
      boxes.every((box) => box.closest(CONTROLS) || box.scrollWidth <= box.clientWidth + 2);
    share = shrink(root, share, least, fits);
  }
  current.showStep(place.step);
}

function fitSheets({ slides }: Deck): void {
  root.classList.replace("slides-playing", "slides-printing");
  for (const slide of slides) {
    slide.showWhole();
    const sheet = Number.parseFloat(getComputedStyle(slide.root).minHeight);
    shrink(slide.root, 1, SMALLEST_SHARE_ON_PAPER, () => slide.root.offsetHeight <= sheet + 1);
  }
}

/** A picture that the author gave no width grows and shrinks with the text, as all others do. */
function sizeByText(image: HTMLImageElement): void {
  const { style, naturalWidth } = image;
  if (style.width || image.hasAttribute("width") || !naturalWidth || image.closest(CONTROLS))
    return;
  if (style.maxHeight) {
    style.width = `calc(${style.maxHeight} * ${naturalWidth / image.naturalHeight})`;
    return;
  }
  const scale = Number(style.getPropertyValue("zoom")) || 1;
  style.removeProperty("zoom");
  style.width = `${(scale * naturalWidth) / PIXELS_PER_EM}em`;
}

export function attachFitting(deck: Deck): void {
  const fit = (): void => {
    if (root.classList.contains("slides-playing")) fitWindow(deck);
  };
  const fitWithPictures = (): void => {
    for (const image of document.querySelectorAll<HTMLImageElement>(".slide img"))
      sizeByText(image);
    fit();
  };
  deck.onChange((isNewSlide) => isNewSlide && fit());
  addEventListener("resize", fit);
  addEventListener("load", fitWithPictures);
  document.fonts.addEventListener("loadingdone", fit);
  addEventListener("beforeprint", () => fitSheets(deck));
  addEventListener("afterprint", () => {
    root.classList.replace("slides-printing", "slides-playing");
    deck.go(deck.place);
  });
}
