// The services that every part of a live page shares: language, notices, help and typesetting.

import type { Language } from "../base/messages.ts";
import type { Dock } from "../browser/dock.ts";
import type { Say } from "../browser/dom.ts";
import type { Typesetter } from "../browser/mathjax.ts";
import type { Scrollers } from "../browser/scrollers.ts";
import type { Manual } from "./editor/help.ts";

/** What every part of the page uses to speak to the reader. */
export interface Reader {
  lang: Language;
  /** The page's own language tag, which decides how decimals are written. */
  locale: string;
  say: Say;
  dock: Dock;
  manual: Manual;
  typesetter: Typesetter;
  scrollers: Scrollers;
}
