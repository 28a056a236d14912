// Whether an expression is no less simple than the solution.
//
// Some things are never simple: arithmetic left undone, like terms or factors, a square under a root,
// a fraction that cancels. For functions and brackets, the solution sets the measure.

import { readNumeral } from "./digits.ts";
import { type Asking, Symbols, source } from "./engine.ts";
import { type Aim, answered } from "./forms.ts";
import { print } from "./print.ts";
import { hasFraction, isRoot, quotientOf, skeleton } from "./quotient.ts";
import { abs, integerOf, isDecimal, rationalOf } from "./rational.ts";
import { formOf } from "./shapes.ts";
import {
  has,
  is,
  leavesOf,
  type Node,
  node,
  number,
  parts,
  product,
  termsOf,
  textOf,
} from "./tree.ts";
import { RIGHT, type Verdict, wrong } from "./verdict.ts";

/** A root is searched for the powers of numbers up to this. */
const LARGEST_DIVISOR = 10_000n;

export function* simplified(answer: Node, { solution }: Aim): Asking<Verdict> {
  const fault = (part: Node): Verdict =>
    wrong("form.unsimplified", { text: print(part, "reader") });
  const scales = parts(answer).flatMap((part) => (isLargeNumeral(part) ? part.args : []));
  const undone = parts(answer)
    .reverse()
    .find(
      (part) =>
        hasLikeTerms(part) ||
        hasLikeFactors(part) ||
        (isReduciblePower(part) && !scales.includes(part)),
    );
  if (undone) return fault(undone);
  const surd = parts(solution).some(hidesSurd) ? undefined : parts(answer).find(hidesSurd);
  if (surd) return fault(surd);
  for (const part of parts(answer).filter((each) => is(each, "/", "*")))
    if (yield* cancels(part)) return fault(part);

  const most = (measure: (tree: Node) => number): number =>
    Math.max(0, ...leavesOf(solution).map(measure));
  const isLonger = hasBrackets(answer) && sizeOf(answer) > most(sizeOf);
  const hasMore = [true, false].some((withRoots) => {
    const count = (tree: Node): number => countFunctions(tree, withRoots);
    return count(answer) > most(count);
  });
  return isLonger || hasMore ? wrong("form.notSimple") : RIGHT;
}

const isNumber = (tree: Node): boolean => tree.op === "number";
const isConstant = (tree: Node): boolean => !has(tree, "name");
const hasRepeats = (keys: string[]): boolean => new Set(keys).size < keys.length;

function hasLikeTerms(tree: Node): boolean {
  if (tree.op === "neg") return tree.args[0].op === "neg" || integerOf(tree) === 0;
  if (tree.op !== "+") return false;
  const kindOf = (term: Node): string => {
    const { above, below } = quotientOf(term);
    const [upper, lower] = [above, below].map((side) =>
      product(side.filter((each) => !isNumber(each))),
    );
    return formOf(node("/", upper as Node, lower as Node));
  };
  if (tree.args.some((term) => term.op === "neg" && term.args[0].op === "+")) return true;
  const terms = termsOf(tree);
  return terms.some((term) => integerOf(term) === 0) || hasRepeats(terms.map(kindOf));
}

/** Factors with the same key can be made one: powers of one base, and square roots of numbers. */
function baseOf(factor: Node): string {
  if (factor.op === "exp") return formOf(node("e"));
  if (factor.op === "sqrt" && rationalOf(factor.args[0])) return "surd";
  const base = factor.op === "^" || factor.op === "sqrt" ? factor.args[0] : factor;
  return formOf(base);
}

/** As in `3.5*10^8`, which is one number. */
function isLargeNumeral(tree: Node): boolean {
  const exponent = tree.op === "*" && readNumeral(tree) ? tree.args[1]?.args[1] : undefined;
  return exponent !== undefined && Math.abs(integerOf(exponent) ?? 0) > 3;
}

function countSigns(tree: Node): number {
  const inner = is(tree, "neg", "*", "/") ? tree.args.map(countSigns) : [];
  return inner.reduce((a, b) => a + b, Number(tree.op === "neg"));
}

function hasLikeFactors(tree: Node): boolean {
  if (!is(tree, "*", "/", "neg")) return false;
  const { above, below } = quotientOf(tree);
  const isOne = (factor: Node): boolean => integerOf(factor) === 1;
  // The 1 of `(1/2)x` is a numerator, and that of `1x` is idle.
  const isIdle =
    tree.op === "*"
      ? tree.args.some((arg) => isOne(arg.op === "neg" ? arg.args[0] : arg))
      : tree.op === "/" && isOne(tree.args[1]);
  const numbers = [above, below].map((side) =>
    side.filter((each) => isNumber(each) && !isOne(each)),
  );
  // `x√x` is as simple as `x^(3/2)`.
  const isBesideItsBase = (factor: Node, side: Node[]): boolean =>
    factor.op === "sqrt" &&
    side.filter((each) => baseOf(each) === baseOf(factor)).length === 2 &&
    side.some((each) => !isRoot(each) && baseOf(each) === baseOf(factor));
  const others = [above, below].flatMap((side) =>
    side.filter((each) => !isNumber(each) && !isBesideItsBase(each, side)),
  );
  const irrationals = above.filter(
    (each) => isConstant(each) && (each.op === "+" || each.op === "i" || isRoot(each)),
  );
  const sums = irrationals.filter(({ op }) => op === "+");
  return (
    isIdle ||
    countSigns(tree) > 1 ||
    numbers.some((side) => side.length > 1) ||
    (numbers.every((side) => side.length > 0) && numbers.flat().some(isDecimal)) ||
    (tree.op !== "neg" && above.some((each) => integerOf(each) === 0)) ||
    hasRepeats(others.map(baseOf)) ||
    sums.length > 1 ||
    below.some(
      (each) => isConstant(each) && has(each, "i") && each.op !== "exp" && each.op !== "^",
    ) ||
    (tree.op === "/" && tree.args.some(hasFraction))
  );
}

