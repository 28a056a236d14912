// A result inside a formula that changes from step to step. Each step has its own formula, but the
// runtime keeps only the first one up to date. So the others show a new result beside the formula, as
// `page/cell/inline.ts` does wherever it cannot set one in.

import { setAttribute } from "../browser/dom.ts";

export function linkTwins(slide: Element): void {
  const firsts = new Map<number, HTMLElement>();
  for (const twin of slide.querySelectorAll<HTMLElement>(".castex-value[data-castex][hidden]")) {
    const { index } = JSON.parse(twin.dataset.castex ?? "");
    const live = firsts.get(index);
    if (!live) {
      firsts.set(index, twin);
      continue;
    }
    const built = live.dataset.text;
    const follow = (): void => {
      twin.replaceChildren(...live.cloneNode(true).childNodes);
      for (const name of ["data-aside", "data-note", "data-state", "data-text"])
        setAttribute(twin, name, live.getAttribute(name));
      twin.hidden = live.hidden && live.dataset.text === built;
    };
    new MutationObserver(follow).observe(live, { attributes: true, childList: true });
  }
}
