// In a site, each page also has the cells of the others, unseen. So its session, its saved work and its
// count of exercises are those of the whole document, just as on a single page.

import { make } from "../browser/dom.ts";
import type { Found } from "../browser/found.ts";
import { courseTag } from "../browser/site-data.ts";
import { PLAIN_CELL } from "../cell/options.ts";
import { controlsHtml } from "../cell/widget.ts";
import type { Stamp } from "../model/model.ts";
import type { Course } from "../model/site.ts";

/** All cells of the site in the order in which they run, with the page's `own` in their place. */
export function inCourse(own: Found[], course: Course): Found[] {
  const here = course.findIndex(({ file }) => file === courseTag()?.dataset.page);
  const cells = course.flatMap(({ file, stamps }, rank): Found[] => {
    const elsewhere = { file, isLater: here >= 0 && rank > here };
    const unseen = (stamp: Stamp): Found => ({ root: unseenRoot(stamp), stamp, elsewhere });
    return rank === here ? own : stamps.map((stamp) => unseen({ ...stamp, index: 0 }));
  });
  if (here < 0) cells.push(...own);
  for (const [index, { stamp }] of cells.entries()) stamp.index = index;
  return cells;
}

/** It has the cell's controls, which hold what the reader changed on its own page. */
function unseenRoot({ cell: unusual, lang }: Stamp): HTMLElement {
  const cell = { ...PLAIN_CELL, ...unusual };
  const root = make("span", { hidden: true });
  if (cell.include && cell.kind !== "value" && !cell.exercise)
    root.innerHTML = `${controlsHtml(cell, lang)}<span class="castex-output"></span>`;
  return root;
}
