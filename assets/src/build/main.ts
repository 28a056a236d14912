// What the build calls in QuickJS. Each function takes one plain object and returns plain data.

import { translate } from "../base/messages.ts";
import { solutionFormula, solved } from "../cell/exercise.ts";
import { jobOf } from "../cell/job.ts";
import { OPTION_NAMES, readCell } from "../cell/options.ts";
import { pictureOptions } from "../cell/result.ts";
import { cellHtml, stampOf } from "../cell/widget.ts";
import type { Cell, Exercise } from "../model/model.ts";
import type { Scene } from "../model/scene.ts";
import { pictureFile } from "../picture/index.ts";
import { converse, planVariants } from "./commands.ts";

/** A picture that stands alone, for PDF and other formats without cells. */
function figureOf({ cell, scene, lang }: { cell: Cell; scene: Scene; lang: string }) {
  return pictureFile(scene, pictureOptions(cell, lang));
}

/** What goes before a caption, such as "Figure 1:". */
function figurePrefix({ lang, figure }: { lang: string; figure: number }): string {
  return translate(lang, "cell.figure", { figure });
}

/** The solution of an exercise whose job gave `text`, or what is wrong with it. */
function solve({ cell, text, lang }: { cell: Cell; text: string | null; lang: string }) {
  const solution = solved(cell, text);
  if ("message" in solution) return solution;
  return { solution, ...solutionFormula(cell.exercise as Exercise, solution, lang) };
}

/** What a printed exercise starts with. */
function exercisePrompt({ lang, isSolved }: { lang: string; isSolved: boolean }): string {
  return translate(lang, isSolved ? "exercise.solution" : "exercise.printed");
}

function isOption({ name }: { name: string }): boolean {
  return OPTION_NAMES.includes(name);
}

Object.assign(globalThis, {
  castex: {
    readCell,
    jobOf,
    cellHtml,
    figureOf,
    figurePrefix,
    isOption,
    stampOf,
    solve,
    exercisePrompt,
    planVariants,
    converse,
  },
});
