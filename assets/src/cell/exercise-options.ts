// The options that make a cell an exercise.

import { suggestion } from "../base/nearest.ts";
import { readTolerance } from "../marking/approx.ts";
import {
  CHECKS,
  checksOf,
  namesOfChecks,
  RESERVED_CHECKS,
  VALUE_CHECKS,
} from "../marking/checks.ts";
import { MOST_DIGITS } from "../marking/digits.ts";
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
  return /^(true|yes|)$/.test(usual)
    ? "equivalent"
    : RESERVED_CHECKS.includes(usual)
      ? usual
      : written;
}

/** What is wrong with a list of checks, if anything. */
function faultInList(written: string): Problem | undefined {
  const names = namesOfChecks(written);
  const unknown = names.length > 1 ? names.find((name) => !CHECKS.includes(name)) : undefined;
  if (unknown !== undefined) {
    const guess = suggestion(unknown, CHECKS);
    const help = guess ? `did you mean \`${guess}\`?` : `only these combine: ${CHECKS.join(", ")}`;
    return { message: `\`${unknown}\` is not a check`, help };
  }
  const [first, second] = names.filter((name) => VALUE_CHECKS.includes(name));
  if (!second) return undefined;
  return {
    message: `\`${first}\` and \`${second}\` each compare values in their own way`,
    help: "keep one of them",
  };
}

/** The later of `decimals` and `sigfigs` holds, so that a cell can overrule a setting. */
function digitsRule(name: "decimals" | "sigfigs", least: number): Rule {
  return (value, cell) =>
    /^\d+$/.test(value) && Number(value) >= least && Number(value) <= MOST_DIGITS
      ? changed(cell, { decimals: undefined, sigfigs: undefined, [name]: Number(value) })
      : {
          message: `\`${name}\` cannot be \`${value}\``,
          help: `write a whole number from ${least} to ${MOST_DIGITS}`,
        };
}

/** The options that only some checks have, with those checks. */
export const CHECK_OPTIONS = new Map([
  ["tolerance", ["approx", "units"]],
  ["decimals", ["approx", "units"]],
  ["sigfigs", ["approx", "units"]],
  ["constant", ["antiderivative"]],
  ["start", ["working"]],
]);

/** One hint, or several as in `["First.", "Second."]`. */
function hintsOf(value: string): string[] {
  const isList = /^\[\s*("[^"]*"\s*,?\s*)+\]$/.test(value);
  return isList ? Array.from(value.matchAll(/"([^"]*)"/g), ([, hint = ""]) => hint) : [value];
}

export const EXERCISE_RULES: Record<string, Rule> = {
  exercise: (value, cell) => faultInList(value) ?? changed(cell, { check: checkOf(value) }),
  decimals: digitsRule("decimals", 0),
  sigfigs: digitsRule("sigfigs", 1),
  constant: (value, cell) =>
    value === "optional" || value === "required"
      ? changed(cell, { constant: value })
      : { message: `\`constant\` cannot be \`${value}\``, help: "write `optional` or `required`" },
  start: (value, cell) =>
    parseIfPossible(value)
      ? changed(cell, { start: value })
      : {
          message: `\`${value}\` is no expression, equation or inequality`,
          help: "write it for Giac, as in `start: x^2=2*x`",
        },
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
      cell.code !== "" && (/^(variable|hint)$/.test(name) || CHECK_OPTIONS.has(name));
    return named(isOrphan, "is for exercises", "add `exercise: equivalent`, or another check");
  }
  Object.assign(cell, FIXED);
  const checks = checksOf(cell.exercise);
  const hasUnit = readTolerance(cell.exercise.tolerance ?? "")?.unit !== undefined;
  return [
    ...named(
      (name) => FOREIGN.test(name),
      "does not apply to an exercise",
      "remove it, or give it a cell of its own",
    ),
    ...named(
      (name) => name === "tolerance" && checks.includes("approx") && hasUnit,
      "has a unit",
      "remove that, or write `exercise: units`",
    ),
    ...[...CHECK_OPTIONS].flatMap(([option, owners]) =>
      named(
        (name) => name === option && !owners.some((owner) => checks.includes(owner)),
        `is for \`${owners.join("` and `")}\` only`,
        `write \`exercise: ${owners[0]}\``,
      ),
    ),
    ...named(
      (name) => name === "exercise" && !cell.code.trim(),
      "needs a solution",
      "write the model solution as the cell's code",
    ),
  ];
}
