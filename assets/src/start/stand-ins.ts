// Gives built cells their colours and placeholder buttons ("stand-ins"), so that nothing moves when
// castex-page.js arrives and puts the real ones in their place.

import type { Dock } from "../browser/dock.ts";
import { button, iconButton, keepKeys, make, type Say } from "../browser/dom.ts";
import { enableControls } from "../browser/enable.ts";
import type { Found } from "../browser/found.ts";
import { colourOf, makeMirror } from "../browser/mirror.ts";
import { tokenize } from "../browser/tokens.ts";

const doNothing = (): void => undefined;

export class StandIns {
  /** Each stand-in, with the element in which the real control will appear. */
  private readonly parents = new Map<Element, Element>();

  /** Without `editable`, code and sliders stay locked. */
  constructor(
    cells: Found[],
    private readonly say: Say,
    editable: boolean,
    private readonly signal: AbortSignal,
  ) {
    // Copies in a table of contents never come to life.
    for (const found of cells) {
      if (found.root.querySelector(".castex-controls") && !found.root.closest("nav"))
        this.decorate(found, editable);
    }
  }

  addToggle({ corner }: Dock): void {
    const toggle = button(this.say("toolbar.open"), doNothing, "castex-toggle");
    toggle.setAttribute("aria-expanded", "false");
    this.add(corner, toggle);
  }

  has(element: Element): boolean {
    return this.around(element) !== undefined;
  }

  /** Once the stand-ins are gone: the real control for one of theirs, and any other itself. */
  realControl(element: Element): Element | null {
    const parent = this.around(element)?.[1];
    return parent ? parent.querySelector(`.${[...element.classList].join(".")}`) : element;
  }

  remove(): void {
    for (const standIn of this.parents.keys()) standIn.remove();
  }

  private around(element: Element): [Element, Element] | undefined {
    return [...this.parents].find(([standIn]) => standIn.contains(element));
  }

  private add(parent: Element, standIn: Element, place: "append" | "prepend" = "append"): void {
    parent[place](standIn);
    this.parents.set(standIn, parent);
  }

  private decorate({ root, stamp }: Found, editable: boolean): void {
    const { say } = this;
    enableControls(root, editable);
    keepKeys(root);
    for (const stage of root.querySelectorAll<HTMLElement>(".castex-stage")) stage.tabIndex = 0;

    const input = root.querySelector<HTMLTextAreaElement>("textarea.castex-input");
    const edits = input && stamp.cell.edit !== false;
    if (input && !stamp.cell.exercise) this.colour(input, stamp.cell.python ?? false);
    if (edits) input.readOnly = !editable;
    if (edits) input.enterKeyHint = stamp.cell.kind === "program" ? "enter" : "go";
    if (!root.matches(".castex-cell")) return;

    const tools = [
      root.querySelector(".castex-output[data-text]") &&
        iconButton("copy", say("cell.copyText"), doNothing),
      typeof stamp.built?.latex === "string" &&
        iconButton("latex", say("cell.copyLatex"), doNothing),
      edits && iconButton("ask", say("cell.help"), doNothing),
    ];
    const bar = make("span", { class: "castex-tools" }, ...tools.map((tool) => tool || ""));
    this.add(root, make("span", { class: "castex-footer" }, bar));
  }

  private colour(input: HTMLTextAreaElement, python: boolean): void {
    const [mirror, editor] = [makeMirror(), input.parentElement as Element];
    const paint = (): void =>
      mirror.replaceChildren(
        ...tokenize(input.value, python).map(({ kind, text }) =>
          colourOf(kind) ? make("span", { class: colourOf(kind) }, text) : text,
        ),
      );
    paint();
    input.addEventListener("input", paint, { signal: this.signal });
    editor.removeAttribute("data-code");
    this.add(editor, mirror, "prepend");
  }
}
