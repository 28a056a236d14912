// A long chapter takes seconds to lay out. So `site.css` has the browser skip what is out of sight, and
// the reader sees the top at once. Skipped blocks have only a guessed height and clip what they hold,
// so each is then laid out for good, a few at a time.

const DONE = "site-laid-out";
const BLOCKS_AT_A_TIME = 8;
/** In milliseconds. A busy page still gets on this often. */
const LONGEST_WAIT = 100;

export function layOutGradually(main: HTMLElement): void {
  const blocks = [...main.children];
  let next = 0;
  const layOutBefore = (end: number): void => {
    for (; next < Math.min(end, blocks.length); next++) blocks[next]?.classList.add(DONE);
    if (next === blocks.length) main.classList.add(DONE);
  };
  /** The browser can only scroll to the right place if all above it has its true height. */
  const layOutUpTo = (element: Element | null | undefined): void => {
    if (element) layOutBefore(blocks.findIndex((block) => block.contains(element)) + 1);
  };
  const targetOf = ({ hash }: { hash: string }): Element | null => {
    try {
      return document.getElementById(decodeURIComponent(hash.slice(1)));
    } catch {
      return null;
    }
  };
  const goOn = (): void => {
    layOutBefore(next + BLOCKS_AT_A_TIME);
    if (next < blocks.length) soon(goOn);
  };

  // After Back or a reload, the browser restores a place that it measured on the whole page.
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (visit?.type !== "navigate") layOutBefore(blocks.length);
  layOutUpTo(targetOf(location));
  layOutUpTo(blocks[Number(new URLSearchParams(location.search).get("at"))]);
  main.addEventListener("focusin", ({ target }) => layOutUpTo(target as Element));
  document.addEventListener("click", ({ target }) => {
    const link = (target as Element).closest("a");
    if (link?.pathname === location.pathname) layOutUpTo(targetOf(link));
  });
  addEventListener("load", () => document.fonts.ready.then(() => soon(goOn)));
}

function soon(action: () => void): void {
  if ("requestIdleCallback" in globalThis) requestIdleCallback(action, { timeout: LONGEST_WAIT });
  else setTimeout(action, LONGEST_WAIT / 4);
}
