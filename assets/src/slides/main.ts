// The entry of castex-slides.js, the player that `--slides` puts into its page. Without it, the slides
// read as one long page. `filter/src/slides/mod.rs` describes the markup.

import { translate } from "../base/messages.ts";
import { make, type Say } from "../browser/dom.ts";
import { followAddress } from "./address.ts";
import { attachBar } from "./bar.ts";
import { Deck } from "./deck.ts";
import { attachFitting } from "./fitting.ts";
import { attachKeys, attachSwipes } from "./gestures.ts";
import { markOutlines } from "./outlines.ts";

const root = document.documentElement;
const say: Say = (key, args) => translate(root.lang, key, args);

/** What Pandoc adds around the text of a Markdown source, such as its title, becomes a slide too. */
function adopt(selector: string, classes: string): void {
  const part = document.querySelector(`main > ${selector}`);
  if (!part) return;
  const page = make("div", { class: "slide-page" });
  part.before(make("section", { class: "slide wide" }, page));
  page.append(make("div", { class: classes }, ...part.childNodes));
  part.remove();
}

function start(): void {
  adopt("#title-block-header", "title-page");
  adopt("#castex-contents", "outline list-of");
  for (const part of ["abstract", "references", "footnotes"]) adopt(`.${part}`, part);
  const sections = [...document.querySelectorAll<HTMLElement>("section.slide")];
  if (sections.length === 0) {
    root.classList.remove("slides-playing");
    return;
  }
  markOutlines();
  const deck = new Deck(sections, say);
  attachBar(deck, say);
  attachFitting(deck);
  attachKeys(deck);
  attachSwipes(deck);
  followAddress(deck);
}

root.classList.add("slides-playing");
addEventListener("DOMContentLoaded", start);
