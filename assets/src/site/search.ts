// Ranks the passages of a site for a query. A book's text is a few megabytes, so all of it is simply read.

import type { SearchIndex } from "../model/site.ts";
import { fold, spansOf, wordsOf } from "./matching.ts";

export interface Hit {
  file: string;
  /** The page's title, and then that of the section if there is one. */
  titles: string[];
  /** The id of the heading above it. */
  anchor: string;
  /** Its rank among the elements of the page. */
  place: number;
  /** The words around the match. */
  passage: string;
}

interface Entry extends Omit<Hit, "passage"> {
  text: string;
  folded: string;
  foldedTitles: string;
  kind?: "heading" | "theorem";
}

/** What each kind of match adds to a passage's score. */
const WEIGHT = { heading: 8, theoremName: 8, phrase: 3, wholeWord: 2, wordStart: 1, inText: 2 };
/** In characters: the part of a theorem that has its name, and the words shown before and after a match. */
const [THEOREM_HEAD, BEFORE, AFTER] = [80, 50, 150];
const MOST_HITS_IN_A_SECTION = 3;
const LETTER = /[\p{L}\p{N}]/u;

export class Search {
  private readonly entries: Entry[] = [];

  constructor(index: SearchIndex) {
    for (const { file, title, passages } of index) {
      let [titles, anchor] = [[title], ""];
      for (const [place, text, kind, id = ""] of passages) {
        if (kind === "heading" && place > 0) [titles, anchor] = [[title, text], id];
        const [folded, foldedTitles] = [fold(text), fold(titles.join(" "))];
        this.entries.push({ file, titles, anchor, place, text, folded, foldedTitles, kind });
      }
    }
  }

  /** The passages that have all words, in themselves or in their titles. The best come first. */
  find(query: string, most: number): Hit[] {
    const words = wordsOf(query);
    const scored = this.entries.flatMap((entry, rank) => {
      const score = scoreOf(entry, words);
      return score > 0 ? [{ entry, rank, score }] : [];
    });
    const counts = new Map<string[], number>();
    const hits: Hit[] = [];
    for (const { entry, rank } of scored.sort((a, b) => b.score - a.score || a.rank - b.rank)) {
      const count = (counts.get(entry.titles) ?? 0) + 1;
      counts.set(entry.titles, count);
      if (count > MOST_HITS_IN_A_SECTION) continue;
      // A heading is shown as the hit's title, so its passage is the text under it.
      const next = this.entries[rank + 1];
      const shown = entry.kind === "heading" && next?.titles === entry.titles ? next : entry;
      if (hits.push({ ...entry, passage: passageOf(shown.text, words) }) === most) break;
    }
    return hits;
  }
}

function scoreOf({ folded, foldedTitles, kind }: Entry, words: string[]): number {
  const found = words.filter((word) => folded.includes(word));
  const isMissing = (word: string): boolean =>
    !found.includes(word) && !foldedTitles.includes(word);
  if (found.length === 0 || words.some(isMissing)) return 0;
  let score = words.length > 1 && folded.includes(words.join(" ")) ? WEIGHT.phrase : 0;
  for (const word of found) score += WEIGHT.inText + bestFit(folded, word);
  if (found.length < words.length) return score;
  const head = folded.slice(0, THEOREM_HEAD);
  if (kind === "heading") score += WEIGHT.heading;
  if (kind === "theorem" && words.every((word) => head.includes(word))) score += WEIGHT.theoremName;
  return score;
}

function bestFit(text: string, word: string): number {
  let best = 0;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (LETTER.test(text[at - 1] ?? "")) continue;
    if (!LETTER.test(text[at + word.length] ?? "")) return WEIGHT.wholeWord;
    best = WEIGHT.wordStart;
  }
  return best;
}

/** Whole words around the first match of the longest word. */
function passageOf(text: string, words: string[]): string {
  const byLength = [...words].sort((a, b) => b.length - a.length);
  const [at, matchEnd] = byLength.flatMap((word) => spansOf(text, [word]))[0] ?? [0, 0];
  const start = at > BEFORE ? Math.min(at, text.indexOf(" ", at - BEFORE) + 1 || at - BEFORE) : 0;
  const limit = matchEnd + AFTER;
  const blank = text.lastIndexOf(" ", limit);
  const end = limit >= text.length ? text.length : blank > matchEnd ? blank : limit;
  return `${start > 0 ? "… " : ""}${text.slice(start, end)}${end < text.length ? " …" : ""}`;
}
