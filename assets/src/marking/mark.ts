// Marks one answer. The page and `castex mark` both start here.

import type { Exercise } from "../model/model.ts";
import type { Solution } from "../model/solution.ts";
import { readAnswer } from "./answer.ts";
import { compareAntiderivatives } from "./antiderivative.ts";
import { approximately, readTolerance } from "./approx.ts";
import { CHECKS } from "./checks.ts";
import { compare, type Judge } from "./compare.ts";
import { byAuthor } from "./custom.ts";
import type { Asking, TimedJob } from "./engine.ts";
import { compareExpressions } from "./expressions.ts";
import { FORMS } from "./forms.ts";
import { parse } from "./parse.ts";
import { Scope } from "./scope.ts";
import { compareSeries } from "./series.ts";
import { compareStatements } from "./statements.ts";
import { has, leavesOf, type Node, namesIn, node, termsOf, textOf, variable } from "./tree.ts";
import { entrywise } from "./vectors.ts";
import { Refusal, RIGHT, UNDECIDED, unread, type Verdict, wrong } from "./verdict.ts";
import { OPERATIONS } from "./vocabulary.ts";

/** An exercise, ready to mark answers against. */
export interface Task {
  exercise: Exercise;
  solution: Solution;
  /** What defines the author's own check. */
  setup: TimedJob[];
}

const USUAL_TOLERANCE = "1%";

export function* mark(task: Task, answer: string, lang: string): Asking<Verdict> {
  try {
    const verdict = yield* markTree(task, readAnswer(answer, task.solution, lang));
    const [sign] = /[%°]/.exec(answer) ?? [];
    if (verdict.status !== "wrong" || !sign) return verdict;
    // Whether a solution of 30 means degrees, only the question says.
    const bare = yield* mark(task, answer.replace(/[%°]/g, ""), lang);
    return bare.status === "right" ? unread("read.bare", { text: sign }).verdict : verdict;
  } catch (error) {
    return verdictOn(error);
  }
}

/** Marks the solution as if it were an answer. */
export function* markSolution(task: Task): Asking<Verdict> {
  try {
    return yield* markTree(task, shownSolution(task.exercise, task.solution));
  } catch (error) {
    return verdictOn(error);
  }
}

function verdictOn(error: unknown): Verdict {
  if (error instanceof Refusal) return error.verdict;
  // The stack or a number grew too large. Firefox has an error of its own for that.
  if (error instanceof RangeError || (error as Error).name === "InternalError") return UNDECIDED;
  throw error;
}

/** An antiderivative is shown with a constant, which its author need not write. */
export function shownSolution(exercise: Exercise, { text }: Solution): Node {
  const tree = parse(text);
  if (exercise.check !== "antiderivative") return tree;
  const name = textOf(variableOf(exercise, tree));
  const names = namesIn(tree);
  const isConstant = (term: Node): boolean => term.op === "name" && term.text !== name;
  if (termsOf(tree).some(isConstant)) return tree;
  const constant = variable(["C", "K", "c", "k"].find((each) => !names.includes(each)) ?? "C_0");
  return node("+", ...(tree.op === "+" ? tree.args : [tree]), constant);
}

/** Unless the author names it: `x`, or the only variable that does not look like a constant. */
function variableOf({ variable: written }: Exercise, solution: Node): Node {
  if (written) return parse(written);
  const names = namesIn(solution);
  const likely = ["x", "t", ...names.filter((name) => !/^[cCkK]/.test(name)).reverse(), ...names];
  return variable(likely.find((name) => names.includes(name)) ?? "x");
}

function* markTree({ exercise, solution: solved, setup }: Task, answer: Node): Asking<Verdict> {
  const { check } = exercise;
  const solution = parse(solved.text);
  const isTheTask = (op: string): boolean =>
    check === "antiderivative" || solved.worked.includes(op);
  const undone = OPERATIONS.find((op) => has(answer, op) && !has(solution, op) && isTheTask(op));
  if (undone) return wrong("mark.undone", { text: undone });
  if (!CHECKS.includes(check)) return yield* byAuthor(check, answer, solution, setup);

  const scope = new Scope(solved.assumptions);
  const aim = { solution, variable: variableOf(exercise, solution) };
  const tolerance = check === "approx" && readTolerance(exercise.tolerance ?? USUAL_TOLERANCE);
  const exact: Judge = {
    expressions: (a, b) =>
      solved.series
        ? compareSeries(a, b, solved.series, scope)
        : check === "antiderivative"
          ? compareAntiderivatives(a, b, textOf(aim.variable), scope)
          : compareExpressions(a, b, scope),
    statements: (a, b) => compareStatements(a, b, scope),
  };
  const verdict = yield* compare(
    entrywise(answer),
    entrywise(solution, true),
    tolerance ? approximately(tolerance, scope) : exact,
  );
  if (verdict.status !== "right") return explained(verdict, answer, solution, check);

  const form = FORMS.get(check);
  if (!form) return RIGHT;
  for (const leaf of leavesOf(entrywise(answer))) {
    const result = form(leaf, aim);
    const found = "status" in result ? result : yield* result;
    if (found.status !== "right") return found;
  }
  return RIGHT;
}

/** A letter that has no place in the exercise says more than a point at which values differ. */
function explained(verdict: Verdict, answer: Node, solution: Node, check: string): Verdict {
  const stranger = namesIn(answer).find((name) => !namesIn(solution).includes(name));
  const tells = stranger && verdict.args?.at !== undefined && check !== "antiderivative";
  return tells ? wrong("mark.letter", { text: stranger }) : verdict;
}
