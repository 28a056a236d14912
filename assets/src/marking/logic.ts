// Rewrites a statement as conditions on signs: `x < 1` says that `x - 1` is negative.

import {
  argument,
  isStatement,
  minus,
  type Node,
  type NodeOf,
  node,
  parts,
  type Relation,
  withArgs,
} from "./tree.ts";
import { Refusal, wrong } from "./verdict.ts";

/** The smallest part of a statement: a relation, or a `letter` that stands for a truth value. */
export type Atom = {
  /** The difference of a relation's two sides, or the letter. */
  subject: Node;
  /** Those of -1, 0 and 1 for which the atom holds. Where the subject has no value, it does not. */
  trueAtSigns: number[];
} & ({ kind: "equation" | "inequality"; sides: [Node, Node] } | { kind: "letter" });

export type SignFormula = Atom | { kind: "all" | "any"; members: SignFormula[] };

const TRUE_AT_SIGNS: Record<Relation, number[]> = {
  "=": [0],
  "!=": [-1, 1],
  "<": [-1],
  "<=": [-1, 0],
  ">": [1],
  ">=": [0, 1],
};

/** Past this, `xor` within `xor` would take too long. */
const DEEPEST_XOR = 6;
/** The most equations that `or` may multiply a system out to. */
const LARGEST_SYSTEM = 50;

/** Without `holds`, the formula of the negation. `xors` counts those around the tree. */
export function formulaOf(tree: Node, holds = true, xors = 0): SignFormula {
  const { op, args } = tree;
  const group = (isAll: boolean, members: SignFormula[]): SignFormula => ({
    kind: isAll === holds ? "all" : "any",
    members,
  });
  const of = (member: Node): SignFormula => formulaOf(member, holds, xors + Number(op === "xor"));
  const trueAt = (signs: number[]): number[] =>
    [-1, 0, 1].filter((sign) => signs.includes(sign) === holds);
  if (op === "name") return { kind: "letter", subject: tree, trueAtSigns: trueAt([-1, 1]) };
  if (!isStatement(tree) || xors > DEEPEST_XOR) throw new Refusal(wrong("mark.statement"));
  if (op === "true" || op === "false") return group(op === "true", []);
  if (op === "and" || op === "or") return group(op === "and", args.map(of));
  if (op === "not") return formulaOf(args[0], !holds, xors);
  const [first, second] = (tree as NodeOf<Relation | "implies" | "xor">).args;
  if (op === "implies") return of(node("or", node("not", first), second));
  if (op === "xor")
    return of(node("and", node("or", first, second), node("not", node("and", first, second))));
  const both = bothSigns(tree);
  if (both) return group(op === "!=", both.map(of));
  const kind = op === "=" || op === "!=" ? "equation" : "inequality";
  const trueAtSigns = trueAt(TRUE_AT_SIGNS[op as Relation]);
  return { kind, subject: minus(first, second), sides: [first, second], trueAtSigns };
}

/** The two readings of a tree with `±`, whose signs go together. */
export function bothSigns(tree: Node): Node[] | undefined {
  if (!parts(tree).some(({ op }) => op === "pm")) return undefined;
  const choose = (part: Node, isPlus: boolean): Node => {
    const chosen = withArgs(part, (arg) => choose(arg, isPlus));
    if (part.op !== "pm") return chosen;
    return isPlus ? argument(chosen) : node("neg", argument(chosen));
  };
  return [choose(tree, true), choose(tree, false)];
}

export function atomsOf(formula: SignFormula): Atom[] {
  return "members" in formula ? formula.members.flatMap(atomsOf) : [formula];
}

export function mapAtoms(formula: SignFormula, change: (atom: Atom) => SignFormula): SignFormula {
  if (!("members" in formula)) return change(formula);
  return { ...formula, members: formula.members.map((member) => mapAtoms(member, change)) };
}

export function holds(formula: SignFormula, signOf: (atom: Atom) => number | undefined): boolean {
  if (!("members" in formula)) return formula.trueAtSigns.includes(signOf(formula) ?? Number.NaN);
  const test = (member: SignFormula): boolean => holds(member, signOf);
  return formula.kind === "all" ? formula.members.every(test) : formula.members.some(test);
}

/** Expressions that are all zero just where the formula holds, if it is made of equations only. */
export function systemOf(formula: SignFormula, one: Node): Node[] | undefined {
  if (!("members" in formula))
    return formula.kind === "equation" && String(formula.trueAtSigns) === "0"
      ? [formula.subject]
      : undefined;
  let system: Node[] | undefined = formula.kind === "all" ? [] : [one];
  for (const member of formula.members) {
    const other = systemOf(member, one);
    if (!other || system.length > LARGEST_SYSTEM) return undefined;
    system =
      formula.kind === "all"
        ? [...system, ...other]
        : system.flatMap((a) => other.map((b) => (a === one ? b : node("*", a, b))));
  }
  return system;
}
