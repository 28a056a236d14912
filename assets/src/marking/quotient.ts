// Takes an expression apart as it is written, for the checks of form.

import { integerOf, rationalOf } from "./rational.ts";
import { is, type Node, node } from "./tree.ts";

export interface Quotient {
  above: Node[];
  below: Node[];
}

/** The factors, without signs. With `bases`, whole powers are taken apart too. */
export function quotientOf(tree: Node, bases = false): Quotient {
  const { op, args } = tree;
  const join = (...all: Quotient[]): Quotient => ({
    above: all.flatMap(({ above }) => above),
    below: all.flatMap(({ below }) => below),
  });
  const flip = ({ above, below }: Quotient): Quotient => ({ above: below, below: above });
  const of = (part: Node): Quotient => quotientOf(part, bases);
  if (op === "*" || op === "neg" || op === "pm") return join(...args.map(of));
  if (op === "/") return join(of(args[0]), flip(of(args[1])));
  if (op === "^" && (rationalOf(args[1])?.[0] ?? 0n) < 0n)
    return flip(of(node("^", args[0], node("neg", args[1]))));
  return op === "^" && bases && integerOf(args[1]) ? of(args[0]) : { above: [tree], below: [] };
}

/** What stands outside the arguments of functions and outside exponents. */
export function skeleton(tree: Node): Node[] {
  const inner =
    tree.op === "^" ? tree.args.slice(0, 1) : is(tree, "+", "neg", "pm", "*", "/") ? tree.args : [];
  return [tree, ...inner.flatMap(skeleton)];
}

export function hasFraction(tree: Node): boolean {
  return skeleton(tree).some((part) => quotientOf(part).below.length > 0);
}

export function isRoot({ op, args }: Node): boolean {
  const isFractional = op === "^" && (rationalOf(args[1])?.[1] ?? 1n) > 1n;
  return isFractional || ["sqrt", "cbrt", "surd"].includes(op);
}
