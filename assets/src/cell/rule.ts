// What the rule of an option is. `options.ts` and `exercise-options.ts` hold the rules.

import type { Cell, Problem } from "../model/model.ts";

/** Gives the fields that a value sets, or says what is wrong with it. */
export type Rule = (value: string, cell: Cell) => Partial<Cell> | Problem;
