// The contract between the two scripts of a page: castex.js fetches castex-page.js, and calls it.

import type { Language } from "../base/messages.ts";
import type { PageSettings } from "../model/model.ts";
import type { Course } from "../model/site.ts";
import type { Dock } from "./dock.ts";
import type { Files } from "./files.ts";
import type { Typesetter } from "./mathjax.ts";
import type { Scrollers } from "./scrollers.ts";

/** What castex.js has set up already. */
export interface Opening {
  files: Files;
  settings: PageSettings;
  lang: Language;
  dock: Dock;
  scrollers: Scrollers;
  typesetter: Typesetter;
  /** In a site, the cells of all pages. */
  course?: Course;
  /** Ends when the site swaps this page for another. */
  signal: AbortSignal;
}

/** Brings the page's cells to life. */
export type Open = (opening: Opening) => void;
