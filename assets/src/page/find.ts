// Finds the page's cells, and makes cells of the plain `giac` code that a site generator left.

import { make } from "../browser/dom.ts";
import type { Found } from "../browser/found.ts";
import { OPTION_NAMES, readCell } from "../cell/options.ts";
import { cellHtml, isNumberedFigure } from "../cell/widget.ts";
import type { Draft, Pair, Stamp } from "../model/model.ts";
import { FENCED_BLOCKS, LINE_NUMBERS, PLAIN_BLOCKS, PLAIN_VALUE } from "../model/plain-code.ts";
import { articleScopes } from "./articles.ts";
import { FIGURE_MARKS, Figures } from "./figures.ts";

const BUILT = ":is(.castex-cell, .castex-value, .castex-exercise)[data-castex]";

/** In the order in which they run. */
export function findCells(defaults: Pair[], lang: string): Found[] {
  const upgraded = upgrade(defaults, lang);
  const found = new Map<string, Found>();
  for (const [position, root] of [...document.querySelectorAll<HTMLElement>(BUILT)].entries()) {
    const stamp: Stamp = JSON.parse(root.dataset.castex ?? "");
    if (upgraded) stamp.index = position;

    const key = `${stamp.scope}#${stamp.index}`;
    const earlier = found.get(key);
    if (!earlier || preference(root) > preference(earlier.root)) found.set(key, { root, stamp });
  }
  const cells = [...found.values()];
  const scopes = cells.map(({ stamp }) => stamp.scope);
  const rank = ({ stamp }: Found): number => scopes.indexOf(stamp.scope);
  return cells.sort((a, b) => rank(a) - rank(b) || a.stamp.index - b.stamp.index);
}

/** A cell may have copies: in a table of contents, or hidden for the sake of a later page. */
function preference(root: HTMLElement): number {
  return root.closest("nav") ? 0 : root.hidden ? 1 : 2;
}

/** Returns whether there was anything to upgrade. */
function upgrade(defaults: Pair[], lang: string): boolean {
  // Where castex built the page, code that is left is meant to be read, unless it is a fence.
  const isBuilt = document.querySelector(BUILT) !== null;
  const marks = (isBuilt ? FENCED_BLOCKS : PLAIN_BLOCKS).join();
  const places = isBuilt ? "pre:not(pre *)" : ":is(pre, code):not(pre *)";
  const drafts = new Map<Element, Draft>();
  for (const element of document.querySelectorAll<HTMLElement>(places)) {
    const draft = element.matches("pre") ? blockDraft(element, marks) : inlineDraft(element);
    if (draft) drafts.set(element, draft);
  }
  const scopeOf = articleScopes([...drafts.keys(), ...document.querySelectorAll(BUILT)]);
  const figures = new Figures(lang);
  let count = 0;
  for (const element of document.querySelectorAll(`${places}, ${FIGURE_MARKS}`)) {
    const [draft, scope] = [drafts.get(element), scopeOf(element)];
    if (element.matches(FIGURE_MARKS)) figures.meet(element, scope);
    if (!draft) continue;
    const { cell, problems } = readCell({ draft, defaults });
    const figure = isNumberedFigure(cell) ? figures.next(scope) : undefined;
    const place = { index: count++, scope, lang, figure };
    element.insertAdjacentHTML("afterend", cellHtml({ cell, outcome: null, place }));
    for (const { message, help } of problems) {
      const note = make("span", { class: "castex-problem", lang: "en" }, `${message}: ${help}`);
      element.nextElementSibling?.append(note);
    }
    element.remove();
  }
  return count > 0;
}

function blockDraft(pre: HTMLElement, marks: string): Draft | undefined {
  const code = pre.querySelector("code") ?? pre;
  if (!pre.matches(marks) && !pre.querySelector(marks)) return undefined;
  const copy = code.cloneNode(true) as HTMLElement;
  for (const number of copy.querySelectorAll(LINE_NUMBERS.join())) number.remove();
  for (const lineBreak of copy.querySelectorAll("br")) lineBreak.replaceWith("\n");
  const attributes = OPTION_NAMES.flatMap((name): Pair[] => {
    const value = code.getAttribute(`data-${name}`) ?? pre.getAttribute(`data-${name}`);
    return value === null ? [] : [[name, value]];
  });
  const body = (copy.textContent ?? "").replace(/\n$/, "");
  return { body, header: true, attributes, onload: false, wide: true };
}

function inlineDraft(code: HTMLElement): Draft | undefined {
  const body = PLAIN_VALUE.exec(code.textContent ?? "")?.[1];
  if (body === undefined) return undefined;
  return { body, kind: "value", header: false, attributes: [], onload: false, wide: false };
}
