// Which slide and step are shown, and the ways from there to the next.

import { make, type Say, setAttribute } from "../browser/dom.ts";
import { Slide } from "./slide.ts";

/** Both count from 0. */
export interface Place {
  slide: number;
  step: number;
}

/** The share of the window by which a tall slide scrolls at once. */
const SCREENFUL = 0.8;

function clamp(value: number, count: number): number {
  return Math.max(0, Math.min(value, count - 1));
}

export class Deck {
  readonly slides: Slide[];
  place: Place = { slide: -1, step: 0 };
  /** The element that shows the current step. */
  private shown: HTMLElement = document.body;
  private readonly listeners: ((isNewSlide: boolean) => void)[] = [];
  private readonly title = make("h1", { class: "unseen" }, document.title);

  constructor(sections: HTMLElement[], say: Say) {
    this.slides = sections.map((section) => new Slide(section));
    for (const [index, section] of sections.entries()) {
      const name = say("slides.place", { number: index + 1, count: sections.length });
      for (const [key, value] of Object.entries({
        role: "group",
        "aria-label": name,
        tabindex: -1,
      }))
        setAttribute(section, key, value);
    }
    sections[0]?.before(this.title);
  }

  get current(): Slide | undefined {
    return this.slides[this.place.slide];
  }

  onChange(listener: (isNewSlide: boolean) => void): void {
    this.listeners.push(listener);
  }

  /** A place beyond either end of the deck or of its slide means that end. */
  go(wanted: Place): void {
    const index = clamp(wanted.slide, this.slides.length);
    const [earlier, slide] = [this.current, this.slides[index]];
    if (!slide) return;
    const hadFocus = earlier?.root.contains(document.activeElement);
    this.place = { slide: index, step: clamp(wanted.step, slide.stepCount) };
    earlier?.root.classList.remove("current");
    slide.root.classList.add("current");
    this.shown = slide.showStep(this.place.step);
    this.title.hidden = this.shown.querySelector("h1") !== null;
    if (slide !== earlier) scrollTo(0, 0);
    if (hadFocus || document.activeElement === document.body)
      slide.root.focus({ preventScroll: true });
    for (const listener of this.listeners) listener(slide !== earlier);
  }

  /** The place one step on or back, if there is one. */
  neighbour(direction: 1 | -1): Place | undefined {
    const { slide, step } = this.place;
    const isInside = step + direction >= 0 && step + direction < (this.current?.stepCount ?? 0);
    if (isInside) return { slide, step: step + direction };
    const next = { slide: slide + direction, step: direction > 0 ? 0 : Number.POSITIVE_INFINITY };
    return this.slides[next.slide] && next;
  }

  turn(direction: 1 | -1): void {
    const [next, { slide }, below] = [this.neighbour(direction), this.place, this.unseenBelow()];
    if (!next) return;
    this.go(next);
    // What the step adds may lie below the window.
    if (direction > 0 && next.slide === slide && this.unseenBelow() > below + 1) this.scrollOn();
  }

  /** Scrolls towards the end of what the step shows. False if that is in the window already. */
  scrollOn(): boolean {
    const [distance, before] = [Math.min(this.unseenBelow(), innerHeight * SCREENFUL), scrollY];
    if (distance > 1) scrollBy(0, distance);
    return scrollY > before;
  }

  /** How many pixels of what the step shows lie below the window. */
  private unseenBelow(): number {
    const parts = [
      ...this.shown.querySelectorAll("p, li, dd, td, pre, img, .slide-slot, .castex-cell"),
    ];
    const seen = parts.filter((it) => !it.closest(".covered") && !it.querySelector(".covered"));
    const bottom = Math.max(0, ...seen.map((it) => it.getBoundingClientRect().bottom));
    const foot = Number.parseFloat(
      getComputedStyle(this.current?.root ?? this.shown).paddingBottom,
    );
    return bottom + foot - innerHeight;
  }

  /** The slide that holds an element, or else the next one, as for the heading of a section. */
  slideOf(element: Element): number {
    const isAtOrAfter = ({ root }: Slide) =>
      root.contains(element) ||
      element.compareDocumentPosition(root) & Node.DOCUMENT_POSITION_FOLLOWING;
    const index = this.slides.findIndex(isAtOrAfter);
    return index < 0 ? this.slides.length - 1 : index;
  }
}
