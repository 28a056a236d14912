// Brings a cell's built controls to life, and adds those that only make sense with scripts.

import { button, keepKeys, prefersLessMotion, setAttribute, setShown } from "../../browser/dom.ts";
import { enableControls } from "../../browser/enable.ts";
import { failureInCell } from "../../cell/job.ts";
import { controlsHtml } from "../../cell/widget.ts";
import type { Cell, Failure } from "../../model/model.ts";
import type { Cause } from "../../session/timeline.ts";
import { Editor } from "../editor/editor.ts";
import { HelpPanel } from "../editor/help.ts";
import type { Reader } from "../reader.ts";
import { Footer } from "./footer.ts";
import type { ShownCell } from "./shown.ts";
import { SliderControls } from "./slider.ts";

export interface CellActions<View> {
  /** The reader may be about to run something. */
  onInterest(): void;
  onFocus(view: View): void;
  onEdit(view: View): void;
  run(view: View, cause: Cause): void;
  reset(view: View): void;
  update(): void;
  stop(): void;
  names(view: View): string[];
}

/** What the reader can change in a cell. */
export type CellState = Pick<Cell, "code" | "sliders">;

/** In milliseconds. */
const FLASH = 500;

export class Controls<View extends ShownCell> {
  private readonly editor?: Editor;
  private readonly sliders: SliderControls[];
  private readonly runButton: HTMLButtonElement | null;
  private readonly stopButton: HTMLButtonElement;
  private readonly help: HelpPanel;
  private readonly footer: Footer;

  constructor(
    private readonly view: View,
    private readonly reader: Reader,
    private readonly actions: CellActions<View>,
  ) {
    const { root, cell } = view;
    const { say } = reader;
    this.wake();
    this.help = new HelpPanel(reader.manual, say);
    this.editor = this.makeEditor();
    const rows = root.querySelectorAll(".castex-slider");
    const listener = { onMove: () => this.moved(), isBusy: () => view.condition === "running" };
    this.sliders = cell.sliders.map(
      (slider, index) => new SliderControls(rows[index] as Element, slider, say, listener),
    );
    this.runButton = root.querySelector(".castex-run");
    this.runButton?.addEventListener("click", () => this.press());
    this.stopButton = button(say("cell.stop"), () => actions.stop(), "castex-stop");
    const toggleHelp = this.editor && cell.edit ? () => this.toggleHelp() : undefined;
    this.footer = new Footer(view, reader, { ...this.resetting(), toggleHelp });
    root.append(this.footer.element, this.help.element);
    this.listen();
  }

  state(): CellState {
    return {
      code: this.editor?.code ?? this.view.cell.code,
      sliders: this.sliders.map(({ slider, value }) => ({ ...slider, value })),
    };
  }

  /** Shows code and slider values, without running them. Those left out become the author's. */
  fill(code: string | undefined, values: Record<string, number> = {}): void {
    if (this.editor) this.editor.code = code ?? this.view.cell.code;
    const given = new Map(Object.entries(values));
    for (const each of this.sliders) {
      const value = given.get(each.slider.name);
      if (value === undefined) each.reset();
      else each.set(value);
    }
    this.pause();
    if (this.view.isEdited()) this.open();
  }

  pause(): void {
    for (const slider of this.sliders) slider.pause();
  }

  markError(failure: Failure | null): void {
    this.editor?.markError(failure && failureInCell(this.view.cell, failure));
  }

  /** Lights the frame for a moment, since a run may well give the result that was there. */
  acknowledge(): void {
    if (prefersLessMotion()) return;
    const boxShadow = ["0 0 0 2px var(--castex-accent)", "0 0 0 2px transparent"];
    this.view.root.animate({ boxShadow }, FLASH);
  }

  /** The control that takes the focus from one that goes away. */
  mainControl(): HTMLElement | null {
    return this.runButton ?? this.view.root.querySelector(".castex-range");
  }

  refresh(activity: string): void {
    const running = this.view.condition === "running";
    if (running && !this.stopButton.isConnected) {
      setShown(this.stopButton, true);
      (this.runButton?.parentElement ?? this.footer.element).append(this.stopButton);
    } else if (!running && this.stopButton.isConnected) {
      setShown(this.stopButton, false, this.mainControl());
      this.stopButton.remove();
    }
    setAttribute(this.view.output.element, "aria-busy", running && "true");
    this.footer.refresh(activity);
  }

  private wake(): void {
    const { root, cell, stamp } = this.view;
    const built = root.querySelector(".castex-controls");
    // A template may set the page's language where the build cannot see it.
    if (built && stamp.lang !== this.reader.lang)
      built.outerHTML = controlsHtml(cell, this.reader.lang);
    enableControls(root);
  }

  private makeEditor(): Editor | undefined {
    const { root, cell } = this.view;
    const input = root.querySelector<HTMLTextAreaElement>(".castex-input");
    if (!input) return undefined;
    const editor = new Editor(input, {
      program: cell.kind === "program",
      python: cell.python,
      editable: cell.edit,
      vocabulary: { manual: this.reader.manual, names: () => this.actions.names(this.view) },
      say: this.reader.say,
      onEdit: () => this.actions.onEdit(this.view),
      onRun: () => this.actions.run(this.view, "reader"),
      onHelp: (names) => this.showHelp(names),
      onKey: () => false,
    });
    editor.code = cell.code;
    return editor;
  }

  private listen(): void {
    const { root } = this.view;
    keepKeys(root);
    // Pictures work without the engine, and a finger on a result is only scrolling.
    const interest = ({ target, pointerType }: Partial<PointerEvent>): void => {
      const element = target as Element;
      if (pointerType === "touch" && !element.closest(".castex-controls")) return;
      if (!element.closest(".castex-picture")) this.actions.onInterest();
    };
    root.addEventListener("pointerover", interest);
    root.addEventListener("focusin", (event) => {
      interest(event);
      this.actions.onFocus(this.view);
    });
    root.addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key !== "Escape" || defaultPrevented) return;
      if (this.view.condition === "running") this.actions.stop();
      else this.help.close();
    });
  }

  private resetting() {
    const { view, actions } = this;
    return {
      update: () => actions.update(),
      reset: (): (() => void) => {
        const { code, sliders } = this.state();
        this.fill(undefined);
        actions.reset(view);
        return () => {
          this.fill(code, Object.fromEntries(sliders.map(({ name, value }) => [name, value])));
          actions.onEdit(view);
        };
      },
    };
  }

  private moved(): void {
    this.actions.run(this.view, "slider");
    this.actions.onEdit(this.view);
  }

  private press(): void {
    const { view } = this;
    if (this.open() && view.hasResult() && !view.isStale()) {
      this.reader.dock.announce(view.output.text ?? "");
    } else if (this.editor) {
      this.editor.run();
    } else {
      this.actions.run(view, "reader");
    }
  }

  /** Reveals a cell that waits behind its button, and returns whether it did. */
  private open(): boolean {
    const { root, cell } = this.view;
    if (!root.classList.contains("castex-closed")) return false;
    root.classList.remove("castex-closed");
    if (this.runButton) this.runButton.textContent = cell.command ?? this.reader.say("cell.run");
    return true;
  }

  private toggleHelp(): void {
    if (this.help.isOpen()) this.help.close();
    else this.showHelp(this.editor?.topics() ?? []);
  }

  private showHelp(names: string[]): void {
    const { command } = this.view.cell;
    void this.help.show(command ? [...names, command] : names);
  }
}
