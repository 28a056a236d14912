// The toolbar. It is one small button until the reader opens it.

import type { Key } from "../../base/messages.ts";
import { button, iconButton, make, setShown } from "../../browser/dom.ts";
import type { Notebook } from "../notebook.ts";
import type { Reader } from "../reader.ts";
import type { Keeper } from "../work/keeper.ts";
import { exportWork, importWork, shareWork, startOver } from "../work/transfer.ts";
import { cloneSession } from "./clone.ts";
import { CommandLine } from "./command.ts";
import { Console } from "./console.ts";

const LANDMARKS: [Key, string][] = [
  ["toolbar.contents", "#TOC, nav[role=doc-toc], #castex-contents"],
  ["toolbar.index", "#castex-index"],
];

export class Toolbar {
  private readonly element: HTMLElement;
  private readonly toggle: HTMLButtonElement;
  private readonly console: Console;
  private readonly line: CommandLine;

  constructor(
    private readonly notebook: Notebook,
    keeper: Keeper,
    private readonly reader: Reader,
  ) {
    const { dock, say } = reader;
    this.console = new Console(reader);
    this.line = new CommandLine(notebook, keeper, this.console, reader);
    this.toggle = button(say("toolbar.open"), () => this.show(true), "castex-toggle");
    this.toggle.setAttribute("aria-expanded", "false");

    const picker = make("input", { type: "file", accept: ".json,application/json", hidden: true });
    picker.addEventListener("change", async () => {
      const [file] = picker.files ?? [];
      if (file) await importWork(file, keeper, reader);
      picker.value = "";
    });
    const sessionRow = this.group("toolbar.session", [
      this.action("runAll", () => notebook.runAll()),
      this.action("restart", () => this.restart()),
      this.action("clone", () => cloneSession(notebook, reader)),
      this.action("clear", () => this.console.clear()),
    ]);
    const workRow = this.group("toolbar.work", [
      this.action("export", () => exportWork(keeper, reader)),
      this.action("import", () => picker.click()),
      this.action("share", () => shareWork(keeper, reader)),
      this.action("startOver", () => startOver(keeper, reader)),
      picker,
    ]);
    const close = iconButton("close", say("toolbar.close"), () => this.show(false));
    this.element = make(
      "div",
      { class: "castex-toolbar", role: "group", "aria-label": say("toolbar.open"), hidden: true },
      make(
        "div",
        { class: "castex-head" },
        ...this.links(),
        this.console.grip,
        ...this.console.sizeButtons,
        close,
      ),
      this.console.element,
      this.line.element,
      make("div", { class: "castex-row" }, sessionRow, workRow),
    );
    this.element.addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key !== "Escape" || defaultPrevented) return;
      if (notebook.isBusy()) notebook.stop();
      else this.show(false);
    });
    dock.corner.append(this.toggle);
    dock.element.append(this.element);

    notebook.observers.push({
      onRefresh: () => this.line.refresh(),
      // A slider would repeat Giac's remarks at every position.
      onOutcome: ({ log, notes }, cause) =>
        this.console.print({ log, notes: cause === "slider" ? "" : notes }),
    });
    this.line.refresh();
  }

  private show(open: boolean): void {
    const [shown, gone] = open ? [this.element, this.toggle] : [this.toggle, this.element];
    // On a phone, focusing the command line would cover the toolbar with the keyboard.
    const first = matchMedia("(pointer: coarse)").matches ? this.console.element : this.line.input;
    setShown(shown, true);
    (open ? first : this.toggle).focus({ preventScroll: true });
    setShown(gone, false);
    this.toggle.setAttribute("aria-expanded", String(open));
    if (!open) return;
    this.console.scrollToEnd();
    this.notebook.onInterest();
  }

  private restart(): void {
    const text = this.reader.say("toolbar.restarted");
    this.notebook.restart();
    this.console.print({ log: "", notes: text });
    this.reader.dock.announce(text);
  }

  private action(
    name: "runAll" | "restart" | "clone" | "clear" | "export" | "import" | "share" | "startOver",
    action: () => void,
  ): HTMLElement {
    const element = button(this.reader.say(`toolbar.${name}`), action);
    element.title = this.reader.say(`toolbar.${name}Tip`);
    return element;
  }

  private group(label: Key, items: HTMLElement[]): HTMLElement {
    return make(
      "div",
      { class: "castex-row", role: "group", "aria-label": this.reader.say(label) },
      ...items,
    );
  }

  private links(): HTMLElement[] {
    return LANDMARKS.flatMap(([key, selector]) => {
      const target = document.querySelector(selector);
      if (!target) return [];
      target.id ||= "castex-contents";
      return [make("a", { href: `#${target.id}` }, this.reader.say(key))];
    });
  }
}
