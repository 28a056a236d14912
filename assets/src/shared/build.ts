// What the build calls in QuickJS. Each function takes one plain object and returns plain data.

import { pictureFile } from "../picture/index.ts";
import type { Scene } from "../picture/scene.ts";
import { jobOf } from "./job.ts";
import { translate } from "./messages.ts";
import type { Cell } from "./model.ts";
import { OPTION_NAMES, readCell } from "./options.ts";
import { pictureOptions } from "./result.ts";
import { cellHtml } from "./widget.ts";

/** A picture that stands alone, for PDF and other formats without cells. */
function figureOf({ cell, scene, lang }: { cell: Cell; scene: Scene; lang: string }) {
  return pictureFile(scene, pictureOptions(cell, lang));
}

/** What goes before a caption, such as "Figure 1:". */
function figurePrefix({ lang, figure }: { lang: string; figure: number }): string {
  return translate(lang, "cell.figure", { figure });
}

function isOption({ name }: { name: string }): boolean {
  return OPTION_NAMES.includes(name);
}

Object.assign(globalThis, {
  castex: { readCell, jobOf, cellHtml, figureOf, figurePrefix, isOption },
});
