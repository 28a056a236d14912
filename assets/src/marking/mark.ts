// Marks one answer. The page and `castex mark` both start here.

import type { Exercise } from "../model/model.ts";
import type { Solution } from "../model/solution.ts";
import { readAnswer } from "./answer.ts";
import { compareAntiderivatives } from "./antiderivative.ts";
import { approximately } from "./approx.ts";
import { checksOf, FORM_CHECKS } from "./checks.ts";
import { compare, type Judge } from "./compare.ts";
import { byAuthor } from "./custom.ts";
import type { Asking, TimedJob } from "./engine.ts";
import { compareExpressions } from "./expressions.ts";
import { compareFamilies } from "./family.ts";
import { parse } from "./parse.ts";
import { compareQuantities, splitQuantity, withUnit } from "./quantity.ts";
import { Scope } from "./scope.ts";
import { compareSeries } from "./series.ts";
import { shownSolution, variableOf } from "./shown.ts";
import { compareSpans } from "./spaces.ts";
import { compareStatements } from "./statements.ts";
import { has, isStatement, type Node, namesIn, textOf } from "./tree.ts";
import { asStatement, solvedFor, unknownsOf } from "./unknowns.ts";
import { entrywise } from "./vectors.ts";
import { Refusal, RIGHT, UNDECIDED, unread, type Verdict, wrong } from "./verdict.ts";
import { OPERATIONS } from "./vocabulary.ts";
import { checkSteps, type Line, readWorking, stepJudge, stepsOf } from "./working.ts";

/** An exercise, ready to mark answers against. */
export interface Task {
  exercise: Exercise;
  solution: Solution;
  /** What defines the author's own check. */
  setup: TimedJob[];
}

/** One line, unless the answer is a working. Fails with a `Refusal`. */
export function readLines(
  answer: string,
  exercise: Exercise,
  solution: Solution,
  lang: string,
): Line[] {
  if (solution.start) return readWorking(answer, exercise, solution, lang);
  return [{ line: 1, tree: readAnswer(answer, exercise, solution, lang) }];
}

export function* mark(task: Task, answer: string, lang: string): Asking<Verdict> {
  try {
    const verdict = yield* markLines(task, readLines(answer, task.exercise, task.solution, lang));
    const [sign] = /[%°]/.exec(answer) ?? [];
    if (verdict.status !== "wrong" || !sign || task.solution.unit) return verdict;
    // Whether a solution of 30 means degrees, only the question says.
    const bare = yield* mark(task, answer.replace(/[%°]/g, ""), lang);
    return bare.status === "right" ? unread("read.bare", { text: sign }).verdict : verdict;
  } catch (error) {
    return verdictOn(error);
  }
}

/** Marks the solution as if it were an answer. Its author need not round it. */
export function* markSolution(task: Task): Asking<Verdict> {
  const { exercise, solution } = task;
  const [shown] = shownSolution(exercise, solution);
  const isRounded = solution.rounded && checksOf(exercise, solution).includes("scientific");
  const unrounded = isRounded ? exercise : { ...exercise, decimals: undefined, sigfigs: undefined };
  try {
    const tree = solution.start ? lastLineOf(task) : shown;
    return yield* markLines({ ...task, exercise: unrounded }, [{ line: 1, tree }]);
  } catch (error) {
    return verdictOn(error);
  }
}