/** As in `4/(3-√5)` and `6/√3`. `1/√2` is as simple as `√2/2`. */
function hidesSurd(tree: Node): boolean {
  const { above, below } = quotientOf(tree);
  const [coefficient = 1n] = rationalOf(product(above.filter(isNumber))) ?? [];
  return below.filter(isConstant).some((factor) => {
    if (factor.op === "+") return skeleton(factor).some(isRoot);
    const [radicand] = (isRoot(factor) && rationalOf(factor.args[0] ?? factor)) || [];
    return (
      radicand !== undefined &&
      rationalOf(node("/", number(coefficient), number(radicand)))?.[1] !== abs(radicand)
    );
  });
}

function isReduciblePower(tree: Node): boolean {
  const { op, args } = tree;
  if (op === "exp") return integerOf(args[0]) === 0;
  if (op === "sqrt" || op === "cbrt") return hasWholeRoot(args[0], op === "sqrt" ? 2n : 3n);
  if (op === "surd") return hasWholeRoot(args[0], rationalOf(args[1])?.[0] ?? 0n);
  if (op !== "^") return false;
  const [base, exponent] = args;
  const [above, below] = rationalOf(exponent) ?? [];
  if (integerOf(base) === 1 || above === 0n || (above === 1n && below === 1n)) return true;
  if (below === undefined) return false;
  if (below > 1n) return hasWholeRoot(base, below);
  const isWorkable =
    is(base, "i", "*", "^", "exp", "neg") ||
    (isConstant(base) && is(base, "+", "/")) ||
    isRoot(base);
  return isWorkable || isNumber(base);
}

/** Whether a factor of a number can be taken out from under its root. */
function hasWholeRoot(radicand: Node, index: bigint): boolean {
  const { above } = quotientOf(radicand);
  if (above.some(({ op, args }) => op === "^" && (integerOf(args[1]) ?? 1) % Number(index) === 0))
    return true;
  const coefficient = product(above.filter(isNumber));
  const value = rationalOf(radicand) ?? rationalOf(coefficient);
  if (!value || index < 2n || index > 64n) return false;
  const whole = integerOf(radicand);
  if (whole !== undefined && (Math.abs(whole) < 2 || (whole < 0 && index === 2n))) return true;
  return value.some((part) => {
    for (let divisor = 2n; divisor <= LARGEST_DIVISOR && divisor ** index <= abs(part); divisor++)
      if (part % divisor ** index === 0n) return true;
    return false;
  });
}

function* cancels(tree: Node): Asking<boolean> {
  const { above, below } = quotientOf(tree);
  if (
    below.length === 0 ||
    [...above, ...below].some((each) => hasFraction(each) || parts(each).some(isDecimal))
  )
    return false;
  const symbols = new Symbols(false);
  const sides = [above, below].map((side) => symbols.rational(product(side)));
  const common = yield* answered(`gcd(${source(...sides)})`, product(sides));
  return Math.abs(integerOf(common) ?? 0) !== 1;
}

/** Whether there are sums to multiply out, or fractions to bring together. */
function hasBrackets(tree: Node): boolean {
  const hasSum = (part: Node): boolean =>
    (is(part, "*", "^") || (part.op === "neg" && part !== tree)) &&
    quotientOf(part, true).above.some(({ op }) => op === "+");
  const fractions = termsOf(tree).filter((term) => !quotientOf(term).below.every(isNumber));
  const hasSumAbove =
    tree.op === "+" &&
    termsOf(tree).some((term) => quotientOf(term).above.some(({ op }) => op === "+"));
  return skeleton(tree).some(hasSum) || hasSumAbove || fractions.length > 1;
}

/** How many numbers and letters are written. The numerator 1 does not count, so `(1/2)x` is as `x/2`. */
function sizeOf(tree: Node): number {
  if (tree.args.length === 0) return Number(tree.op !== "e");
  const args = tree.op === "/" && textOf(tree.args[0]) === "1" ? [tree.args[1]] : tree.args;
  return args.map(sizeOf).reduce((a, b) => a + b);
}

/** The different values of functions, exponentials among them. */
function countFunctions(tree: Node, withRoots: boolean): number {
  const isApplied = (part: Node): boolean =>
    part.op === "^"
      ? integerOf(part.args[1]) === undefined
      : part.args.length > 0 && !is(part, "+", "neg", "pm", "*", "/");
  // A root counts once for all its powers, so `x^(3/2)` is as `x*sqrt(x)`.
  const kindOf = (part: Node): string =>
    isRoot(part) ? `root ${formOf(part.args[0] ?? number(1))}` : formOf(part);
  return new Set(
    parts(tree)
      .filter((part) => isApplied(part) && (withRoots || !isRoot(part)))
      .map(kindOf),
  ).size;
}
