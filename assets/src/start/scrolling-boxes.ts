// On a page from castex's own template, whatever scrolls sideways must be reachable from the keyboard,
// and nothing else should be a stop. Other sites' themes look after their own tables and code.

import { setAttribute } from "../browser/dom.ts";

const BOXES = "pre, table, math[display=block], .wide-formula";

export function watchBoxes(): void {
  if (!document.querySelector("meta[name=generator][content=castex]")) return;
  const observer = new ResizeObserver((entries) => {
    const scrolls = entries.map(({ target }) => target.scrollWidth > target.clientWidth + 1);
    for (const [index, { target }] of entries.entries())
      setAttribute(target, "tabindex", scrolls[index] && 0);
  });
  const watch = (): void => {
    for (const box of document.querySelectorAll(BOXES)) {
      if (box.closest(".castex-cell")) continue;
      observer.unobserve(box);
      observer.observe(box);
    }
  };
  watch();
  document.fonts.addEventListener("loadingdone", watch);
}
