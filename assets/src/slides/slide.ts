// One slide and its steps. A beamer frame comes with a copy for each step. Markdown's pauses and
// incremental lists are covered here instead, in the slide's one copy.

import { linkTwins } from "./twins.ts";

/** These draw something of their own, such as a bullet or a border, which must go when their text does. */
const BOXES = "li, dd, blockquote, table, .theorem, .framed, .alltt, .slide-note, .slide-notes";
const HEADINGS = "h1, h2, h3, h4, h5, h6";

function showsSomething(node: Node): boolean {
  if (!(node instanceof Element)) return node instanceof Text && node.data.trim() !== "";
  if (node.matches(".covered, .slide-note-number")) return false;
  return node.matches("img, .slide-slot") || [...node.childNodes].some(showsSomething);
}

function coverEmptyBoxes(step: Element): void {
  for (const box of step.querySelectorAll(BOXES))
    if (box.querySelector(".covered") && !showsSomething(box)) box.classList.add("covered");
}

/** Authors put an empty `\item[]` before the right answer, and take its room back. A gap would tell. */
function dropEmptyItems(slide: Element): void {
  for (const item of slide.querySelectorAll<HTMLElement>(".labelled > * > li"))
    item.hidden = !item.textContent?.trim() && !item.querySelector("img, .slide-slot");
}

/** The elements at which a step starts: the pauses, and the items that come one by one. */
function stepStarts(page: Element): Element[] {
  const isStart = (element: Element): boolean => {
    if (element.matches(".pause")) return true;
    if (element.closest(".castex-cell, .castex-exercise, .slide-notes")) return false;
    if (element.matches(".pausesections .list-of > ul > li + li")) return true;
    return element.closest(".stepwise, .at-once")?.matches(".stepwise") ?? false;
  };
  return [...page.querySelectorAll(".pause, li, dt")].filter(isStart);
}

/** An item is covered by itself, and a definition with its term. A pause covers all that follows it. */
function coveredBy(start: Element, page: Element): Element[] {
  if (start.matches("li")) return [start];
  const following: Element[] = [start];
  const end = start.matches("dt") ? start.parentElement : page;
  for (let at: Element | null = start; at && at !== end; at = at.parentElement)
    for (let next = at.nextElementSibling; next; next = next.nextElementSibling)
      following.push(next);
  return following;
}

/** A slide is seen alone, so its title comes right below the document's, whatever sections it is in. */
function raiseHeadings(version: Element): void {
  const headings = [...version.querySelectorAll(HEADINGS)];
  const levels = headings.map(({ tagName }) => Number(tagName[1]));
  const excess = Math.min(...levels) - 2;
  if (excess <= 0) return;
  for (const [index, heading] of headings.entries())
    heading.setAttribute("aria-level", String((levels[index] ?? 0) - excess));
}

export class Slide {
  /** The frame with each thing once, as the long page has it. */
  private readonly page: HTMLElement;
  private readonly copies: HTMLElement[];
  private readonly starts: Element[];
  /** The slot that holds each piece now. */
  private readonly holders = new Map<string | undefined, HTMLElement>();
  readonly stepCount: number;

  constructor(readonly root: HTMLElement) {
    const [page, ...copies] = root.children as Iterable<HTMLElement>;
    this.page = page ?? root;
    this.copies = copies;
    this.starts = copies.length > 0 ? [] : stepStarts(this.page);
    this.stepCount = copies.length || this.starts.length + 1;
    for (const slot of root.querySelectorAll<HTMLElement>(".slide-slot:not(:empty)"))
      this.holders.set(slot.dataset.piece, slot);
    linkTwins(root);
    dropEmptyItems(root);
    copies.forEach(coverEmptyBoxes);
    [this.page, ...copies].forEach(raiseHeadings);
  }

  /** Steps count from 0. Gives the element that shows it. */
  showStep(step: number): HTMLElement {
    this.coverFrom(step);
    return this.showOnly(this.copies[step] ?? this.page);
  }

  showWhole(): HTMLElement {
    this.coverFrom(this.stepCount);
    return this.showOnly(this.page);
  }

  private coverFrom(step: number): void {
    const coveredByAll = (starts: Element[]) => starts.flatMap((it) => coveredBy(it, this.page));
    const covered = new Set(coveredByAll(this.starts.slice(step)));
    for (const element of coveredByAll(this.starts))
      element.classList.toggle("covered", covered.has(element));
  }

  private showOnly(version: HTMLElement): HTMLElement {
    for (const other of [this.page, ...this.copies]) other.hidden = other !== version;
    for (const slot of version.querySelectorAll<HTMLElement>(".slide-slot")) {
      const holder = this.holders.get(slot.dataset.piece);
      if (holder && holder !== slot) slot.append(...holder.childNodes);
      this.holders.set(slot.dataset.piece, slot);
    }
    return version;
  }
}
