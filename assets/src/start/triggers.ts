// When a page needs castex-page.js: it has plain code, saved work or a shared link, or is being used.

import type { Found } from "../browser/found.ts";
import { platform } from "../browser/platform.ts";
import { owningPath, workPath } from "../browser/store.ts";
import { FENCED_BLOCKS, PLAIN_BLOCKS, PLAIN_VALUE } from "../model/plain-code.ts";

/** What the reader can use. */
export const WIDGETS = ".castex-cell, .castex-exercise, .castex-dock";

export function builtCells(): Found[] {
  const roots = document.querySelectorAll<HTMLElement>("[data-castex]");
  return [...roots].map((root) => ({ root, stamp: JSON.parse(root.dataset.castex ?? "") }));
}

/** Code that a site generator left as it was written. On a page that castex built, only fences count. */
export function firstPlainCode(isUnbuilt: boolean): Element | undefined {
  const block = document.querySelector((isUnbuilt ? PLAIN_BLOCKS : FENCED_BLOCKS).join());
  const spans = isUnbuilt ? [...document.querySelectorAll("code:not(pre code)")] : [];
  return block ?? spans.find(({ textContent }) => PLAIN_VALUE.test(textContent ?? ""));
}

export function hasSavedWork(cells: Found[]): boolean {
  if (platform()) return Boolean(platform()?.work);
  const paths = new Set(cells.map(({ stamp }) => owningPath(workPath(), stamp.scope)));
  try {
    const saved = Object.keys(localStorage).map((key) => /^castex-work:\d+:(.*)/.exec(key)?.[1]);
    return saved.some((path) => path !== undefined && paths.has(path));
  } catch {
    return false;
  }
}

export function isSharedLink(): boolean {
  return location.hash.startsWith("#castex=");
}

/** `deliberate` is true when the reader has used a control, and not only moved about. */
export function onInterest(wake: (deliberate: boolean) => void, signal: AbortSignal): void {
  const listen = (types: string, react: (event: Event) => unknown): void => {
    for (const type of types.split(" "))
      addEventListener(type, react, { capture: true, passive: true, signal });
  };
  const inWidget = ({ target }: Event) => target instanceof Element && target.closest(WIDGETS);
  listen("pointermove pointerdown wheel keydown", () => wake(false));
  // A page's own scripts may move the focus with no reader there.
  listen("focusin", (event) => inWidget(event) && wake(false));
  listen("click change keydown input", (event) => inWidget(event) && wake(true));
  listen("hashchange", () => isSharedLink() && wake(true));
  // Another tab may have saved work for this page, also while this one was in the history.
  listen("storage pageshow", () => hasSavedWork(builtCells()) && wake(false));
}
