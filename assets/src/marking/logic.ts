// A statement as a combination of signs: `x < 1` says that `x - 1` is negative.

import {
  argument,
  isStatement,
  minus,
  type Node,
  node,
  operands,
  parts,
  withArgs,
} from "./tree.ts";
import { Refusal, wrong } from "./verdict.ts";

export interface Atom {
  /** For a `letter`, a name that stands for a truth value. */
  subject: Node;
  kind: "equation" | "inequality" | "letter";
  /** Those of -1, 0 and 1 for which the atom holds. Where the subject has no value, it does not. */
  signs: number[];
}

export type Formula = Atom | { kind: "all" | "any"; members: Formula[] };

const SIGNS: Record<string, number[]> = {
  "=": [0],
  "!=": [-1, 1],
  "<": [-1],
  "<=": [-1, 0],
  ">": [1],
  ">=": [0, 1],
};

/** Past this, `xor` within `xor` would take too long. */
const DEEPEST_XOR = 6;

export function formulaOf(tree: Node, holds = true, xors = 0): Formula {
  const { op, args } = tree;
  const group = (isAll: boolean, members: Formula[]): Formula => ({
    kind: isAll === holds ? "all" : "any",
    members,
  });
  const of = (member: Node): Formula => formulaOf(member, holds, xors + Number(op === "xor"));
  const signs = (held: number[]): number[] =>
    [-1, 0, 1].filter((sign) => held.includes(sign) === holds);
  const [first, second] = operands(tree);
  if (op === "name") return { kind: "letter", subject: tree, signs: signs([-1, 1]) };
  if (!isStatement(tree) || xors > DEEPEST_XOR) throw new Refusal(wrong("mark.statement"));
  if (op === "true" || op === "false") return group(op === "true", []);
  if (op === "and" || op === "or") return group(op === "and", args.map(of));
  if (op === "not") return formulaOf(first, !holds, xors);
  if (op === "implies") return of(node("or", node("not", first), second));
  if (op === "xor")
    return of(node("and", node("or", first, second), node("not", node("and", first, second))));
  const both = bothSigns(tree);
  if (both) return group(op === "!=", both.map(of));
  const kind = op === "=" || op === "!=" ? "equation" : "inequality";
  return { kind, subject: minus(first, second), signs: signs(SIGNS[op] ?? []) };
}

/** The two readings of a tree with `±`, whose signs go together. */
export function bothSigns(tree: Node): Node[] | undefined {
  if (!parts(tree).some(({ op }) => op === "pm")) return undefined;
  const choose = (part: Node, isPlus: boolean): Node => {
    const chosen = withArgs(part, (arg) => choose(arg, isPlus));
    if (part.op !== "pm") return chosen;
    return isPlus ? argument(chosen) : { ...chosen, op: "neg" };
  };
  return [choose(tree, true), choose(tree, false)];
}

export function atomsOf(formula: Formula): Atom[] {
  return "members" in formula ? formula.members.flatMap(atomsOf) : [formula];
}

export function mapAtoms(formula: Formula, change: (atom: Atom) => Formula): Formula {
  if (!("members" in formula)) return change(formula);
  return { ...formula, members: formula.members.map((member) => mapAtoms(member, change)) };
}

export function holds(formula: Formula, signOf: (atom: Atom) => number | undefined): boolean {
  if (!("members" in formula)) return formula.signs.includes(signOf(formula) ?? Number.NaN);
  const test = (member: Formula): boolean => holds(member, signOf);
  return formula.kind === "all" ? formula.members.every(test) : formula.members.some(test);
}

/** Expressions that are all zero just where the formula holds, if it is made of equations only. */
export function systemOf(formula: Formula, one: Node): Node[] | undefined {
  if (!("members" in formula))
    return formula.kind === "equation" && String(formula.signs) === "0"
      ? [formula.subject]
      : undefined;
  let system: Node[] | undefined = formula.kind === "all" ? [] : [one];
  for (const member of formula.members) {
    const other = systemOf(member, one);
    if (!other || system.length > 50) return undefined;
    system =
      formula.kind === "all"
        ? [...system, ...other]
        : system.flatMap((a) => other.map((b) => (a === one ? b : node("*", a, b))));
  }
  return system;
}
