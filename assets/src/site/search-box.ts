// The search field in the bar, and the list of hits under it. The index is fetched at first use.

import { make, type Say, setShown, setText } from "../browser/dom.ts";
import { loadSiteData } from "../browser/site-data.ts";
import type { SearchIndex } from "../model/site.ts";
import { addressOf, marked } from "./arrival.ts";
import { wordsOf } from "./matching.ts";
import { type Hit, Search } from "./search.ts";

const MOST_HITS = 40;

export class SearchBox {
  private readonly input: HTMLInputElement;
  private readonly status = make("p", { role: "status" });
  private readonly list = make("ol");
  private readonly panel = make(
    "div",
    { class: "site-hits", hidden: true },
    this.status,
    this.list,
  );
  private search?: Promise<Search>;

  constructor(
    form: HTMLFormElement,
    private readonly indexAddress: string,
    private readonly say: Say,
  ) {
    this.input = form.querySelector("input") as HTMLInputElement;
    form.append(this.panel);
    form.classList.add("site-ready");
    this.input.addEventListener("input", () => this.update());
    this.input.addEventListener("focus", () => this.update());
    // A sandboxed frame may submit no form, so the key itself is taken.
    this.input.addEventListener("keydown", async (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      await this.update();
      // On a phone this key only puts the keyboard away.
      if (matchMedia("(pointer: coarse)").matches) this.links()[0]?.focus();
      else this.links()[0]?.click();
    });
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("keydown", (event) => this.onKey(event));
    for (const type of ["pointerdown", "focusin"]) {
      document.addEventListener(type, ({ target }) => {
        if (!form.contains(target as Node)) setShown(this.panel, false);
      });
    }
  }

  private links(): HTMLAnchorElement[] {
    return [...this.list.querySelectorAll("a")];
  }

  private onKey(event: KeyboardEvent): void {
    const stops = [this.input, ...this.links()];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
    else if (event.key === "Escape" && !this.panel.hidden) {
      this.input.focus();
      setShown(this.panel, false);
    } else return;
    event.preventDefault();
  }

  private async update(): Promise<void> {
    const query = this.input.value;
    const isAsking = wordsOf(query).length > 0;
    setShown(this.panel, isAsking);
    if (this.list.childElementCount === 0) setText(this.status, this.say("search.loading"));
    this.search ??= loadSiteData<SearchIndex>(this.indexAddress).then((index) => new Search(index));
    const search = await this.search.catch(() => undefined);
    if (!search) {
      this.search = undefined;
      setText(this.status, this.say("search.failed"));
    } else if (isAsking && query === this.input.value) {
      this.show(search.find(query, MOST_HITS), query);
    }
  }

  private show(hits: Hit[], query: string): void {
    const [count, words] = [hits.length, wordsOf(query)];
    const plural = count === MOST_HITS ? "search.best" : "search.many";
    const key = count === 0 ? "search.none" : count === 1 ? "search.one" : plural;
    setText(this.status, this.say(key, { count }));
    const item = (hit: Hit): HTMLElement => {
      const title = make("strong", {}, ...marked(hit.titles.join(" › "), words));
      const passage = make("span", {}, ...marked(hit.passage, words));
      return make("li", {}, make("a", { href: addressOf(hit, query) }, title, " ", passage));
    };
    this.list.replaceChildren(...hits.map(item));
  }
}
