// What the build calls in QuickJS. `core/src/bridge/mod.rs` lists the calls, and says what each is for.

import { type Key, translate } from "../base/messages.ts";
import { solutionFormula, solved } from "../cell/exercise.ts";
import { jobOf } from "../cell/job.ts";
import { OPTION_NAMES, readCell } from "../cell/options.ts";
import { pictureOptions } from "../cell/result.ts";
import { cellHtml, isNumberedFigure, stampOf } from "../cell/widget.ts";
import type { Exercise } from "../model/model.ts";
import { LINE_NUMBERS, PLAIN_BLOCKS } from "../model/plain-code.ts";
import { pictureFile } from "../picture/index.ts";
import { planVariants, resumeCommand, startCommand } from "./commands.ts";
import type { Calls } from "./from-rust.ts";

const castex: Calls = {
  readCell(request) {
    const { cell, problems } = readCell(request);
    return { cell, problems, job: jobOf({ cell }), isFigure: isNumberedFigure(cell) };
  },
  jobOf,
  cellHtml: ({ widget }) => cellHtml(widget),
  stampOf: ({ widget }) => stampOf(widget),
  figureOf: ({ cell, scene, lang }) => pictureFile(scene, pictureOptions(cell, lang)),
  figurePrefix: ({ figure, lang }) => translate(lang, "cell.figure", { figure }),
  exercisePrompt: ({ solved, lang }) =>
    translate(lang, solved ? "exercise.solution" : "exercise.printed"),
  solve({ cell, text, lang }) {
    const solution = solved(cell, text);
    if ("message" in solution) return solution;
    const formula = solutionFormula(cell.exercise as Exercise, solution, lang);
    return { solution, text: solution.text, ...formula };
  },
  planVariants,
  message: ({ key, lang }) => translate(lang, key as Key),
  plainCodeRules: () => ({
    blocks: PLAIN_BLOCKS,
    lineNumbers: LINE_NUMBERS,
    options: OPTION_NAMES,
  }),
  startCommand,
  resumeCommand,
};

Object.assign(globalThis, { castex });
