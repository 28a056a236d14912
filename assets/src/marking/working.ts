// An answer that is written line by line, each line saying the same as the one before.

import type { Exercise } from "../model/model.ts";
import type { Solution } from "../model/solution.ts";
import { readAnswer } from "./answer.ts";
import { compare, type Judge } from "./compare.ts";
import type { Asking } from "./engine.ts";
import { compareExpressions } from "./expressions.ts";
import { LONGEST_ANSWER } from "./parse.ts";
import type { Scope } from "./scope.ts";
import { compareStatements } from "./statements.ts";
import { isChain, isStatement, leavesOf, type Node } from "./tree.ts";
import { entrywise } from "./vectors.ts";
import { Refusal, RIGHT, unread, type Verdict, wrong } from "./verdict.ts";

const MOST_LINES = 30;
/** What may join a line to the one before. */
const LINK = /^\s*(<=>|<==>|⇔|⟺|=>|⇒|⟹|∴|=)/;

export interface Line {
  /** From 1, with blank lines counted. */
  line: number;
  tree: Node;
}

/** Fails with a `Refusal` that names the line. */
export function readWorking(
  answer: string,
  exercise: Exercise,
  solved: Solution,
  lang: string,
): Line[] {
  const texts = answer.trimEnd().split("\n");
  if (texts.length > MOST_LINES || answer.length > LONGEST_ANSWER * 3) throw unread("read.long");
  const lines = texts.flatMap((text, index): Line[] => {
    try {
      return text.trim()
        ? [{ line: index + 1, tree: readAnswer(text.replace(LINK, ""), exercise, solved, lang) }]
        : [];
    } catch (error) {
      throw error instanceof Refusal ? new Refusal({ ...error.verdict, line: index + 1 }) : error;
    }
  });
  if (lines.length === 0) throw unread("read.empty");
  return lines;
}

/** Where the start is an expression, a line such as `a = b = c` holds several steps. */
export function stepsOf(lines: Line[], start: Node): Line[] {
  const isEqualities = (tree: Node): boolean =>
    tree.op === "=" || (isChain(tree) && tree.args.every(({ op }) => op === "="));
  return lines.flatMap(({ line, tree }) =>
    !isStatement(start) && isEqualities(tree)
      ? [...new Set(leavesOf(tree))].map((side) => ({ line, tree: side }))
      : [{ line, tree }],
  );
}

/** Each step has a budget of its own, from `newScope`. */
export function stepJudge(newScope: () => Scope, realOnly: boolean): Judge {
  return {
    expressions: (a, b) => compareExpressions(a, b, newScope()),
    statements: (a, b) => compareStatements(a, b, newScope(), realOnly),
  };
}

/** The verdict on the first step that does not follow. */
export function* checkSteps(steps: Line[], start: Node, judge: Judge): Asking<Verdict> {
  let before = start;
  for (const { line, tree } of steps) {
    const verdict = yield* compare(entrywise(tree), entrywise(before, true), judge);
    const at = verdict.args?.at ?? "";
    if (verdict.key === "mark.fails") return wrong("mark.loses", { line, at });
    if (verdict.key === "mark.holds") return wrong("mark.gains", { line, at });
    if (/^mark\.(differs|unequal|inequivalent|unreal)$/.test(verdict.key))
      return wrong("mark.step", { line });
    if (verdict.status !== "right") return { ...verdict, line };
    before = tree;
  }
  return RIGHT;
}
