// The checks of an answer's form. Each gets one expression that is known to have the right value.
//
// A new check is a function here and a line in `FORMS`, with its feedback in `assets/locales/`.

import { type Asking, ask, isModest, question, Symbols, source } from "./engine.ts";
import { print } from "./print.ts";
import { hasFraction, isRoot, type Quotient, quotientOf, skeleton } from "./quotient.ts";
import { integerOf, isDecimal, rationalOf } from "./rational.ts";
import { degreeOf } from "./roots.ts";
import type { Scope } from "./scope.ts";
import { has, is, keyOf, type Node, namesIn, parts, product, termsOf, textOf } from "./tree.ts";
import { Refusal, RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

/** What the exercise asks for. */
export interface Aim {
  solution: Node;
  /** A name, or a part such as `sin(x)`. */
  variable: Node;
  /** What the exercise is to be solved for. Empty if any name will do. */
  unknowns: string[];
  scope: Scope;
}

/** A check that needs Giac is a generator: see `engine.ts`. */
export type Form = (answer: Node, aim: Aim) => Asking<Verdict> | Verdict;

/** Each check by the name that an author writes after `exercise:`. */
export const FORMS = new Map<string, Form>([
  ["factored", factored],
  ["expanded", expanded],
  ["partial-fractions", partialFractions],
  ["single-fraction", singleFraction],
  ["lowest-terms", lowestTerms],
]);

/** What Giac gives for `code`. If it cannot tell, or `tree` is too large to ask about, nor can marking. */
export function* answered(code: string, tree: Node): Asking<Node> {
  const reply = isModest(tree) ? yield* ask(code) : undefined;
  if (!reply) throw new Refusal(UNDECIDED);
  return reply;
}

/** The irreducible factors that are not constant, each with its multiplicity. */
function* factorsOf(polynomial: Node): Asking<[factor: Node, times: number][]> {
  const { args } = yield* answered(`factors(${source(polynomial)})`, polynomial);
  return args.flatMap((factor, index): [Node, number][] =>
    index % 2 === 0 && has(factor, "name")
      ? [[factor, integerOf(args[index + 1] as Node) ?? 0]]
      : [],
  );
}

function sumsAmong({ above, below }: Quotient): Node[] {
  return [...above, ...below].filter((part) => part.op === "+" && has(part, "name"));
}

function* factored(answer: Node, { solution }: Aim): Asking<Verdict> {
  const { above, below } = quotientOf(answer, true);
  // Over the rationals a number has no factors, so primes are wanted only if the solution shows them.
  const wantsPrimes = rationalOf(solution)?.[1] === 1n && has(solution, "*", "^");
  for (const factor of wantsPrimes ? [...above, ...below] : []) {
    const isPrime =
      factor.op === "number" && (yield question(`isprime(${source(factor)})`)) === "true";
    if (!isPrime && textOf(factor) !== "1") return wrong("form.factor", { text: print(factor) });
  }
  // A solution that splits over the complex numbers says how far the factors must go.
  const model = sumsAmong(quotientOf(solution, true));
  const isComplex = model.length > 1 && model.some((sum) => has(sum, "i"));
  const highest = isComplex ? Math.max(...model.map((sum) => degreeOf(sum))) : Number.NaN;
  for (const sum of sumsAmong({ above, below })) {
    const polynomial = new Symbols().rational(sum);
    const factors = yield* factorsOf(polynomial);
    const content = yield* answered(`icontent(numer(${source(polynomial)}))`, polynomial);
    const hasCommon = termsOf(sum).every((term) =>
      quotientOf(term).above.some(({ op }) => op === "i"),
    );
    if (
      factors.length > 1 ||
      factors[0]?.[1] !== 1 ||
      Math.abs(integerOf(content) ?? 1) !== 1 ||
      degreeOf(sum) > highest ||
      hasCommon
    )
      return sum === answer ? wrong("form.unfactored") : wrong("form.factor", { text: print(sum) });
  }
  return RIGHT;
}

function expanded(answer: Node, { solution }: Aim): Verdict {
  const hasSum = (term: Node): boolean =>
    term.op === "+"
      ? term.args.some(hasSum)
      : quotientOf(term, true).above.some(({ op }) => op === "+");
  const raisesProduct = (tree: Node): boolean =>
    skeleton(tree).some(
      ({ op, args }) => op === "^" && is(args[0], "*", "neg") && integerOf(args[1]) !== undefined,
    );
  const isUndone = hasSum(answer) || (raisesProduct(answer) && !raisesProduct(solution));
  return isUndone ? wrong("form.unexpanded") : RIGHT;
}

function singleFraction(answer: Node): Verdict {
  if (answer.op === "neg") return singleFraction(answer.args[0]);
  if (answer.op !== "/") return hasFraction(answer) ? wrong("form.notSingle") : RIGHT;
  return answer.args.some(hasFraction) ? wrong("form.nested") : RIGHT;
}

function* partialFractions(answer: Node, aim: Aim): Asking<Verdict> {
  const depends = (tree: Node): boolean =>
    parts(tree).some((part) => keyOf(part) === keyOf(aim.variable));
  const hasPole = (tree: Node): boolean =>
    skeleton(tree).some((part) => quotientOf(part).below.some(depends));
  for (const term of termsOf(answer).filter(hasPole)) {
    const { above, below } = quotientOf(term);
    const [numerator, denominator] = [
      product(above.filter(depends)),
      product(below.filter(depends)),
    ];
    const fault = wrong("form.notPartial", { text: print(term) });
    if (numerator.op === "+" && !depends(denominator)) {
      const verdict = yield* partialFractions(numerator, aim);
      if (verdict !== RIGHT) return verdict;
      continue;
    }
    if (hasPole(numerator) || hasPole(denominator)) return fault;
    const symbols = new Symbols();
    const { text: name } = symbols.of(aim.variable);
    const factors = (yield* factorsOf(symbols.rational(denominator))).map(([factor]) =>
      degreeOf(factor, name),
    );
    const [degree = 0, ...others] = factors.filter((each) => each > 0);
    if (others.length > 0 || degreeOf(symbols.rational(numerator), name) >= degree) return fault;
  }
  return RIGHT;
}

/** Roots and `i` that stand in denominators. */
function irrationalBelow(tree: Node): Node[] {
  const below = parts(tree).flatMap((part) => quotientOf(part).below);
  return below.flatMap(skeleton).filter((part) => isRoot(part) || part.op === "i");
}

/** Whether two numbers are still to be added or multiplied, or one to be raised to a power. */
function hasArithmetic(tree: Node): boolean {
  return parts(tree).some((part) => {
    const { above, below } = quotientOf(part);
    const groups =
      part.op === "+" ? [termsOf(part)] : namesIn(part).length === 0 ? [above, below] : [];
    const isPower = part.op === "^" && rationalOf(part) !== undefined;
    return isPower || groups.some((group) => group.filter(rationalOf).length > 1);
  });
}

/** As in `-1/-3`, whose first sign belongs to the whole fraction. */
function hasTwoSigns(tree: Node): boolean {
  const fraction = tree.op === "neg" ? tree.args[0] : tree;
  return (
    fraction.op === "/" && [tree, ...fraction.args].filter(({ op }) => op === "neg").length > 1
  );
}

function* lowestTerms(answer: Node, { solution }: Aim): Asking<Verdict> {
  // What the author's own solution leaves undone is not asked of the reader.
  const allowed = irrationalBelow(solution).some((root) => has(root, "name"));
  const irrational = irrationalBelow(answer).find((root) => !(allowed && has(root, "name")));
  if (irrational) return wrong(irrational.op === "i" ? "form.imaginary" : "form.surd");
  const twice = parts(answer).find(hasTwoSigns);
  if (twice) return wrong("form.unreduced", { text: print(twice) });
  for (const part of parts(answer).filter(({ op }) => op === "/" || op === "*")) {
    const { above, below } = quotientOf(part);
    if (below.length === 0) continue;
    const fault = wrong("form.unreduced", { text: print(part) });
    const factors = [...above, ...below];
    const isNested = factors.some(hasFraction) || (part.op === "/" && hasFraction(part.args[1]));
    if (isNested || (factors.some(isDecimal) && !parts(solution).some(isDecimal))) return fault;
    if (factors.some(isDecimal)) continue;
    // Giac's gcd would look for common factors among surds and Gaussian integers too.
    const symbols = new Symbols(false);
    const sides = [above, below].map((side) => symbols.rational(product(side)));
    const common = yield* answered(`gcd(${source(...sides)})`, product(sides));
    if (Math.abs(integerOf(common) ?? 0) !== 1) return fault;
  }
  return hasArithmetic(answer) && !hasArithmetic(solution) ? wrong("form.unfinished") : RIGHT;
}
