// A plain textarea, with a coloured copy of its text behind it. The copy also gives it its size.

import { make, type Say, setAttribute } from "../../browser/dom.ts";
import { colourOf, makeMirror } from "../../browser/mirror.ts";
import {
  offsetOf,
  pairBrackets,
  type Token,
  tokenAt,
  tokenize,
  topicsAt,
} from "../../browser/tokens.ts";
import type { Failure } from "../../model/model.ts";
import { Completion, type Vocabulary } from "./completion.ts";

export interface EditorOptions {
  /** Enter adds a line, and only Ctrl+Enter runs. */
  program: boolean;
  python: boolean;
  editable: boolean;
  vocabulary: Vocabulary;
  say: Say;
  onEdit(): void;
  onRun(): void;
  onHelp(names: string[]): void;
  /** Gets the keys that the editor has no use for, and returns whether it used one. */
  onKey(key: string): boolean;
}

const STRAIGHT: Record<string, string> = { "“": '"', "”": '"', "„": '"', "‘": "'", "’": "'" };

export class Editor {
  private readonly mirror = makeMirror();
  private readonly completion: Completion;
  private tokens: Token[] = [];
  private errorAt?: number;

  constructor(
    readonly input: HTMLTextAreaElement,
    private readonly options: EditorOptions,
  ) {
    const { vocabulary, say, program, editable } = options;
    this.completion = new Completion(input, vocabulary, say, (name) => this.complete(name));
    input.before(this.mirror);
    input.after(this.completion.element);
    input.parentElement?.removeAttribute("data-code");
    input.readOnly = !editable;
    input.enterKeyHint = program ? "enter" : "go";
    input.setAttribute("aria-description", say(program ? "cell.programKeys" : "cell.lineKeys"));

    input.addEventListener("beforeinput", (event) => this.straighten(event));
    input.addEventListener("input", (event) => this.edited(event as InputEvent));
    input.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.press(event)) event.preventDefault();
    });
    input.addEventListener("pointerdown", () => this.completion.close());
    for (const type of ["selectionchange", "keyup", "click", "focus", "blur"]) {
      input.addEventListener(type, () => this.paint());
    }
  }

  get code(): string {
    return this.input.value;
  }

  set code(code: string) {
    if (this.input.value !== code) this.input.value = code;
    this.completion.close();
    this.read();
  }

  markError(failure: Failure | null): void {
    const { line, column } = failure ?? {};
    this.errorAt = line && column ? offsetOf(this.code, line, column) : undefined;
    this.paint();
  }

  topics(): string[] {
    return topicsAt(this.tokens, this.input.selectionStart);
  }

  /** `?factor` asks for help, as it does in Xcas. */
  run(): void {
    this.completion.close();
    const question = /^\s*\?\s*([\p{L}\w]*)\s*$/u.exec(this.code);
    if (question) this.options.onHelp(question[1] ? [question[1]] : []);
    else this.options.onRun();
  }

  private read(): void {
    this.tokens = tokenize(this.code, this.options.python);
    this.markError(null);
  }

  private edited({ data }: InputEvent): void {
    this.read();
    this.options.onEdit();
    if (/^[\p{L}\w]+$/u.test(data ?? "")) this.suggest(false);
    else this.completion.close();
  }

  private press(event: KeyboardEvent): boolean {
    const { key, shiftKey } = event;
    const control = event.ctrlKey || event.metaKey;
    if (!control && !shiftKey && this.completion.handle(key)) return true;
    if (key === "F1") this.options.onHelp(this.topics());
    else if (key === " " && event.ctrlKey) this.suggest(true);
    else if (key !== "Enter") return this.pass(event);
    else if (control || !(shiftKey || this.options.program)) this.run();
    else this.breakLine();
    return true;
  }

  private pass({ key }: KeyboardEvent): boolean {
    if (/^(Arrow|Home|End|Page)/.test(key)) this.completion.close();
    return this.options.onKey(key);
  }

  private breakLine(): void {
    const before = this.code.slice(0, this.input.selectionStart);
    const indent = /^[ \t]*/.exec(before.slice(before.lastIndexOf("\n") + 1))?.[0];
    this.insert(`\n${indent}`);
  }

  /** Some phone keyboards curl quotes whatever the attributes say. */
  private straighten(event: InputEvent): void {
    const straight = event.data?.length === 1 ? STRAIGHT[event.data] : undefined;
    if (!straight || !event.cancelable) return;
    event.preventDefault();
    this.insert(straight);
  }

  private word(): Token | undefined {
    return tokenAt(this.tokens, this.input.selectionStart, ["name", "call", "keyword"]);
  }

  private suggest(asked: boolean): void {
    const word = this.word();
    const prefix = word?.text.slice(0, this.input.selectionStart - word.start) ?? "";
    // In a program `si` is a keyword, and on one line it is the start of `sin`.
    const complete = word?.kind === "keyword" && this.options.program;
    if (this.input.readOnly || (!asked && (prefix.length < 2 || complete))) {
      this.completion.close();
      return;
    }
    const others = this.tokens.filter((token) => token !== word && token.kind === "name");
    void this.completion.open(
      prefix,
      others.map(({ text }) => text),
      asked,
    );
  }

  private complete(name: string): void {
    const word = this.word();
    if (word) this.input.setSelectionRange(word.start, word.start + word.text.length);
    this.insert(name);
  }

  private insert(text: string): void {
    // Only the old command keeps the browser's undo history.
    if (this.input.readOnly || document.execCommand("insertText", false, text)) return;
    this.input.setRangeText(text, this.input.selectionStart, this.input.selectionEnd, "end");
    this.input.dispatchEvent(new InputEvent("input", { bubbles: true }));
  }

  private paint(): void {
    const caret = document.activeElement === this.input ? this.input.selectionStart : -1;
    const bracket = tokenAt(this.tokens, caret, ["bracket"]);
    const partner = bracket && pairBrackets(this.tokens).get(bracket);
    const word = caret < 0 ? undefined : this.word();
    const error = this.errorAt ?? -1;
    const pieces = this.tokens.map((token) => {
      const { kind, text, start } = token;
      const classes = [
        colourOf(kind),
        (token === bracket || token === partner) &&
          (partner ? "castex-matched" : "castex-unmatched"),
        token === word && "castex-caret",
        start <= error && error < start + text.length && "castex-error-place",
      ].filter(Boolean);
      return classes.length > 0 ? make("span", { class: classes.join(" ") }, text) : text;
    });
    this.mirror.replaceChildren(...pieces);
    this.mirror.normalize();
    setAttribute(this.input, "aria-invalid", this.errorAt !== undefined && "true");
  }
}
