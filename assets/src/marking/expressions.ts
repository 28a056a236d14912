// Whether two expressions are the same: by their spelling, by exact algebra, and last by their values.

import { type Asking, ask, isModest, mapAsking, question, Symbols, source } from "./engine.ts";
import { isCore, lower, withComplexVariables } from "./lower.ts";
import { describe, Points } from "./points.ts";
import { integerOf, rationalOf } from "./rational.ts";
import { compareBySampling } from "./sampling.ts";
import type { Scope } from "./scope.ts";
import {
  argument,
  call,
  has,
  keyOf,
  minus,
  type Node,
  number,
  parts,
  substitute,
  textOf,
} from "./tree.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

export function* compareExpressions(answer: Node, solution: Node, scope: Scope): Asking<Verdict> {
  if (keyOf(answer) === keyOf(solution)) return RIGHT;
  if (parts(answer).some(dividesByZero)) return wrong("mark.byZero");
  const [a, b] = [rationalOf(answer), rationalOf(solution)];
  if (a && b) return String(a) === String(b) ? RIGHT : wrong("mark.unequal");
  // Infinity obeys no algebra, so only its sign can vary.
  if ([answer, solution].some(isInfinite)) return wrong("mark.unequal");

  const exact = yield* byAlgebra(answer, solution);
  if (exact === true) return RIGHT;
  const written = withComplexVariables([answer, solution]);
  const [first, second] = (yield* mapAsking(written, evaluable)) as [Node, Node];
  const sampled =
    isCore(first) && isCore(second)
      ? compareBySampling({ answer: first, solution: second, written, scope })
      : UNDECIDED;
  if (exact === false) return sampled.status === "wrong" ? sampled : wrong("mark.unequal");
  return sampled.status === "undecided" ? yield* bySimplifying(answer, solution, scope) : sampled;
}

function dividesByZero(tree: Node): boolean {
  return tree.op === "/" && rationalOf(tree.args[1])?.[0] === 0n;
}

function isInfinite({ op, args }: Node): boolean {
  return op === "inf" || (["+", "neg", "*", "/", "^"].includes(op) && args.some(isInfinite));
}

/** Undefined if the difference holds functions, which may have relations that algebra does not see. */
function* byAlgebra(answer: Node, solution: Node): Asking<boolean | undefined> {
  const symbols = new Symbols();
  const difference = symbols.rational(minus(answer, solution));
  if (!isModest(difference)) return undefined;
  const reply = yield question(`normal(${source(difference)})==0`);
  if (reply === "true") return true;
  const isPlain = [...symbols.meanings.values()].every(({ op }) => op === "name");
  return reply === "false" && isPlain && !has(difference, "sqrt") ? false : undefined;
}

/** Lowered, once Giac has worked out the integrals, limits and sums in it. */
export function* evaluable(tree: Node): Asking<Node> {
  const lowered = lower(tree);
  if (isCore(lowered) || !has(tree, "int", "limit", "sum", "product", "diff")) return lowered;
  const symbols = new Symbols();
  const worked = yield* ask(source(symbols.renamed(tree)));
  const result = worked && substitute(worked, symbols.meanings);
  // Giac may answer with a rounded number, or with a function that only it knows.
  const isFaithful = result && !has(result, "call") && !/\d\./.test(source(result));
  return isFaithful ? lower(result) : lowered;
}

/** For special functions. Giac's floating point is only trusted to show a gross difference. */
function* bySimplifying(answer: Node, solution: Node, scope: Scope): Asking<Verdict> {
  const symbols = new Symbols();
  const [a, b] = [symbols.renamed(answer), symbols.renamed(solution)];
  const points = new Points([answer, solution], [answer, solution], scope);
  for (const point of points.round().slice(0, 3)) {
    const values = [...symbols.meanings].flatMap(([symbol, meaning]): [string, Node][] => {
      const value = point.get(textOf(meaning));
      return value === undefined ? [] : [[symbol, number(value)]];
    });
    const [x, y] = [a, b].map((tree) => call("evalf", substitute(tree, new Map(values)))) as [
      Node,
      Node,
    ];
    const gap = yield* ask(`floor(10^6*abs(${source(minus(x, y))})/(1+abs(${source(y)})))`);
    if (!gap) return UNDECIDED;
    if (integerOf(gap))
      return point.size > 0
        ? wrong("mark.differs", { at: describe(point) })
        : wrong("mark.unequal");
  }
  // Giac's rules for roots and logarithms do not mind the domain.
  const isSafe = ![answer, solution].some((tree) => parts(lower(tree)).some(isBranching));
  const rest = isSafe ? yield* ask(`simplify(${source(minus(a, b))})`) : undefined;
  return rest && textOf(rest) === "0" ? RIGHT : UNDECIDED;
}

function isBranching(part: Node): boolean {
  const isRoot = part.op === "^" && integerOf(part.args[1]) === undefined;
  return (isRoot || part.op === "ln") && has(argument(part), "name");
}
