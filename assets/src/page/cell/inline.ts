// A result in prose, or inside a formula.
//
// The build sets a result into its formula's source, and leaves a hidden `.castex-value` after the
// formula. No converter marks where the result went, so the place is found by its symbols. If that
// is ambiguous, the formula stays as built and the hidden value shows the new result beside it. That will
// not do for a question with new numbers, so there the build adds a copy with its places marked.

import { make, type Say, setAttribute } from "../../browser/dom.ts";
import type { ShownCell } from "./shown.ts";

/** Converters differ in invisible operators, spaces and the look of a minus. */
function plain(symbols: string): string {
  return symbols.replace(/[\s\u200b\u2061-\u2064]/g, "").replace(/−/g, "-");
}

function elementBefore(value: Element): Element | undefined {
  let node = value.previousSibling;
  while (
    node &&
    (node instanceof Text ? !node.data.trim() : (node as Element).matches?.(".castex-value"))
  ) {
    node = node.previousSibling;
  }
  return node instanceof Element ? node : undefined;
}

function formulaBefore(value: Element): Element | undefined {
  const element = elementBefore(value);
  return element?.matches("math") ? element : (element?.querySelector("math") ?? undefined);
}

/** How Pandoc, MathJax and KaTeX mark a formula on a line of its own. */
const DISPLAYED = "[display=block], [display=true], .display, .katex-display, .MathJax_Display";

/** Puts the copy in place of the formula, unless a neighbour has, and gives this result's place. */
function slotOf({ root, stamp }: ShownCell): Element | undefined {
  let formula = elementBefore(root);
  if (formula && !formula.matches(".castex-frame")) {
    const frame = make("span", { class: "castex-frame" });
    frame.innerHTML = stamp.frame?.mathml ?? "";
    if (!formula.matches(DISPLAYED) && !formula.querySelector(DISPLAYED))
      frame.firstElementChild?.removeAttribute("display");
    formula.replaceWith(frame);
    formula = frame;
  }
  return formula?.querySelector(`[data-castex-slot="${stamp.frame?.slot}"] > *`) ?? undefined;
}

function placeOf(value: Element, symbols: string): Element | undefined {
  const parts =
    formulaBefore(value)?.querySelectorAll(":not(annotation, mtd, mtr, semantics)") ?? [];
  const alike = [...parts].filter((part) => plain(part.textContent ?? "") === plain(symbols));
  // In document order, a single occurrence is a chain from its outermost wrapper inwards.
  const innermost = alike[alike.length - 1];
  return alike.every((part) => part.contains(innermost ?? null)) ? innermost : undefined;
}

export class InlineResult {
  private place?: Element;
  private built?: Element;
  private placed: string | null = null;

  constructor(
    private readonly view: ShownCell,
    private readonly say: Say,
    private readonly canEditFormulas: boolean,
  ) {
    const symbols = view.stamp.built?.symbols;
    if (symbols && canEditFormulas && !view.stamp.frame)
      this.built = this.place = placeOf(view.root, symbols);
  }

  refresh(): void {
    const { root, cell, output } = this.view;
    const stale = this.view.isStale();
    const note = stale && this.say("cell.outdated");
    setAttribute(root, "title", note);
    setAttribute(root, "data-note", note);
    if (cell.include) return;

    const differs = output.differsFromBuilt() && root.hasChildNodes();
    if (differs && !this.place && this.view.stamp.frame && this.canEditFormulas)
      this.built = this.place = slotOf(this.view);
    if (!differs && this.built && this.place !== this.built) this.swap(this.built, null);
    const isShownInFormula = !differs || this.setIntoFormula();
    this.place?.classList.toggle("castex-stale-part", stale);
    const { code } = cell;
    setAttribute(root, "data-aside", stale ? code : this.say("cell.now", { code }));
    root.hidden = !stale && isShownInFormula;
  }

  /** Returns whether the formula now holds the result. */
  private setIntoFormula(): boolean {
    const { root, output } = this.view;
    const rows = [...root.querySelectorAll("math > *")];
    if (!this.place || rows.length === 0) return false;
    if (this.placed === output.text) return true;
    const row = document.createElementNS(this.place.namespaceURI, "mrow");
    row.append(...rows.map((each) => each.cloneNode(true)));
    this.swap(row, output.text);
    return true;
  }

  private swap(part: Element, text: string | null): void {
    this.place?.replaceWith(part);
    this.place = part;
    this.placed = text;
  }
}
