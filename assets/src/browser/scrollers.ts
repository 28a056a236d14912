// Marks the results and formulas that are too large for their box, and so scroll.

import { type Say, setAttribute } from "./dom.ts";

const RESULTS = ".castex-math, .castex-text, .castex-log";
const FORMULAS = 'math[display="block"]';
const PARTS = `${RESULTS}, ${FORMULAS}`;

/** In pixels. An italic letter may stick out this far. */
const SLACK = 4;

/** Shows where a result or a formula that scrolls goes on, and lets the keyboard reach it. */
export class Scrollers {
  private readonly watched = new WeakMap<Element, Element[]>();
  private readonly observer: ResizeObserver;

  constructor(private readonly say: Say) {
    this.observer = new ResizeObserver((entries) => this.mark(entries.map(({ target }) => target)));
    for (const formula of document.querySelectorAll(FORMULAS)) this.observer.observe(formula);
    const scrolled = ({ target }: Event): void => {
      if (target instanceof Element && target.matches(PARTS)) this.mark([target]);
    };
    document.addEventListener("scroll", scrolled, { capture: true, passive: true });
    // The maths font changes the width of formulas, but not always that of their boxes.
    document.fonts.addEventListener("loadingdone", () => this.markAll());
  }

  watch(output: Element): void {
    for (const part of this.watched.get(output) ?? []) this.observer.unobserve(part);
    const parts = [...output.querySelectorAll(RESULTS)];
    this.watched.set(output, parts);
    for (const part of parts) this.observer.observe(part);
  }

  markAll(): void {
    this.mark([...document.querySelectorAll(PARTS)]);
  }

  /** Measures all before it changes any, so that the page is laid out once. */
  private mark(parts: Element[]): void {
    for (const { part, scrolls, right, below } of parts.map(measure)) {
      part.classList.toggle("castex-cut-right", right > SLACK);
      part.classList.toggle("castex-cut-below", below > SLACK);
      setAttribute(part, "tabindex", scrolls && 0);
      if (part.matches(FORMULAS)) continue;
      setAttribute(part, "role", scrolls && "group");
      setAttribute(part, "aria-label", scrolls && this.say("cell.longResult"));
    }
  }
}

function measure(part: Element) {
  const { overflowX, overflowY } = getComputedStyle(part);
  const across = overflowX === "auto" ? part.scrollWidth - part.clientWidth : 0;
  const down = overflowY === "auto" ? part.scrollHeight - part.clientHeight : 0;
  const scrolls = across > 1 || down > 1;
  return { part, scrolls, right: across - part.scrollLeft, below: down - part.scrollTop };
}
