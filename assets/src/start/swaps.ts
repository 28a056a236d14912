// Follows a site that swaps pages without a load, as MkDocs Material's `navigation.instant` does.

import { builtCells, firstPlainCode } from "./triggers.ts";

/** One page, for as long as its cells are in the document. */
export interface Visit {
  /** Ends with the visit. */
  signal: AbortSignal;
  /** The cells, or the code that will become cells. */
  roots: Element[];
}

/** Calls `start` now, and again for each page that takes the place of this one. */
export function followSwaps(start: (visit: Visit) => void): void {
  const ending = new AbortController();
  const visit: Visit = { signal: ending.signal, roots: [] };
  const address = location.pathname;
  const isSwapped = (): boolean =>
    visit.roots.length > 0
      ? !visit.roots.some(({ isConnected }) => isConnected)
      : location.pathname !== address &&
        (builtCells().length > 0 || firstPlainCode(true) !== undefined);
  const observer = new MutationObserver(() => {
    if (!isSwapped()) return;
    observer.disconnect();
    ending.abort();
    // Some sites bring a page back as a copy, with what the runtime had added to it.
    const added = ".castex-dock, .castex-spacer, .castex-footer, .castex-mirror";
    for (const element of document.querySelectorAll(added)) element.remove();
    followSwaps(start);
  });
  start(visit);
  observer.observe(document.documentElement, { childList: true, subtree: true });
}
