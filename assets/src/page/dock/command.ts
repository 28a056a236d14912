// The toolbar's command line, for a quick computation outside any cell.

import { VERBATIM } from "../../base/html.ts";
import { button, iconButton, make, setAttribute, setShown } from "../../browser/dom.ts";
import { PLAIN_CELL } from "../../cell/options.ts";
import { Halt } from "../../session/instance.ts";
import type { CellView } from "../cell/view.ts";
import { Editor } from "../editor/editor.ts";
import { HelpPanel } from "../editor/help.ts";
import type { Notebook } from "../notebook.ts";
import type { Reader } from "../reader.ts";
import type { Keeper } from "../work/keeper.ts";
import type { Console } from "./console.ts";

export class CommandLine {
  readonly element: HTMLElement;
  readonly input: HTMLTextAreaElement;
  private readonly editor: Editor;
  private readonly help: HelpPanel;
  private readonly stopButton: HTMLButtonElement;
  /** How far back in the history the line is. At 0 it holds what the reader is typing. */
  private depth = 0;
  private typed = "";

  constructor(
    private readonly notebook: Notebook,
    private readonly keeper: Keeper,
    private readonly console: Console,
    private readonly reader: Reader,
  ) {
    const { say, manual } = reader;
    const label = say("toolbar.command");
    this.input = make("textarea", {
      class: "castex-command",
      rows: 1,
      "aria-label": label,
      ...VERBATIM,
    });
    this.help = new HelpPanel(manual, say);
    this.stopButton = button(say("cell.stop"), () => notebook.stop(), "castex-halt");
    const entry = make(
      "div",
      { class: "castex-entry" },
      make("span", { class: "castex-editor" }, this.input),
      // A phone has no arrow keys.
      iconButton("previous", say("toolbar.previous"), () => this.recall(1)),
      this.stopButton,
      button(say("toolbar.evaluate"), () => this.editor.run(), "castex-evaluate"),
    );
    this.element = make("div", {}, this.help.element, entry);
    this.editor = new Editor(this.input, {
      program: false,
      python: false,
      editable: true,
      vocabulary: { manual, names: () => notebook.sessionOf(notebook.active).names() },
      say,
      onEdit: () => {
        this.depth = 0;
      },
      onRun: () => this.run(),
      onHelp: (names) => this.help.show(names),
      onKey: (key) => this.press(key),
    });
    this.editor.code = "";
  }

  refresh(): void {
    const { active } = this.notebook;
    const { say } = this.reader;
    setShown(this.stopButton, this.notebook.isBusy(), this.input);
    const session = active?.cell.session;
    const hint = session ? say("toolbar.commandIn", { session }) : say("toolbar.command");
    setAttribute(this.input, "placeholder", hint);
  }

  private async run(): Promise<void> {
    const { code } = this.editor;
    if (code.trim() === "") return;
    this.keeper.remember(code);
    this.editor.code = "";
    this.depth = 0;
    this.help.close();

    const { notebook, console } = this;
    const cells = notebook.sessionOf(notebook.active).members as CellView[];
    const python = cells.every(({ cell }) => cell.python);
    const timelimit = Math.max(...cells.map(({ cell }) => cell.timelimit));
    const output = console.echo(code);
    try {
      const outcome = await notebook.command({ setup: "", code, python }, timelimit);
      output.show({ ...PLAIN_CELL, code }, outcome, false);
      console.print({ log: "", notes: outcome.notes });
      notebook.announce(outcome);
    } catch (error) {
      output.showHalt(error instanceof Halt ? error : new Halt("stopped"));
    }
    console.makeRoomFor(output);
  }

  private press(key: string): boolean {
    const { value, selectionStart } = this.input;
    if (key === "ArrowUp") return !value.slice(0, selectionStart).includes("\n") && this.recall(1);
    if (key === "ArrowDown") return !value.slice(selectionStart).includes("\n") && this.recall(-1);
    if (key !== "Escape" || !this.help.isOpen()) return false;
    this.help.close();
    return true;
  }

  private recall(direction: number): boolean {
    const history = this.keeper.history();
    const depth = this.depth + direction;
    if (depth < 0 || depth > history.length) return false;
    if (this.depth === 0) this.typed = this.editor.code;
    this.depth = depth;
    this.editor.code = history[history.length - depth] ?? this.typed;
    return true;
  }
}
