// Giac's table of commands, fetched when it is first needed, and the panel that shows an entry.

import type { Language } from "../../base/messages.ts";
import { suggestion } from "../../base/nearest.ts";
import { button, iconButton, make, type Say, setShown } from "../../browser/dom.ts";
import type { Files } from "../../browser/files.ts";

export interface Topic {
  names: string[];
  args: string;
  text: Partial<Record<Language, string>>;
  related: string[];
  examples: string[];
}

export type Topics = Map<string, Topic>;

const MOST_EXAMPLES = 4;
const MOST_RELATED = 6;

/** How often other topics point to each name, which tells the common commands from the rare. */
export function popularity(topics: Topics): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { related } of new Set(topics.values())) {
    for (const name of related) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return counts;
}

export class Manual {
  private topics?: Promise<Topics>;

  constructor(
    private readonly files: Files,
    private readonly language: Language,
  ) {}

  /** The table is empty if it cannot be loaded, and the next call tries again. */
  load(): Promise<Topics> {
    this.topics ??= this.files
      .load("help")
      .then((bytes) => {
        const list: Topic[] = JSON.parse(new TextDecoder().decode(bytes));
        return new Map(list.flatMap((topic) => topic.names.map((name) => [name, topic] as const)));
      })
      .catch(() => {
        this.topics = undefined;
        return new Map();
      });
    return this.topics;
  }

  /** In the page's language if Giac has it, and else in one that it has. */
  describe({ text }: Topic): { text: string; lang: Language } {
    const lang = [this.language, "en" as const, "fr" as const].find((each) => text[each]) ?? "en";
    return { text: text[lang] ?? "", lang };
  }
}

export class HelpPanel {
  readonly element: HTMLElement;
  private readonly body = make("span", { class: "castex-help-body", role: "status" });
  private opener: HTMLElement | null = null;

  constructor(
    private readonly manual: Manual,
    private readonly say: Say,
  ) {
    const close = iconButton("close", say("help.close"), () => this.close());
    this.element = make("span", { class: "castex-help", hidden: true }, this.body, close);
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.close());
  }

  isOpen(): boolean {
    return !this.element.hidden;
  }

  close(): void {
    setShown(this.element, false, this.opener);
  }

  /** Shows the first of the names that Giac knows. */
  async show(names: string[]): Promise<void> {
    const inside = this.element.contains(document.activeElement);
    if (!inside) this.opener = document.activeElement as HTMLElement | null;
    this.element.hidden = false;
    const topics = await this.manual.load();
    const name = names.find((each) => topics.has(each));
    const topic = topics.get(name ?? "");
    const lines = name && topic ? this.entry(name, topic, topics) : this.noEntry(names[0], topics);
    if (inside) this.element.querySelector<HTMLElement>(".castex-close")?.focus();
    this.body.replaceChildren(
      ...lines,
      make("span", { class: "castex-help-keys" }, this.say("help.keys")),
    );
  }

  private entry(name: string, topic: Topic, topics: Topics): HTMLElement[] {
    const { text, lang } = this.manual.describe(topic);
    const examples = topic.examples
      .slice(0, MOST_EXAMPLES)
      .map((example) => make("span", { class: "castex-example" }, example.trim()));
    const related = topic.related.filter((other) => topics.has(other)).slice(0, MOST_RELATED);
    return [
      make("span", { class: "castex-help-title" }, topic.args ? `${name}(${topic.args})` : name),
      make("span", { lang }, text),
      ...(examples.length > 0 ? [make("span", {}, this.say("help.examples"), ...examples)] : []),
      ...(related.length > 0 ? [this.links(this.say("help.related"), related)] : []),
    ];
  }

  private noEntry(name: string | undefined, topics: Topics): HTMLElement[] {
    if (topics.size === 0) return [make("span", {}, this.say("help.missing"))];
    if (!name) return [make("span", {}, this.say("help.hint"))];
    const guess = suggestion(name, [...topics.keys()]);
    const unknown = make("span", {}, this.say("help.unknown", { name }));
    return guess ? [unknown, this.links(this.say("help.related"), [guess])] : [unknown];
  }

  private links(label: string, names: string[]): HTMLElement {
    const links = names.flatMap((name) => [
      " ",
      button(name, () => this.show([name]), "castex-link"),
    ]);
    return make("span", {}, label, ...links);
  }
}
