// The entry of castex.js: all that a page needs while it is only read. It fetches castex-page.js
// (`page/main.ts`) at the first sign of a reader.

import { languageOf, translate } from "../base/messages.ts";
import { Dock } from "../browser/dock.ts";
import type { Say } from "../browser/dom.ts";
import { Files } from "../browser/files.ts";
import type { Found } from "../browser/found.ts";
import { reportLoadFailure } from "../browser/load-failure.ts";
import { Typesetter } from "../browser/mathjax.ts";
import type { Opening } from "../browser/opening.ts";
import { Scrollers } from "../browser/scrollers.ts";
import type { PageSettings } from "../model/model.ts";
import { loadRuntime, runtimeAddress } from "./load.ts";
import { Recorder } from "./recorder.ts";
import { watchBoxes } from "./scrolling-boxes.ts";
import { StandIns } from "./stand-ins.ts";
import { followSwaps, type Visit } from "./swaps.ts";
import { followTheme } from "./theme.ts";
import { builtCells, firstPlainCode, hasSavedWork, isSharedLink, onInterest } from "./triggers.ts";

function readSettings(): PageSettings {
  const json = document.querySelector("script.castex-settings")?.textContent;
  return { toolbar: true, defaults: [], ...JSON.parse(json || "{}") };
}

function start(base: string, visit: Visit): void {
  document.documentElement.setAttribute("data-castex-started", "");
  const settings = readSettings();
  const lang = languageOf(settings.lang || document.documentElement.lang);
  const say: Say = (key, args) => translate(lang, key, args);
  const scrollers = new Scrollers(say);
  const typesetter = new Typesetter(settings.mathjaxUrl || undefined, () => scrollers.markAll());
  const cells = builtCells();
  const plain = firstPlainCode(cells.length === 0);
  const first = cells[0]?.root ?? plain;

  if (first) {
    visit.roots = [first, ...cells.map(({ root }) => root)];
    followTheme(first.closest("main, article, .slides") ?? document.body, visit.signal);
    for (const { root } of cells) scrollers.watch(root.querySelector(".castex-output") ?? root);
    const opening = {
      files: new Files(base),
      settings,
      lang,
      dock: new Dock(say),
      scrollers,
      typesetter,
      signal: visit.signal,
    };
    // In these cases the page as built is not what the reader should see or type into.
    const needsRuntimeNow =
      plain !== undefined || hasSavedWork(cells) || cells.some(({ stamp }) => stamp.lang !== lang);
    awaitReader(opening, cells, needsRuntimeNow, say, visit);
  }
  watchBoxes();
  typesetter.typeset(document.body);
}

function awaitReader(
  opening: Opening,
  cells: Found[],
  needsRuntimeNow: boolean,
  say: Say,
  visit: Visit,
): void {
  const { files, dock, settings } = opening;
  const { base } = files;
  const waiting = new AbortController();
  visit.signal.addEventListener("abort", () => waiting.abort());
  const standIns = new StandIns(cells, say, !needsRuntimeNow, waiting.signal);
  if (settings.toolbar) standIns.addToggle(dock);
  const recorder = new Recorder(cells, standIns, waiting.signal, () => files.fetchEarly());
  let state: "asleep" | "loading" | "failed" = "asleep";

  const wake = async (): Promise<void> => {
    if (state === "loading") return;
    state = "loading";
    const open = await loadRuntime(base).catch(() => undefined);
    if (!open) {
      state = "failed";
      recorder.stopWaiting();
      if (needsRuntimeNow || recorder.isAsking())
        reportLoadFailure({ reason: "missing" }, runtimeAddress(base), { dock, say }, wake);
      return;
    }
    await recorder.endOfGesture();
    if (visit.signal.aborted) return;
    waiting.abort();
    dock.dismiss("engine");
    recorder.handOver(() => open(opening));
    visit.roots = [...visit.roots, ...document.querySelectorAll("[data-castex]")];
    document.documentElement.setAttribute("data-castex-started", "live");
  };
  // To try again at every move of the pointer would flood the server.
  onInterest((deliberate) => (deliberate || state === "asleep") && wake(), waiting.signal);
  if (needsRuntimeNow || isSharedLink() || recorder.isAsking()) void wake();
}

// A book's print page includes this script once for each chapter.
const root = document.documentElement;
if (!root.hasAttribute("data-castex-started")) {
  root.setAttribute("data-castex-started", "");
  const src = (document.currentScript as HTMLScriptElement | null)?.src;
  const base = src && !/^(data|blob):/.test(src) ? src : location.href;
  const begin = (): void => followSwaps((visit) => start(base, visit));
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", begin);
  else begin();
}
