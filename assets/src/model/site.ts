// The data that `filter/src/site/` writes beside the pages of a site.

import type { Stamp } from "./model.ts";

/** The text of one element of a page's `<main>`, with its rank there. A heading has its id. */
export type Passage = [place: number, text: string, kind?: "heading" | "theorem", id?: string];

/** `search.js` */
export type SearchIndex = { file: string; title: string; passages: Passage[] }[];

/** `excerpts/PAGE.js`: the HTML of what is cited on that page, by its id. */
export type Excerpts = Record<string, string>;

/** `cells.js`: the pages that have cells, in order. */
export type Course = { file: string; stamps: Omit<Stamp, "index">[] }[];
