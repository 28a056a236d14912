// The address of a hit, and what the page does on arriving there: it shows the passage, with its words marked.

import { make } from "../browser/dom.ts";
import { piecesOf, wordsOf } from "./matching.ts";
import type { Hit } from "./search.ts";

/** Marks would damage these. */
const UNMARKED = "math, svg, textarea, .castex-cell, .castex-value, .castex-exercise";

export function addressOf({ file, anchor, place }: Hit, query: string): string {
  const parameters = new URLSearchParams({ find: query, at: String(place) });
  return `${encodeURIComponent(file)}?${parameters}${anchor && `#${encodeURIComponent(anchor)}`}`;
}

export function marked(text: string, words: string[]): (Node | string)[] {
  return piecesOf(text, words).map((piece, rank) => (rank % 2 ? make("mark", {}, piece) : piece));
}

export function showArrival(main: HTMLElement): void {
  const parameters = new URLSearchParams(location.search);
  const words = wordsOf(parameters.get("find") ?? "");
  const passage = main.children[Number(parameters.get("at"))];
  if (words.length === 0 || !passage) return;

  const walker = document.createTreeWalker(passage, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) texts.push(walker.currentNode as Text);
  for (const text of texts.filter((each) => !each.parentElement?.closest(UNMARKED)))
    text.replaceWith(...marked(text.data, words));
  const show = (): void =>
    (passage.querySelector("mark") ?? passage).scrollIntoView({ block: "center" });
  // The browser goes to the heading first, and the maths font then moves the text.
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (visit && visit.type !== "navigate") return;
  addEventListener("load", () => document.fonts.ready.then(() => requestAnimationFrame(show)));
}
