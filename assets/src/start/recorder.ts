// Records what the reader does before castex-page.js has arrived, and plays it back afterwards, so
// that no click or keystroke is lost.

import type { Found } from "../browser/found.ts";
import type { StandIns } from "./stand-ins.ts";
import { WIDGETS } from "./triggers.ts";
import { type Field, keepTyped, retype } from "./typed.ts";

interface Action {
  event: Event;
  target: Element;
  /** What the field held, if the event changed one. */
  value?: string;
}

const CONTROLS = "button, input, textarea, .castex-stage";
/** Of several of these in a row on one control, only the last is kept. */
const REPEATING = ["input", "pointermove", "pointerover"];
/** These ask for nothing, but tell the runtime that it may fetch the engine. */
const PASSING = ["pointerover", "focusin"];
const GESTURES = ["pointerdown", "pointermove", "pointerup", "pointercancel", "dblclick"];

/** In milliseconds. */
const CLICK_DELAY = 100;

export class Recorder {
  private readonly actions: Action[] = [];
  private readonly changed = new Set<Element>();
  /** The cells that show as running, with the state that they had. */
  private readonly states = new Map<Element, string>();
  private pressed = false;
  private composing = false;
  private onPause?: () => void;

  constructor(
    private readonly cells: Found[],
    private readonly standIns: StandIns,
    signal: AbortSignal,
    /** Hears that a cell is waiting to run. */
    private readonly onRun: () => void,
  ) {
    const others = "click input change keydown keyup compositionstart compositionend".split(" ");
    for (const type of [...PASSING, ...GESTURES, ...others])
      addEventListener(type, (event) => this.record(event), { capture: true, signal });
    retype();
  }

  isAsking(): boolean {
    return this.actions.some(({ event }) => !PASSING.includes(event.type));
  }

  /** Waits for the end of a press on a stand-in or of a composed word, which a hand-over would cut. */
  async endOfGesture(): Promise<void> {
    while (this.pressed || this.composing) {
      await new Promise<void>((resolve) => {
        this.onPause = resolve;
      });
      // The click that ends a press comes after its `pointerup`.
      await new Promise((resolve) => setTimeout(resolve, CLICK_DELAY));
    }
  }

  /** No cell shows as running any longer. What the reader asked for stays recorded. */
  stopWaiting(): void {
    for (const [root, state] of this.states) root.setAttribute("data-state", state);
    this.states.clear();
  }

  /** Starts the runtime with `open`, and sends it the recorded events. */
  handOver(open: () => void): void {
    const focused = document.activeElement as HTMLElement;
    const { selectionStart: from, selectionEnd: to } = focused as Field;
    open();
    this.standIns.remove();
    const nextFocus = this.standIns.realControl(focused) as HTMLElement | null;
    if (nextFocus !== focused) nextFocus?.focus({ preventScroll: true });

    for (const { event, target, value } of this.actions) {
      if (value !== undefined && (target as Field).value !== value) (target as Field).value = value;
      if (target === focused && typeof from === "number")
        (target as Field).setSelectionRange(from, to);
      const copy = new (event.constructor as typeof Event)(event.type, event);
      this.standIns.realControl(target)?.dispatchEvent(copy);
    }
    keepTyped(new Set());
  }

  private record(event: Event): void {
    if (!(event.target instanceof Element)) return;
    const target = event.target.closest(CONTROLS) ?? event.target;
    this.follow(event, target);
    if (!target.closest(WIDGETS) || target.closest(".castex-notice")) return;
    if (!this.matters(event, target)) return;

    const last = this.actions[this.actions.length - 1];
    const repeats = last?.event.type === event.type && REPEATING.includes(event.type);
    if (repeats && last.target === target) this.actions.pop();
    const edits = event.type === "input" || event.type === "change";
    this.actions.push({ event, target, value: edits ? (target as Field).value : undefined });
    if (edits) keepTyped(this.changed.add(target));
    this.acknowledge(event, target);
  }

  private follow(event: Event, target: Element): void {
    const { type } = event;
    const space = (event as KeyboardEvent).key === " ";
    if (type === "pointerdown" || (space && type === "keydown"))
      this.pressed = this.standIns.has(target);
    else if (/^(pointerup|pointercancel|keyup|click)$/.test(type)) this.pressed = false;
    else if (type.startsWith("composition")) this.composing = type === "compositionstart";
    if (!this.pressed && !this.composing) this.onPause?.();
  }

  private matters(event: Event, target: Element): boolean {
    const { type } = event;
    if (type === "keydown") return this.takesKey(event as KeyboardEvent, target);
    if (type === "click") return target.matches("button");
    if (!GESTURES.includes(type)) return /^(input|change)$/.test(type) || PASSING.includes(type);
    const hovers = type === "pointermove" && (event as PointerEvent).buttons === 0;
    return target.matches(".castex-stage") && !hovers;
  }

  /** Takes the keys that mean something to the runtime away from the browser and from the book. */
  private takesKey(event: KeyboardEvent, target: Element): boolean {
    const { key, shiftKey } = event;
    const control = event.ctrlKey || event.metaKey;
    const { stamp } = this.cells.find(({ root }) => root.contains(target)) ?? {};
    const runs = key === "Enter" && (control || !(shiftKey || stamp?.cell.kind === "program"));
    const taken = target.matches("textarea")
      ? !event.isComposing && (runs || key === "F1" || (key === " " && event.ctrlKey))
      : target.matches(".castex-stage")
        ? !control && !event.altKey && /^(Arrow.*|Home|[-+=_0])$/.test(key)
        : target.matches(".castex-number") && /^Arrow(Up|Down)$/.test(key);
    if (taken) {
      event.preventDefault();
      event.stopPropagation();
    }
    return taken || key === "Escape";
  }

  private acknowledge(event: Event, target: Element): void {
    const root = target.closest("[data-state]");
    const runs =
      (event as KeyboardEvent).key === "Enter" ||
      (/^(click|input)$/.test(event.type) &&
        target.matches(".castex-run, .castex-track > *, .castex-play, .castex-number"));
    if (!root || !runs || this.states.has(root)) return;
    this.states.set(root, root.getAttribute("data-state") ?? "ready");
    root.setAttribute("data-state", "running");
    this.onRun();
  }
}
