// Shows what a reference cites, beside it. The pointer or the focus opens it, and so does a first tap.

import { make, type Say } from "../browser/dom.ts";
import { loadSiteData } from "../browser/site-data.ts";
import type { Excerpts } from "../model/site.ts";

/** In milliseconds: a pointer that only passes opens nothing, and has time to reach what it opened. */
const [OPEN_AFTER, CLOSE_AFTER] = [150, 300];
/** In pixels, from the reference and from the window's edges. */
const GAP = 8;

export function attachExcerpts(
  main: HTMLElement,
  ownFile: string,
  dataAddress: (name: string) => string,
  say: Say,
): void {
  const pages = new Map<string, Promise<Excerpts>>();
  const box = make("div", { class: "site-excerpt", id: "castex-excerpt", role: "dialog" });
  let wanted: HTMLAnchorElement | undefined;
  let timer: number | undefined;
  let isTouch = false;

  const excerptOf = async (link: HTMLAnchorElement): Promise<string | undefined> => {
    const [file, id = ""] = (link.getAttribute("href") ?? "").split(/#(.*)/);
    const name = `excerpts/${(file || ownFile).replace(/\.html$/, "")}`;
    if (!pages.has(name)) pages.set(name, loadSiteData(dataAddress(name)));
    const excerpts = await pages.get(name)?.catch(() => void pages.delete(name));
    return excerpts?.[decodeURIComponent(id)];
  };
  const close = (): void => {
    clearTimeout(timer);
    if (box.contains(document.activeElement)) wanted?.focus({ preventScroll: true });
    wanted?.removeAttribute("aria-describedby");
    wanted = undefined;
    box.remove();
  };
  /** Gives false if there is nothing to show. */
  const open = async (link: HTMLAnchorElement): Promise<boolean> => {
    if (link === wanted && box.isConnected) return true;
    close();
    wanted = link;
    const html = await excerptOf(link);
    if (html === undefined || wanted !== link) return html !== undefined;
    const content = make("div", { id: "castex-excerpt-text", tabindex: 0 });
    // castex wrote it, as it wrote the page.
    content.innerHTML = html;
    box.replaceChildren(content, make("a", { href: link.href }, `${say("excerpt.go")} →`));
    box.setAttribute("aria-label", link.textContent ?? "");
    link.setAttribute("aria-describedby", content.id);
    main.append(box);
    place(box, link);
    return true;
  };
  const later = (action: () => void, delay: number): void => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
  const referenceAt = ({ target }: Event): HTMLAnchorElement | undefined => {
    const element = (target as Element).closest?.("a[data-excerpt]");
    return element instanceof HTMLAnchorElement ? element : undefined;
  };
  const isInBox = ({ target }: Event): boolean => box.contains(target as Node);

  document.addEventListener("pointerover", (event) => {
    if (event.pointerType === "touch") return;
    const link = referenceAt(event);
    if (link) later(() => open(link), OPEN_AFTER);
    else if (isInBox(event) || wanted?.matches(":focus-visible")) clearTimeout(timer);
    else later(close, CLOSE_AFTER);
  });
  document.addEventListener("pointerdown", (event) => {
    isTouch = event.pointerType === "touch";
    if (!referenceAt(event) && !isInBox(event)) close();
  });
  document.addEventListener("focusin", (event) => {
    const link = referenceAt(event);
    if (link?.matches(":focus-visible")) void open(link);
    else if (!link && !isInBox(event)) close();
  });
  document.addEventListener("keydown", ({ key }) => {
    isTouch = false;
    if (key === "Escape") close();
  });
  document.addEventListener("click", async (event) => {
    const link = referenceAt(event);
    if (link && isTouch && !(link === wanted && box.isConnected)) {
      event.preventDefault();
      if (!(await open(link))) location.assign(link.href);
    } else if ((event.target as Element).closest("a")) setTimeout(close);
  });
  // A picture in it arrives later, and takes room.
  new ResizeObserver(() => wanted && box.isConnected && place(box, wanted)).observe(box);
}

/** Below the reference, or above it if there is more room there. */
function place(box: HTMLElement, link: HTMLElement): void {
  const { left, right, top, bottom } = link.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const { offsetWidth: width, offsetHeight: height } = box;
  const goesAbove = bottom + GAP + height > clientHeight && top > clientHeight - bottom;
  const start = Math.max(GAP, Math.min((left + right - width) / 2, clientWidth - width - GAP));
  box.style.left = `${scrollX + start}px`;
  box.style.top = `${scrollY + (goesAbove ? top - GAP - height : bottom + GAP)}px`;
}
