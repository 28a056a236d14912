// Takes an answer and a solution apart, side by side, down to expressions and statements.

import type { Key } from "../base/messages.ts";
import type { Asking } from "./engine.ts";
import { bothSigns } from "./logic.ts";
import {
  COLLECTIONS,
  CONNECTIVES,
  has,
  is,
  isCollection,
  isStatement,
  keyOf,
  membersOf,
  type Node,
  namesIn,
  node,
  parts,
} from "./tree.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

/** How a check compares what collections hold. */
export interface Judge {
  expressions(answer: Node, solution: Node): Asking<Verdict>;
  statements(answer: Node, solution: Node): Asking<Verdict>;
}

function isExpression(tree: Node): boolean {
  return parts(tree).every(
    (part) => part.op !== "undef" && !isStatement(part) && !isCollection(part),
  );
}

/** The message that says what kind of answer is wanted. */
function expected(solution: Node): Key {
  const { op, args } = solution;
  if (op === "set" || op === "solutions") return "mark.set";
  if (isCollection(solution)) return args[0]?.op === "list" ? "mark.matrix" : "mark.list";
  if (op === "=") return "mark.equation";
  if (isStatement(solution))
    return has(solution, "<", "<=", ">", ">=") ? "mark.inequality" : "mark.statement";
  return namesIn(solution).length > 0 ? "mark.expression" : "mark.number";
}

export function* compare(answer: Node, solution: Node, judge: Judge): Asking<Verdict> {
  const { op } = solution;
  const mismatch = wrong(expected(solution));
  if (op === "undef" || answer.op === "undef")
    return op === answer.op ? RIGHT : wrong("mark.wrong");
  if (op === "solutions") return yield* compareSolutions(answer, solution, judge);
  if (op === "set")
    return answer.op === op ? yield* compareSets(answer.args, solution.args, judge) : mismatch;
  if (isCollection(solution)) {
    const isList = answer.op === "list" || answer.op === "sequence";
    return isList ? yield* compareLists(answer.args, solution.args, judge) : mismatch;
  }
  if (isStatement(solution) || isStatement(answer)) {
    // A letter may be all that a formula of logic comes to.
    const isLogic = (tree: Node, other: Node): boolean =>
      isStatement(tree) ||
      (tree.op === "name" &&
        parts(other).every((part) => is(part, "name", ...CONNECTIVES, "true", "false")));
    const fits =
      isLogic(answer, solution) && isLogic(solution, answer) && !has(answer, ...COLLECTIONS);
    return fits ? yield* judge.statements(answer, solution) : mismatch;
  }
  if (has(solution, "pm"))
    return yield* compareSolutions(answer, node("solutions", solution), judge);
  return isExpression(answer) && !has(answer, "pm")
    ? yield* judge.expressions(answer, solution)
    : mismatch;
}

function* compareLists(given: Node[], wanted: Node[], judge: Judge): Asking<Verdict> {
  if (given.length !== wanted.length)
    return wrong(given.length < wanted.length ? "mark.tooFew" : "mark.tooMany");
  let result = RIGHT;
  for (const [index, entry] of given.entries()) {
    const verdict = yield* compare(entry, wanted[index] as Node, judge);
    if (verdict.status === "wrong")
      return { ...verdict, entry: [index + 1, ...(verdict.entry ?? [])] };
    if (verdict.status !== "right") result = verdict;
  }
  return result;
}

function* compareSets(given: Node[], wanted: Node[], judge: Judge): Asking<Verdict> {
  const spread = (entry: Node): Node[] =>
    (isStatement(entry) ? undefined : bothSigns(entry)) ?? [entry];
  const targets = wanted.flatMap(spread);
  const statuses: string[][] = [];
  for (const [index, written] of given.entries()) {
    for (const entry of spread(written)) {
      const row: string[] = [];
      for (const target of targets) row.push((yield* compare(entry, target, judge)).status);
      if (row.every((status) => status === "wrong"))
        return { ...wrong("mark.stranger"), entry: [index + 1] };
      statuses.push(row);
    }
  }
  const columns = targets.map((_, index) => statuses.map((row) => row[index]));
  if (columns.some((column) => column.every((status) => status === "wrong")))
    return wrong("mark.tooFew");
  return [...statuses, ...columns].every((line) => line.includes("right")) ? RIGHT : UNDECIDED;
}

/** The solutions 1 and 2 may be `{1,2}`, `[2,1]`, `1, 2` or `x=1 or x=2`. */
function* compareSolutions(answer: Node, { args }: Node, judge: Judge): Asking<Verdict> {
  if (args.some(isStatement)) {
    const given = isCollection(answer) ? node("or", ...answer.args) : answer;
    return yield* compare(given, node("or", ...args), judge);
  }
  const isOnePoint =
    args[0]?.op === "list" && answer.op !== "set" && !answer.args.some(({ op }) => op === "list");
  // `2 and 3` lists values, and so does `x1=2 and x2=3`. `x=2 and x=3` holds for no x.
  const joined = membersOf(answer, "or", "and");
  const sides = joined.filter(isStatement).map((entry) => keyOf(entry.args[0] ?? entry));
  const cases = new Set(sides).size === sides.length ? joined : membersOf(answer, "or");
  const isEmpty = isCollection(answer) && answer.args.length === 0;
  const entries = isCollection(answer) && (!isOnePoint || isEmpty) ? answer.args : cases;
  const unknowns = namesIn(...entries.filter(isStatement)).filter(
    (name) => !namesIn(...args).includes(name),
  );
  // They may be numbered, as in `x1=1, x2=2`.
  const isOne = new Set(unknowns.map((name) => name.replace(/_?\d+$/, ""))).size === 1;
  return yield* compareSets(
    entries.map((entry) => (isOne && valueGiven(entry, unknowns)) || entry),
    args,
    judge,
  );
}

/** The value in `x=3`, or in `2x=1`, where only a division is left. */
function valueGiven(entry: Node, unknowns: string[]): Node | undefined {
  const isUnknown = (part: Node): boolean => part.op === "name" && unknowns.includes(part.text);
  if (entry.op !== "=") return undefined;
  const [left, right] = entry.args;
  const [side, value] = parts(right).some(isUnknown) ? [right, left] : [left, right];
  if (parts(value).some(isUnknown)) return undefined;
  if (isUnknown(side)) return value;
  if (side.op !== "*" || side.args.length !== 2) return undefined;
  const [factor, last] = side.args as [Node, Node];
  return factor.op === "number" && isUnknown(last) ? node("/", value, factor) : undefined;
}
