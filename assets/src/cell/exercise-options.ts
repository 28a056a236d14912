// The options that make a cell an exercise.

import { readTolerance } from "../marking/approx.ts";
import { CHECKS } from "../marking/checks.ts";
import { parseIfPossible } from "../marking/parse.ts";
import { has } from "../marking/tree.ts";
import type { Cell, Exercise, Problem } from "../model/model.ts";
import type { Written } from "./header.ts";
import type { Rule } from "./rule.ts";

function changed({ exercise }: Cell, change: Partial<Exercise>): Partial<Cell> {
  return { exercise: { check: "", hints: [], ...exercise, ...change } };
}

/** Whether a name is an author's function shows only when the cells have run. */
function checkOf(written: string): string {
  const usual = written.toLowerCase().replace(/[\s_]+/g, "-");
  return /^(true|yes|)$/.test(usual) ? "equivalent" : CHECKS.includes(usual) ? usual : written;
}

/** One hint, or several as in `["First.", "Second."]`. */
function hintsOf(value: string): string[] {
  const isList = /^\[\s*("[^"]*"\s*,?\s*)+\]$/.test(value);
  return isList ? Array.from(value.matchAll(/"([^"]*)"/g), ([, hint = ""]) => hint) : [value];
}

export const EXERCISE_RULES: Record<string, Rule> = {
  exercise: (value, cell) => changed(cell, { check: checkOf(value) }),
  variable: (value, cell) => {
    const tree = parseIfPossible(value);
    if (tree && has(tree, "name")) return changed(cell, { variable: value });
    return { message: `\`${value}\` is not a variable`, help: "write `variable: t`" };
  },
  tolerance: (value, cell) =>
    readTolerance(value)
      ? changed(cell, { tolerance: value })
      : {
          message: `\`tolerance\` cannot be \`${value}\``,
          help: "write `0.01` for an absolute one, or `5%` for a relative one",
        },
  hint: (value, cell) =>
    value
      ? changed(cell, { hints: [...(cell.exercise?.hints ?? []), ...hintsOf(value)] })
      : { message: "`hint` needs a text", help: "write `hint: Take out the common factor.`" },
};

/** An exercise always runs, always shows, and never shows its code. */
const FIXED: Partial<Cell> = {
  kind: "line",
  include: true,
  eval: true,
  output: true,
  error: false,
  sliders: [],
  command: undefined,
  reveal: undefined,
  figCap: undefined,
};
const FOREIGN = /^(include|eval|error|slider|command|reveal|fig-.*)$/;

/** Makes the cell wholly an exercise, or wholly none. `own` leaves out the page's defaults. */
export function settleExercise(cell: Cell, own: Written[]): Problem[] {
  const named = (test: (name: string) => boolean, message: string, help: string): Problem[] =>
    own
      .filter(({ name }) => test(name))
      .map(({ name, line }) => ({ message: `\`${name}\` ${message}`, help, line }));
  if (!cell.exercise?.check || cell.kind === "value") {
    cell.exercise = undefined;
    // A setting is checked as the option of an empty cell.
    const isOrphan = (name: string): boolean =>
      cell.code !== "" && /^(variable|tolerance|hint)$/.test(name);
    return named(isOrphan, "is for exercises", "add `exercise: equivalent`, or another check");
  }
  Object.assign(cell, FIXED);
  const isApprox = cell.exercise.check === "approx";
  return [
    ...named(
      (name) => FOREIGN.test(name),
      "does not apply to an exercise",
      "remove it, or give it a cell of its own",
    ),
    ...named(
      (name) => name === "tolerance" && !isApprox,
      "is for `approx` only",
      "write `exercise: approx`",
    ),
    ...named(
      (name) => name === "exercise" && !cell.code.trim(),
      "needs a solution",
      "write the model solution as the cell's code",
    ),
  ];
}
