import type { Language } from "../shared/messages.ts";
import type { Scrollers } from "./cell/scrollers.ts";
import type { Dock } from "./dock/dock.ts";
import type { Say } from "./dom.ts";
import type { Manual } from "./editor/help.ts";
import type { Typesetter } from "./mathjax.ts";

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
