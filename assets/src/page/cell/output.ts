// The place where a result is shown: a cell's output, an inline value, or an entry in the console.

import { make, setAttribute } from "../../browser/dom.ts";
import { answerHtml, logHtml, pictureOptions, resultHtml } from "../../cell/result.ts";
import type { Cell, Outcome } from "../../model/model.ts";
import type { Halt } from "../../session/instance.ts";
import { showPicture } from "../../viewer/index.ts";
import type { Reader } from "../reader.ts";

export function haltText({ reason, seconds }: Halt, { say }: Reader): string {
  return say(`halt.${reason}`, { seconds });
}

export class Output {
  latex: string | null;
  private readonly printed: string | null;
  private built: { nodes: Node[]; text: string | null; latex: string | null };
  private isBuilt = true;

  constructor(
    readonly element: HTMLElement,
    private readonly reader: Reader,
    latex: string | null = null,
  ) {
    this.latex = latex;
    this.printed = this.text;
    this.built = this.snapshot();
    reader.scrollers.watch(element);
  }

  get text(): string | null {
    return this.element.getAttribute("data-text");
  }

  /** Whether it differs from what the page's file holds. */
  differsFromBuilt(): boolean {
    return this.text !== this.printed;
  }

  /** Shows an outcome, and makes it the one that `showBuilt` returns to. */
  rebuild(cell: Cell, outcome: Outcome): void {
    this.show(cell, outcome, false);
    this.built = this.snapshot();
    this.isBuilt = true;
  }

  private snapshot(): Output["built"] {
    const nodes = [...this.element.childNodes].map((node) => node.cloneNode(true));
    return { nodes, text: this.text, latex: this.latex };
  }

  /** `keepView` keeps a picture's view as it is. */
  show(cell: Cell, outcome: Outcome, keepView: boolean): void {
    const { element } = this;
    const { lang } = this.reader;
    // The page must not jump under a slider when one of its values has no picture.
    const lost = keepView && !outcome.scene && element.querySelector(".castex-picture");
    if (lost) element.style.minHeight = `${element.offsetHeight}px`;
    else if (!keepView || outcome.scene) element.style.minHeight = "";

    if (outcome.scene && cell.output) {
      for (const child of [...element.children]) {
        if (!child.matches(".castex-picture")) child.remove();
      }
      showPicture(element, outcome.scene, pictureOptions(cell, lang), keepView);
      element.insertAdjacentHTML("afterbegin", logHtml(outcome));
      element.insertAdjacentHTML("beforeend", answerHtml(cell, outcome));
    } else {
      element.innerHTML = resultHtml(cell, outcome, lang);
    }
    this.settle(cell.output ? outcome : { text: null, latex: null });
  }

  showHalt(halt: Halt): void {
    const message = haltText(halt, this.reader);
    this.element.replaceChildren(make("span", { class: "castex-error" }, message));
    this.settle({ text: null, latex: null });
  }

  showBuilt(): void {
    if (this.isBuilt) return;
    this.element.style.minHeight = "";
    this.element.replaceChildren(...this.built.nodes.map((node) => node.cloneNode(true)));
    this.settle(this.built);
    this.isBuilt = true;
  }

  private settle({ text, latex }: Pick<Outcome, "text" | "latex">): void {
    this.isBuilt = false;
    this.latex = latex;
    setAttribute(this.element, "data-text", text);
    this.reader.typesetter.typeset(this.element);
    this.reader.scrollers.watch(this.element);
  }
}
