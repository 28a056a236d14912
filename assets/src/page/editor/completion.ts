// The list of names that complete the word being typed. It takes Enter only once the reader has
// chosen from it, and never takes Tab.

import { make, type Say, setAttribute } from "../../browser/dom.ts";
import { type Manual, popularity } from "./help.ts";

export interface Vocabulary {
  manual: Manual;
  /** The variables of the editor's session. */
  names(): string[];
}

const MOST_OPTIONS = 6;

export class Completion {
  readonly element: HTMLElement;
  private names: string[] = [];
  private chosen = -1;
  /** Changes whenever the list closes, so that a table that arrives late does not reopen it. */
  private round = 0;

  constructor(
    private readonly input: HTMLTextAreaElement,
    private readonly vocabulary: Vocabulary,
    private readonly say: Say,
    private readonly accept: (name: string) => void,
  ) {
    const id = `castex-options-${Math.random().toString(36).slice(2)}`;
    const label = say("help.completions");
    const attributes = { id, class: "castex-options", role: "listbox", "aria-label": label };
    this.element = make("span", { ...attributes, hidden: true });
    // Keeps the focus, and a phone's keyboard, in the editor.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
    input.setAttribute("aria-autocomplete", "list");
    input.addEventListener("blur", () => this.close());
  }

  /** `others` are the names in the code itself. When `asked`, the first option is chosen. */
  async open(prefix: string, others: string[], asked: boolean): Promise<void> {
    const round = ++this.round;
    const topics = await this.vocabulary.manual.load();
    if (round !== this.round) return;
    const own = new Set([
      ...this.vocabulary.names(),
      ...others.filter((name) => !topics.has(name)),
    ]);
    const counts = popularity(topics);
    const rank = (name: string): number =>
      name === prefix ? Number.MAX_SAFE_INTEGER : (counts.get(name) ?? 0) - name.length / 2;
    const matching = (names: Iterable<string>): string[] =>
      [...names]
        .filter((name) => name.startsWith(prefix))
        .sort((a, b) => rank(b) - rank(a) || a.localeCompare(b));
    const names = [...new Set([...matching(own), ...matching(topics.keys())])];
    if (names.every((name) => name === prefix)) return this.close();

    this.names = names.slice(0, MOST_OPTIONS);
    const options = this.names.map((name, index) => {
      const topic = own.has(name) ? undefined : topics.get(name);
      const detail = topic
        ? this.vocabulary.manual.describe(topic).text
        : this.say("help.variable");
      const option = make(
        "span",
        { id: `${this.element.id}-${index}`, role: "option" },
        make("span", { class: "castex-option-name" }, name),
        " ",
        make("span", { class: "castex-option-detail" }, detail),
      );
      option.addEventListener("click", () => this.take(name));
      return option;
    });
    this.element.replaceChildren(...options);
    this.element.hidden = false;
    this.input.setAttribute("aria-controls", this.element.id);
    this.choose(asked ? 0 : -1);
    this.keepOnScreen();
  }

  close(): void {
    this.round++;
    this.element.hidden = true;
    this.element.replaceChildren();
    this.input.removeAttribute("aria-controls");
    this.choose(-1);
  }

  /** Returns whether the key was for the list. */
  handle(key: string): boolean {
    if (this.element.hidden) return false;
    const { length } = this.names;
    const name = this.names[this.chosen];
    if (key === "ArrowDown") this.choose((this.chosen + 1) % length);
    else if (key === "ArrowUp") this.choose((Math.max(0, this.chosen) + length - 1) % length);
    else if (key === "Escape") this.close();
    else if (key === "Enter" && name) this.take(name);
    else return false;
    return true;
  }

  private take(name: string): void {
    this.accept(name);
    this.close();
  }

  private choose(index: number): void {
    this.chosen = index;
    const options = [...this.element.children];
    for (const option of options) {
      option.setAttribute("aria-selected", String(option === options[index]));
    }
    setAttribute(this.input, "aria-activedescendant", options[index]?.id);
  }

  /** Stands under the caret's line, or above it when the screen or a keyboard ends first. */
  private keepOnScreen(): void {
    const editor = this.input.getBoundingClientRect();
    const word = this.input.parentElement?.querySelector(".castex-caret") ?? this.input;
    const line = word.getBoundingClientRect();
    const list = this.element.getBoundingClientRect();
    const bottom = visualViewport ? visualViewport.offsetTop + visualViewport.height : innerHeight;
    const above = line.bottom + list.height > bottom && line.top > list.height;
    const top = above ? line.top - list.height - 6 : line.bottom + 6;
    const left = Math.min(line.left, document.documentElement.clientWidth - list.width - 8);
    this.element.style.top = `${top - editor.top}px`;
    this.element.style.left = `${Math.max(0, left) - editor.left}px`;
  }
}
