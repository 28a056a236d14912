// The end of a cell: what state it is in, and its small tools.

import {
  button,
  copyText,
  iconButton,
  make,
  setLabel,
  setShown,
  setText,
} from "../../browser/dom.ts";
import type { Reader } from "../reader.ts";
import type { ShownCell } from "./shown.ts";

export interface FooterActions {
  update(): void;
  /** Returns the way to undo it. */
  reset(): () => void;
  /** Absent when the reader cannot type in the cell. */
  toggleHelp?(): void;
}

/** The milliseconds for which a button shows that it has copied. */
const TICK_SHOWN = 1500;

export class Footer {
  readonly element: HTMLElement;
  private readonly status = make("span", { class: "castex-status" });
  private readonly buttons: Record<
    "update" | "undo" | "reset" | "text" | "latex",
    HTMLButtonElement
  >;
  private undo?: () => void;

  constructor(
    private readonly view: ShownCell,
    private readonly reader: Reader,
    actions: FooterActions,
  ) {
    const { say } = reader;
    const reset = (): void => {
      this.undo = actions.reset();
      this.refresh("");
    };
    this.buttons = {
      update: button(say("cell.update"), actions.update, "castex-update"),
      undo: button(say("cell.undo"), () => this.undo?.(), "castex-link"),
      reset: iconButton("reset", say("cell.reset"), reset),
      text: iconButton("copy", say("cell.copyText"), () => this.copy("text")),
      latex: iconButton("latex", say("cell.copyLatex"), () => this.copy("latex")),
    };
    setLabel(this.buttons.update, say("cell.updateAll"));
    const { update, ...tools } = this.buttons;
    const help = actions.toggleHelp
      ? [iconButton("ask", say("cell.help"), actions.toggleHelp)]
      : [];
    const bar = make("span", { class: "castex-tools" }, ...Object.values(tools), ...help);
    this.element = make("span", { class: "castex-footer" }, this.status, update, bar);
  }

  refresh(activity: string): void {
    const { view, buttons } = this;
    const { condition, output } = view;
    const edited = view.isEdited();
    if (edited) this.undo = undefined;
    setText(this.status, condition === "running" ? activity : this.note());

    const mainControl = view.controls?.mainControl();
    const runs = view.root.querySelector(".castex-run") !== null;
    setShown(
      buttons.update,
      condition === "outdated" || (condition === "edited" && !runs),
      mainControl,
    );
    setShown(buttons.undo, this.undo !== undefined, mainControl);
    setShown(buttons.reset, edited || Boolean(view.step?.committed), mainControl);
    setShown(buttons.text, output.text !== null, mainControl);
    setShown(buttons.latex, output.latex !== null, mainControl);
  }

  private note(): string {
    const { condition, step, output, cell } = this.view;
    if (condition === "edited" || condition === "outdated")
      return this.reader.say(`cell.${condition}`);
    // A definition has no result to show that it ran.
    const silent = step?.committed && !output.element.hasChildNodes() && cell.sliders.length === 0;
    return silent ? this.reader.say("run.done") : "";
  }

  private async copy(format: "text" | "latex"): Promise<void> {
    const { say, dock } = this.reader;
    // The engine's LaTeX has hints for breaking lines in a PDF, which are noise anywhere else.
    const latex = this.view.output.latex?.replace(
      /\\allowbreak\b ?(?=([a-zA-Z]?))/g,
      (_, letter) => (letter ? " " : ""),
    );
    const text = (format === "text" ? this.view.output.text : latex) ?? "";
    if (!(await copyText(text))) {
      dock.notify("copy", { text: say("cell.copyFailed"), field: text });
      return;
    }
    dock.announce(say("cell.copied"));
    const { classList } = this.buttons[format];
    classList.add("castex-done");
    setTimeout(() => classList.remove("castex-done"), TICK_SHOWN);
  }
}
