// The runtime's entry: brings a built page to life.

import { languageOf, translate } from "../shared/messages.ts";
import type { PageSettings } from "../shared/model.ts";
import { attachViewers } from "../viewer/index.ts";
import { Scrollers } from "./cell/scrollers.ts";
import { Dock } from "./dock/dock.ts";
import { Toolbar } from "./dock/toolbar.ts";
import type { Say } from "./dom.ts";
import { Manual } from "./editor/help.ts";
import { Files } from "./engine/files.ts";
import { findCells } from "./find.ts";
import { Typesetter } from "./mathjax.ts";
import { Notebook } from "./notebook.ts";
import type { Reader } from "./reader.ts";
import { followTheme } from "./theme.ts";
import { Keeper } from "./work/keeper.ts";
import { watchLinks } from "./work/transfer.ts";

function readSettings(): PageSettings {
  const json = document.querySelector("script.castex-settings")?.textContent;
  return { toolbar: true, defaults: [], ...JSON.parse(json || "{}") };
}

function start(base: string): void {
  const settings = readSettings();
  const lang = languageOf(settings.lang || document.documentElement.lang);
  const say: Say = (key, args) => translate(lang, key, args);
  const scrollers = new Scrollers(say);
  const typesetter = new Typesetter(settings.mathjaxUrl || undefined, () => scrollers.markAll());
  const found = findCells(settings.defaults, lang);
  const [first] = found;

  if (first) {
    followTheme(first.root.closest("main, article, .slides") ?? document.body);
    const files = new Files(base);
    const manual = new Manual(files, lang);
    const reader: Reader = { lang, say, dock: new Dock(say), manual, typesetter, scrollers };
    const notebook = new Notebook(found, files, reader);
    const keeper = new Keeper(notebook, reader);
    if (settings.toolbar) new Toolbar(notebook, keeper, reader);
    watchLinks(keeper, reader);
    attachViewers(document);
  }
  typesetter.typeset(document.body);
}

// A book's print page includes this script once for each chapter.
const root = document.documentElement;
if (!root.hasAttribute("data-castex-started")) {
  root.setAttribute("data-castex-started", "");
  const src = (document.currentScript as HTMLScriptElement | null)?.src;
  const base = src && !/^(data|blob):/.test(src) ? src : location.href;
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", () => start(base));
  else start(base);
}
