// Keys and swipes that turn the slide. Those that start in something with a use for them never do.

import { toggleFullScreen } from "./bar.ts";
import type { Deck } from "./deck.ts";

export const CONTROLS = `input, textarea, select, video, audio, dialog, [contenteditable],
  .castex-cell, .castex-exercise, .castex-picture, .castex-dock`;
/** In pixels. */
const SHORTEST_SWIPE = 50;

function scrollsSideways(target: Element): boolean {
  for (let box: Element | null = target; box; box = box.parentElement) {
    const canScroll = /auto|scroll/.test(getComputedStyle(box).overflowX);
    if (canScroll && box.scrollWidth > box.clientWidth + 1) return true;
  }
  return false;
}

function actionOf({ key, shiftKey }: KeyboardEvent, target: Element, deck: Deck) {
  const isTall = document.documentElement.scrollHeight > innerHeight + 1;
  const [forward, back] = [() => deck.turn(1), () => deck.turn(-1)];
  // A presenter's remote has only these keys, so they also bring the rest of a tall slide.
  const readOn = () => deck.scrollOn() || forward();
  switch (key) {
    case "ArrowRight":
    case "ArrowLeft": {
      if (scrollsSideways(target)) return undefined;
      if (!shiftKey) return key === "ArrowRight" ? forward : back;
      return () => deck.go({ slide: deck.place.slide + (key === "ArrowRight" ? 1 : -1), step: 0 });
    }
    case "ArrowDown":
      return isTall ? undefined : forward;
    case "ArrowUp":
      return isTall ? undefined : back;
    case " ":
      return target.closest("button, summary") ? undefined : shiftKey ? back : readOn;
    case "PageDown":
      return readOn;
    case "PageUp":
      return back;
    case "Home":
      return () => deck.go({ slide: 0, step: 0 });
    case "End":
      return () => deck.go({ slide: deck.slides.length, step: Number.POSITIVE_INFINITY });
    case "f":
    case "F":
      return toggleFullScreen;
    default:
      return undefined;
  }
}

export function attachKeys(deck: Deck): void {
  addEventListener("keydown", (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const isCommand = event.ctrlKey || event.metaKey || event.altKey;
    if (isCommand || event.defaultPrevented || target.closest(CONTROLS)) return;
    const action = actionOf(event, target, deck);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

export function attachSwipes(deck: Deck): void {
  let start: Touch | undefined;
  const begin = ({ touches, target }: TouchEvent): void => {
    const isZoomed = (visualViewport?.scale ?? 1) > 1.01;
    const isTaken =
      target instanceof Element && (target.closest(CONTROLS) || scrollsSideways(target));
    start = touches.length === 1 && !isZoomed && !isTaken ? touches[0] : undefined;
  };
  addEventListener("touchstart", begin, { passive: true, capture: true });
  addEventListener("touchend", ({ changedTouches }) => {
    const [from, to] = [start, changedTouches[0]];
    start = undefined;
    if (!from || !to || getSelection()?.isCollapsed === false) return;
    const [across, down] = [to.clientX - from.clientX, to.clientY - from.clientY];
    if (Math.abs(across) > Math.max(SHORTEST_SWIPE, 2 * Math.abs(down)))
      deck.turn(across < 0 ? 1 : -1);
  });
}
