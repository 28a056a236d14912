// The checks that ask for one particular way of writing an answer.

import { isReal, mayBeZero, signOf, timesI } from "./ball.ts";
import { readNumeral } from "./digits.ts";
import { valueAt } from "./evaluate.ts";
import type { Aim } from "./forms.ts";
import { lower } from "./lower.ts";
import { quotientOf } from "./quotient.ts";
import { integerOf, rationalOf } from "./rational.ts";
import { degreeOf } from "./roots.ts";
import {
  has,
  is,
  isCollection,
  isStatement,
  keyOf,
  leavesOf,
  type Node,
  namesIn,
  node,
  number,
  parts,
  product,
  RELATIONS,
  textOf,
  variable,
} from "./tree.ts";
import { RIGHT, type Verdict, wrong } from "./verdict.ts";

export function solved(answer: Node, { unknowns }: Aim): Verdict {
  const isUnknown = (name: string): boolean =>
    unknowns.includes(name) || unknowns.includes(name.replace(/_?\d+$/, ""));
  const isolates = (side: Node, other: Node): boolean =>
    side.op === "name" &&
    (unknowns.length === 0 || isUnknown(side.text)) &&
    !namesIn(other).some((name) => name === side.text || isUnknown(name));
  const isOpen = (part: Node): boolean =>
    is(part, ...RELATIONS) &&
    !isolates(part.args[0], part.args[1]) &&
    !isolates(part.args[1], part.args[0]);
  if (!parts(answer).some(isOpen)) return RIGHT;
  return unknowns.length > 0
    ? wrong("form.unsolvedFor", { text: unknowns.join(", ") })
    : wrong("form.unfinished");
}

/** The variable stands once, in a square. In the equation of a circle, so does `y`. */
export function completedSquare(answer: Node, aim: Aim): Verdict {
  if (isCollection(answer) || is(answer, "and", "or"))
    return (
      answer.args.map((arg) => completedSquare(arg, aim)).find((verdict) => verdict !== RIGHT) ??
      RIGHT
    );
  const isComplete = (unknown: Node): boolean => {
    const count = (tree: Node): number =>
      keyOf(tree) === keyOf(unknown) ? 1 : tree.args.map(count).reduce((a, b) => a + b, 0);
    const isSquare = (part: Node): boolean =>
      part.op === "^" && integerOf(part.args[1]) === 2 && count(part) > 0;
    const isLinear =
      unknown.op === "name" && leavesOf(answer).every((side) => degreeOf(side, unknown.text) < 2);
    return isLinear || count(answer) === 0 || (count(answer) === 1 && parts(answer).some(isSquare));
  };
  const others = isStatement(answer) ? ["x", "y", "z"].map(variable) : [];
  return [aim.variable, ...others].every(isComplete) ? RIGHT : wrong("form.notSquare");
}

export function scientific(answer: Node): Verdict {
  if (answer.op === "name") return RIGHT;
  const isScientific =
    /^[1-9](\.\d+)?$/.test(readNumeral(answer)?.mantissa ?? "") || textOf(answer) === "0";
  return isScientific ? RIGHT : wrong("form.notScientific");
}

/** Letters are taken for positive numbers, such as this. */
const SOME_POSITIVE = 0.73;

/** A positive modulus, times `e` to an imaginary power. */
export function exponential(answer: Node, { scope }: Aim): Verdict {
  if (answer.op === "name" || textOf(answer) === "0") return RIGHT;
  const ballOf = (tree: Node) => {
    const lowered = lower(tree);
    const point = new Map(namesIn(tree).map((name) => [name, SOME_POSITIVE]));
    return valueAt(lowered, point, scope.arithmetic([lowered]))?.ball;
  };
  const { above, below } = quotientOf(answer);
  const turns = above.filter((factor) => has(factor, "i"));
  const [turn = node("exp", number(0))] = turns;
  const power = lower(turn);
  const exponent = power.op === "exp" ? ballOf(power.args[0]) : undefined;
  const modulus = ballOf(node("/", answer, turn));
  const isPositive = modulus && !mayBeZero(modulus) && isReal(modulus) && signOf(modulus) > 0;
  const isImaginary = exponent && isReal(timesI(exponent));
  return turns.length < 2 && !has(product(below), "i") && isPositive && isImaginary
    ? RIGHT
    : wrong("form.notExponential");
}

export function sameForm(answer: Node, { solution }: Aim): Verdict {
  return formOf(answer) === formOf(solution) ? RIGHT : wrong("form.otherForm");
}

/** Equal for trees that differ only in order, in where a minus stands, or as `x/2` does from `(1/2)x`. */
export function formOf(tree: Node): string {
  const { op, args } = tree;
  const sorted = (nodes: Node[]): string => nodes.map(formOf).sort().join();
  if (op === "number")
    return /\D/.test(tree.text) ? `decimal ${rationalOf(tree) ?? tree.text}` : tree.text;
  if (op === "exp")
    return textOf(args[0]) === "1" ? formOf(node("e")) : formOf(node("^", node("e"), args[0]));
  if (op === ">" || op === ">=") return formOf(node(op === ">" ? "<" : "<=", args[1], args[0]));
  if (is(tree, "*", "/", "neg")) {
    const { above, below, signs } = factorsOf(tree);
    const [only] = above;
    const plain =
      only && above.length === 1 && below.length === 0
        ? formOf(only)
        : `(${sorted(above)})/(${sorted(below)})`;
    return "-".repeat(signs) + plain;
  }
  if (is(tree, "set", "solutions")) return `set(${sorted(args)})`;
  if (!is(tree, "+", "and", "or", "=", "!=")) return `${op}:${textOf(tree)}(${args.map(formOf)})`;
  const members = (part: Node): Node[] => (part.op === op ? part.args.flatMap(members) : [part]);
  return `${op}(${sorted(members(tree))})`;
}

function factorsOf(tree: Node): { above: Node[]; below: Node[]; signs: number } {
  if (!is(tree, "*", "/", "neg")) return { above: [tree], below: [], signs: 0 };
  const found = { above: [] as Node[], below: [] as Node[], signs: Number(tree.op === "neg") };
  for (const [index, arg] of tree.args.entries()) {
    if (tree.op === "/" && index === 0 && textOf(arg) === "1") continue;
    const { above, below, signs } = factorsOf(arg);
    const isDivisor = tree.op === "/" && index === 1;
    // A fraction under a fraction is a form of its own.
    if (isDivisor && below.length > 0) found.below.push(arg);
    else {
      (isDivisor ? found.below : found.above).push(...above);
      found.below.push(...below);
      found.signs += signs;
    }
  }
  return found;
}
