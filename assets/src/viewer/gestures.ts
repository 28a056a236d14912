// Turns mouse, touch and keyboard events into moves of a picture. The plain wheel and an upright
// swipe always scroll the page.

import { mean, type Point, screenDistance } from "../picture/geometry.ts";

/** Places and distances are in the picture's pixels. */
export interface Moves {
  touch(): void;
  drag(dx: number, dy: number): void;
  zoom(factor: number, at?: Point): void;
  reset(): void;
  /** Shows the coordinates of a place, or none. It is `pinned` if the reader clicked on it. */
  read(at: Point | "centre" | undefined, pinned: boolean): void;
  /** Tells the reader how to zoom with the wheel. */
  hint(): void;
}

export const ZOOM_STEP = 1.4;
/** A pointer that moves less than this is a tap. */
const TAP_REACH = 6;
/** In pixels: a line of the wheel, which is also the most that one event counts for. */
const WHEEL_LINE = 30;
/** So many pixels of the wheel zoom by a factor of e. */
const WHEEL_PIXELS_PER_E = 100;
const KEY_STEP = 20;
const FINE_KEY_STEP = 2;

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A slide show may have scaled the page. */
function placeOf(event: MouseEvent, stage: HTMLElement): Point {
  const { left, top, width } = stage.getBoundingClientRect();
  const scale = stage.clientWidth / width;
  return [(event.clientX - left) * scale, (event.clientY - top) * scale, 0];
}

function watchPointers(stage: HTMLElement, moves: Moves): void {
  const pointers = new Map<number, Point>();
  let dragging = false;
  const grip = () => {
    const [a, b] = pointers.values();
    return { centre: mean([...pointers.values()]), span: a && b ? screenDistance(a, b) : 0 };
  };
  stage.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, placeOf(event, stage));
    dragging = pointers.size > 1;
    // The pointer may be gone, if the press was held while this code loaded.
    if (event.isTrusted) stage.setPointerCapture(event.pointerId);
    // A finger may only be about to scroll.
    if (event.pointerType !== "touch") moves.touch();
  });
  stage.addEventListener("pointermove", (event) => {
    const [was, now] = [pointers.get(event.pointerId), placeOf(event, stage)];
    if (!was) return moves.read(now, false);
    const sideways =
      event.pointerType === "touch" ? Math.abs(now[0] - was[0]) : screenDistance(was, now);
    dragging ||= sideways > TAP_REACH;
    if (!dragging) return;
    const before = grip();
    pointers.set(event.pointerId, now);
    const after = grip();
    moves.drag(after.centre[0] - before.centre[0], after.centre[1] - before.centre[1]);
    if (before.span > 0 && after.span > 0) moves.zoom(after.span / before.span, after.centre);
  });
  stage.addEventListener("pointerup", (event) => {
    if (!pointers.delete(event.pointerId)) return;
    stage.focus({ preventScroll: true });
    moves.touch();
    if (!dragging) moves.read(placeOf(event, stage), true);
  });
  stage.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  stage.addEventListener("pointerleave", (event) => {
    pointers.delete(event.pointerId);
    if (event.pointerType !== "touch") moves.read(undefined, false);
  });
  // `touch-action` cannot leave one finger to the page and keep two for the picture.
  const keepPinch = (event: TouchEvent) => {
    if (event.targetTouches.length > 1 && event.cancelable) event.preventDefault();
  };
  stage.addEventListener("touchmove", keepPinch, { passive: false });
}

function watchWheel(stage: HTMLElement, moves: Moves): void {
  const turn = (event: WheelEvent) => {
    // A pinch on a touchpad arrives as the wheel with Ctrl.
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? WHEEL_LINE : 1);
      moves.zoom(
        Math.exp(-Math.max(-WHEEL_LINE, Math.min(WHEEL_LINE, pixels)) / WHEEL_PIXELS_PER_E),
        placeOf(event, stage),
      );
    } else if (document.activeElement === stage) moves.hint();
  };
  stage.addEventListener("wheel", turn, { passive: false });
}

/** False if the key means nothing to a picture. */
function obey({ key, shiftKey }: KeyboardEvent, moves: Moves): boolean {
  const arrow = ARROWS[key];
  const step = shiftKey ? FINE_KEY_STEP : KEY_STEP;
  if (arrow) moves.drag(arrow[0] * step, arrow[1] * step);
  else if (key === "+" || key === "=") moves.zoom(ZOOM_STEP);
  else if (key === "-" || key === "_") moves.zoom(1 / ZOOM_STEP);
  else if (key === "0" || key === "Home") moves.reset();
  else return false;
  return true;
}

export function watchGestures(stage: HTMLElement, moves: Moves): void {
  watchPointers(stage, moves);
  watchWheel(stage, moves);
  stage.addEventListener("dblclick", (event) => moves.zoom(ZOOM_STEP ** 2, placeOf(event, stage)));
  stage.addEventListener("blur", () => moves.read(undefined, false));
  stage.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !obey(event, moves)) return;
    event.preventDefault();
    // mdBook and reveal.js turn the page on these keys.
    event.stopPropagation();
    moves.read("centre", false);
  });
}
