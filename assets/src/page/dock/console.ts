// The console: commands with their results, and what cells print.

import { iconButton, make } from "../../browser/dom.ts";
import type { Outcome } from "../../model/model.ts";
import { Output } from "../cell/output.ts";
import type { Reader } from "../reader.ts";

const MOST_ENTRIES = 200;
/** In pixels. */
const HEIGHT = { first: 130, least: 48, notch: 48 };

export class Console {
  readonly element: HTMLElement;
  /** Drag it, or use the arrow keys on it, to resize the console. */
  readonly grip: HTMLElement;
  readonly sizeButtons: HTMLElement[];
  private height = HEIGHT.first;

  constructor(private readonly reader: Reader) {
    const { say } = reader;
    this.element = make("div", {
      class: "castex-console",
      role: "log",
      // The dock's voice reads results out already.
      "aria-live": "off",
      "aria-label": say("toolbar.console"),
      "data-empty": say("toolbar.consoleEmpty"),
      tabindex: 0,
    });
    this.grip = make("div", {
      class: "castex-grip",
      role: "separator",
      "aria-label": say("toolbar.resize"),
      "aria-valuemin": HEIGHT.least,
      tabindex: 0,
    });
    this.sizeButtons = [
      iconButton("less", say("toolbar.smaller"), () => this.resize(this.height - HEIGHT.notch)),
      iconButton("more", say("toolbar.larger"), () => this.resize(this.height + HEIGHT.notch)),
    ];
    this.listenToGrip();
    this.resize(this.height);
  }

  clear(): void {
    this.element.replaceChildren();
  }

  print({ log, notes }: Pick<Outcome, "log" | "notes">): void {
    if (notes.trim()) this.add(make("div", { class: "castex-remark" }, notes.trimEnd()));
    if (log) this.add(make("div", { class: "castex-printed" }, log.replace(/\n$/, "")));
  }

  /** Shows a command, and returns the place for its result. */
  echo(code: string): Output {
    const answer = make("div", { class: "castex-answer" });
    this.add(make("div", {}, make("div", { class: "castex-echo" }, code), answer));
    return new Output(answer, this.reader);
  }

  /** Grows, within its limit, until the whole of a result such as a plot is in view. */
  makeRoomFor({ element }: Output): void {
    const needed = element.offsetHeight + HEIGHT.notch;
    if (needed > this.height) this.resize(needed);
    this.scrollToEnd();
  }

  scrollToEnd(): void {
    this.element.scrollTop = this.element.scrollHeight;
  }

  private add(entry: HTMLElement): void {
    this.element.append(entry);
    if (this.element.childElementCount > MOST_ENTRIES) this.element.firstElementChild?.remove();
    this.scrollToEnd();
  }

  private resize(height: number): void {
    const most = Math.max(HEIGHT.first, Math.round(innerHeight * 0.6));
    this.height = Math.round(Math.min(most, Math.max(HEIGHT.least, height)));
    this.element.style.height = `${this.height}px`;
    this.grip.setAttribute("aria-valuemax", String(most));
    this.grip.setAttribute("aria-valuenow", String(this.height));
  }

  private listenToGrip(): void {
    const { grip } = this;
    let bottom = 0;
    grip.addEventListener("pointerdown", (event) => {
      bottom = event.clientY + this.height;
      grip.setPointerCapture(event.pointerId);
    });
    grip.addEventListener("pointermove", (event) => {
      if (grip.hasPointerCapture(event.pointerId)) this.resize(bottom - event.clientY);
    });
    grip.addEventListener("keydown", (event) => {
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      if (!direction) return;
      event.preventDefault();
      this.resize(this.height + direction * HEIGHT.notch);
    });
  }
}
