// Small helpers for making and changing elements.

import type { Attributes } from "../base/html.ts";
import type { Arguments, Key } from "../base/messages.ts";

/** Gives the interface's words in the page's language. */
export type Say = (key: Key, args?: Arguments) => string;

/** Makes an element. Strings among its children stay text. */
export function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) setAttribute(element, key, value);
  element.append(...children);
  return element;
}

/** Leaves an equal value alone, so that observers and styles are not woken for nothing. */
export function setAttribute(element: Element, name: string, value: Attributes[string]): void {
  if (value === false || value === null || value === undefined) {
    element.removeAttribute(name);
    return;
  }
  const text = value === true ? "" : String(value);
  if (element.getAttribute(name) !== text) element.setAttribute(name, text);
}

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function button(label: string, action: () => void, className?: string): HTMLButtonElement {
  const element = make("button", { type: "button", class: className }, label);
  element.addEventListener("click", action);
  return element;
}

/** A button whose face is the icon that the style sheet gives to `castex-NAME`. */
export function iconButton(name: string, label: string, action: () => void): HTMLButtonElement {
  const element = button("", action, `castex-icon castex-${name}`);
  setLabel(element, label);
  return element;
}

export function setLabel(element: HTMLElement, label: string): void {
  setAttribute(element, "aria-label", label);
  setAttribute(element, "title", label);
}

/** Hides or shows a control. If it had the focus, that goes to `nextFocus` and is not lost. */
export function setShown(
  element: HTMLElement,
  shown: boolean,
  nextFocus?: HTMLElement | null,
): void {
  if (!shown && element.contains(document.activeElement)) nextFocus?.focus({ preventScroll: true });
  setAttribute(element, "hidden", !shown);
}

/** mdBook and reveal.js turn the page on keys and swipes that are meant for a control. */
export function keepKeys(element: HTMLElement): void {
  element.setAttribute("data-prevent-swipe", "");
  for (const type of ["keydown", "keypress", "keyup"]) {
    element.addEventListener(type, (event) => {
      // Pictures listen at the document, and look after their own keys.
      if (!(event.target as Element).closest(".castex-picture")) event.stopPropagation();
    });
  }
}

export function prefersLessMotion(): boolean {
  return matchMedia("(prefers-reduced-motion: reduce)").matches;
}

export function loadScript(src: string, attributes: Attributes = {}): Promise<void> {
  return new Promise((resolve, reject) => {
    const script = make("script", { ...attributes, src });
    script.onload = () => resolve();
    script.onerror = () => {
      script.remove();
      reject(new Error(`cannot load ${src}`));
    };
    document.head.append(script);
  });
}

/** Returns whether the text is on the clipboard. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Pages served over plain HTTP have only the old way.
    const put = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", put);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", put);
    return copied;
  }
}

/** The milliseconds that a browser gets to start a download. */
const DOWNLOAD_TIME = 60_000;

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
}
