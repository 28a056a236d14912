// The contents: a drawer on a narrow screen, and always in view on a wide one.

import { button, make, setAttribute } from "../browser/dom.ts";

export function attachDrawer(): void {
  const link = document.querySelector(".site-menu");
  const contents = document.getElementById("castex-contents");
  const main = document.getElementById("castex-text");
  if (!link || !contents || !main) return;

  // Without scripts, the link opens the drawer as its target.
  const opener = button("", () => show(!isOpen()), "site-menu");
  opener.setAttribute("aria-label", link.getAttribute("aria-label") ?? "");
  opener.setAttribute("aria-controls", contents.id);
  link.replaceWith(opener);
  const shade = make("div", { class: "site-shade" });
  contents.after(shade);
  contents.classList.add("site-drawer");

  const current = contents.querySelector<HTMLElement>("[aria-current]");
  const isOpen = (): boolean => opener.getAttribute("aria-expanded") === "true";
  const centre = (): void => {
    if (current) contents.scrollTop = current.offsetTop - contents.clientHeight / 3;
  };
  const show = (open: boolean): void => {
    const hadFocus = contents.contains(document.activeElement);
    opener.setAttribute("aria-expanded", String(open));
    contents.classList.toggle("site-open", open);
    setAttribute(main, "inert", open);
    if (open) {
      centre();
      (current ?? contents.querySelector("a"))?.focus({ preventScroll: true });
    } else if (hadFocus) opener.focus({ preventScroll: true });
  };
  show(false);
  centre();

  shade.addEventListener("click", () => show(false));
  addEventListener("keydown", ({ key }) => key === "Escape" && isOpen() && show(false));
  addEventListener("resize", () => isOpen() && !opener.offsetParent && show(false));
  addEventListener("pagehide", () => show(false));
  document.addEventListener("focusin", ({ target }) => {
    if (isOpen() && target instanceof HTMLInputElement) show(false);
  });
  document.addEventListener("click", (event) => {
    const followed = (event.target as Element).closest("a");
    // The toolbar of the cells has such a link too.
    if (followed?.hash === `#${contents.id}` && opener.offsetParent) {
      event.preventDefault();
      show(true);
    } else if (followed && isOpen()) show(false);
  });
}
