import { type Say, setAttribute } from "../dom.ts";

const PARTS = ".castex-math, .castex-text, .castex-log";

/** Lets the keyboard reach the results that scroll, and only those. */
export class Scrollers {
  private readonly watched = new WeakMap<Element, Element[]>();
  private readonly observer: ResizeObserver;

  constructor(private readonly say: Say) {
    this.observer = new ResizeObserver((entries) => {
      for (const { target } of entries) this.mark(target);
    });
    // The maths font changes the width of formulas, but not always that of their boxes.
    document.fonts.addEventListener("loadingdone", () => this.markAll());
  }

  watch(output: Element): void {
    for (const part of this.watched.get(output) ?? []) this.observer.unobserve(part);
    const parts = [...output.querySelectorAll(PARTS)];
    this.watched.set(output, parts);
    for (const part of parts) this.observer.observe(part);
  }

  markAll(): void {
    for (const part of document.querySelectorAll(PARTS)) this.mark(part);
  }

  private mark(part: Element): void {
    const scrolls =
      part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1;
    setAttribute(part, "tabindex", scrolls && 0);
    setAttribute(part, "role", scrolls && "group");
    setAttribute(part, "aria-label", scrolls && this.say("cell.longResult"));
  }
}
