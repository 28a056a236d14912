// castex.js: all that a page needs while it is only read. The rest, from `page/main.ts` on, is
// fetched at the first sign of a reader.

import { Scrollers } from "../page/cell/scrollers.ts";
import type { Found } from "../page/cell/view.ts";
import { Dock } from "../page/dock/dock.ts";
import { reportLoadFailure } from "../page/dock/loading.ts";
import type { Say } from "../page/dom.ts";
import { Files } from "../page/engine/files.ts";
import type { Opening } from "../page/main.ts";
import { Typesetter } from "../page/mathjax.ts";
import { followTheme } from "../page/theme.ts";
import { languageOf, translate } from "../shared/messages.ts";
import type { PageSettings } from "../shared/model.ts";
import { watchBoxes } from "./boxes.ts";
import { Held } from "./held.ts";
import { loadPart, partAddress } from "./part.ts";
import { builtCells, firstPlainCode, hasSavedWork, isSharedLink, onInterest } from "./signs.ts";
import { StandIns } from "./stand-ins.ts";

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
  const cells = builtCells();
  const plain = firstPlainCode(cells.length === 0);
  const first = cells[0]?.root ?? plain;

  if (first) {
    followTheme(first.closest("main, article, .slides") ?? document.body);
    for (const { root } of cells) scrollers.watch(root.querySelector(".castex-output") ?? root);
    const opening = {
      files: new Files(base),
      settings,
      lang,
      dock: new Dock(say),
      scrollers,
      typesetter,
    };
    // Such a page is not yet what its reader should see, let alone type into.
    const unfinished =
      plain !== undefined || hasSavedWork(cells) || cells.some(({ stamp }) => stamp.lang !== lang);
    awaitReader(opening, cells, unfinished, say);
  }
  watchBoxes();
  typesetter.typeset(document.body);
}

function awaitReader(opening: Opening, cells: Found[], unfinished: boolean, say: Say): void {
  const { files, dock, settings } = opening;
  const { base } = files;
  const waiting = new AbortController();
  const standIns = new StandIns(cells, say, !unfinished, waiting.signal);
  if (settings.toolbar) standIns.addToggle(dock);
  const held = new Held(cells, standIns, waiting.signal, () => files.fetchEarly());
  let state: "asleep" | "loading" | "failed" = "asleep";

  const wake = async (): Promise<void> => {
    if (state === "loading") return;
    state = "loading";
    const open = await loadPart(base).catch(() => undefined);
    if (!open) {
      state = "failed";
      held.stopWaiting();
      if (unfinished || held.isAsking())
        reportLoadFailure({ reason: "missing" }, partAddress(base), { dock, say }, wake);
      return;
    }
    await held.pause();
    waiting.abort();
    dock.dismiss("engine");
    held.handOver(() => open(opening));
    document.documentElement.setAttribute("data-castex-started", "live");
  };
  // To try again at every move of the pointer would flood the server.
  onInterest((deliberate) => (deliberate || state === "asleep") && wake(), waiting.signal);
  if (unfinished || isSharedLink() || held.isAsking()) void wake();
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
