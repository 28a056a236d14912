import { type Say, setAttribute } from "../dom.ts";

const PARTS = ".castex-math, .castex-text, .castex-log";
/** In pixels. An italic letter may stick out this far. */
const SLACK = 4;

/** Shows where a result that scrolls goes on, and lets the keyboard reach it. */
export class Scrollers {
  private readonly watched = new WeakMap<Element, Element[]>();
  private readonly observer: ResizeObserver;

  constructor(private readonly say: Say) {
    this.observer = new ResizeObserver((entries) => {
      for (const { target } of entries) this.mark(target);
    });
    const scrolled = ({ target }: Event): void => {
      if (target instanceof Element && target.matches(PARTS)) this.mark(target);
    };
    document.addEventListener("scroll", scrolled, { capture: true, passive: true });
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
    const [across, down] = [
      part.scrollWidth - part.clientWidth,
      part.scrollHeight - part.clientHeight,
    ];
    const scrolls = across > 1 || down > 1;
    part.classList.toggle("castex-cut-right", across - part.scrollLeft > SLACK);
    part.classList.toggle("castex-cut-below", down - part.scrollTop > SLACK);
    setAttribute(part, "tabindex", scrolls && 0);
    setAttribute(part, "role", scrolls && "group");
    setAttribute(part, "aria-label", scrolls && this.say("cell.longResult"));
  }
}