/** Whether the solution comes from solving what would itself be marked right. */
export function acceptsTheQuestion({ exercise, solution }: Task): boolean {
  const { op, args } = parse(solution.text);
  const isSolved = solvedFor(solution).length > 0 || /^solve\(/.test(solution.source);
  return (
    checksOf(exercise, solution).join() === "equivalent" &&
    isSolved &&
    op === "solutions" &&
    args.some(isStatement)
  );
}

function verdictOn(error: unknown): Verdict {
  if (error instanceof Refusal) return error.verdict;
  // The stack or a number grew too large. Firefox has an error of its own for that.
  if (error instanceof RangeError || (error as Error).name === "InternalError") return UNDECIDED;
  throw error;
}

/** The solution of a working, as a statement if the start is one. */
function lastLineOf({ exercise, solution }: Task): Node {
  const tree = parse(solution.text);
  const isSolving = isStatement(parse(solution.start ?? "0"));
  return isSolving ? asStatement(tree, unknownsOf(solution, exercise.variable)) : tree;
}

function* markLines(task: Task, lines: Line[]): Asking<Verdict> {
  const { exercise, solution: solved } = task;
  if (!solved.start) return yield* markTree(task, (lines[0] as Line).tree);
  const [start, solution] = [parse(solved.start), lastLineOf(task)];
  const steps = stepsOf(lines, start);
  const judge = stepJudge(
    () => new Scope(solved.assumptions),
    !has(start, "i") && !has(solution, "i"),
  );
  const followed = yield* checkSteps(steps, start, judge);
  if (followed.status !== "right") return followed;
  const last = entrywise((steps[steps.length - 1] as Line).tree);
  const reached = yield* compare(last, solution, judge);
  if (reached.status !== "right") return reached;

  // Every line has the solution's value, so only its form tells that the work is done.
  const forms = checksOf(exercise, solved).filter((check) => FORM_CHECKS.has(check));
  const passes = function* (check: string): Asking<string[]> {
    return (yield* markForms(task, solution, [check])) === RIGHT ? [check] : [];
  };
  const isolated = isStatement(solution) ? yield* passes("solved") : [];
  const finished = isolated.length > 0 ? yield* passes("simplified") : ["same-form"];
  const usual = forms.length > 0 ? isolated : [...isolated, ...finished];
  if (undoneIn(last, task) || (yield* markForms(task, last, usual)).status === "wrong")
    return wrong("mark.unfinished");
  return yield* markForms(task, last, forms);
}

/** The operation that the answer leaves undone, although it was the task. */
function undoneIn(answer: Node, { exercise, solution: solved }: Task): string | undefined {
  const solution = parse(solved.text);
  const isTheTask = (op: string): boolean =>
    checksOf(exercise, solved).includes("antiderivative") || solved.worked.includes(op);
  return OPERATIONS.find((op) => has(answer, op) && !has(solution, op) && isTheTask(op));
}

function* markTree(task: Task, answer: Node): Asking<Verdict> {
  const { exercise, solution: solved, setup } = task;
  const checks = checksOf(exercise, solved);
  const undone = undoneIn(answer, task);
  if (undone) return wrong("mark.undone", { text: undone });
  if (checks.length === 0)
    return yield* byAuthor(exercise.check, answer, parse(solved.text), setup);
  const verdict = yield* markValue(task, answer, checks);
  if (verdict.status !== "right") return verdict;
  // Of a quantity, `same-form` asks only for the solution's unit.
  const forms = checks.filter((check) => !(solved.unit && check === "same-form"));
  return yield* markForms(task, entrywise(splitQuantity(answer)[0]), forms);
}

function* markValue(
  { exercise, solution: solved }: Task,
  answer: Node,
  checks: string[],
): Asking<Verdict> {
  const solution = entrywise(parse(solved.text), true);
  const scope = new Scope(solved.assumptions);
  const name = textOf(variableOf(exercise, solution));
  if (solved.unit)
    return yield* compareQuantities(
      answer,
      withUnit(solution, solved.unit),
      exercise,
      checks.includes("same-form"),
      scope,
    );
  if (checks.includes("family"))
    return yield* compareFamilies(entrywise(answer, true), solution, exercise.variable, scope);
  if (checks.includes("span"))
    return yield* compareSpans(entrywise(answer, true), solution, name, scope);

  const isIntegral = checks.includes("antiderivative");
  const exact: Judge = {
    expressions(a, b) {
      if (isIntegral)
        return compareAntiderivatives(a, b, name, scope, exercise.constant !== "optional");
      return solved.series
        ? compareSeries(a, b, solved.series, scope)
        : compareExpressions(a, b, scope);
    },
    statements: (a, b) => compareStatements(a, b, scope),
  };
  const judge = checks.includes("approx") ? approximately(exercise, scope) : exact;
  const verdict = yield* compare(entrywise(answer), solution, judge);
  // A letter that has no place in the exercise says more than a point at which values differ.
  const stranger = namesIn(answer).find((each) => !namesIn(solution).includes(each));
  const tells = stranger && verdict.args?.at !== undefined && !isIntegral;
  return tells ? wrong("mark.letter", { text: stranger }) : verdict;
}

function* markForms(task: Task, answer: Node, checks: string[]): Asking<Verdict> {
  const { exercise, solution: solved } = task;
  const solution = solved.start
    ? lastLineOf(task)
    : entrywise(splitQuantity(shownSolution(exercise, solved)[0])[0], true);
  const aim = {
    solution,
    variable: variableOf(exercise, parse(solved.text)),
    unknowns: unknownsOf(solved, exercise.variable),
    scope: new Scope(solved.assumptions),
  };
  for (const check of checks) {
    const result = FORM_CHECKS.get(check)?.(answer, aim) ?? RIGHT;
    const verdict = "status" in result ? result : yield* result;
    if (verdict.status !== "right") return verdict;
  }
  return RIGHT;
}
