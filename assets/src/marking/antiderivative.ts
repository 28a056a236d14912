// Checks an antiderivative: it must have the solution's slope, be real wherever the solution is, and
// have a constant.

import { type Ball, isReal, magnitude, signOf } from "./ball.ts";
import { derivative } from "./derivative.ts";
import { type Asking, ask, mapAsking, Symbols, source } from "./engine.ts";
import { valueAt } from "./evaluate.ts";
import { compareExpressions, evaluable } from "./expressions.ts";
import { isCore } from "./lower.ts";
import { describe, Points, type Sample } from "./points.ts";
import { compareBySampling } from "./sampling.ts";
import type { Scope } from "./scope.ts";
import { has, type Node, namesIn, node, number, substitute, termsOf, variable } from "./tree.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

/** Enough to tell values apart that are as far out as the square of `FAR_VALUES`. */
const LEAST_BITS = 640;
/** A constant's reach is probed at these, and at their squares: `ln(k)` goes far only near 0. */
const FAR_VALUES = [1e25, 1e-25];
/** Any value that is not special. */
const ARBITRARY = number("1.37");

export function* compareAntiderivatives(
  answer: Node,
  solution: Node,
  name: string,
  scope: Scope,
  needsConstant: boolean,
): Asking<Verdict> {
  const verdict = yield* withConstant(answer, solution, name, scope);
  return verdict.key === "mark.constant" && !needsConstant ? RIGHT : verdict;
}

function* withConstant(answer: Node, solution: Node, name: string, scope: Scope): Asking<Verdict> {
  const written = [answer, solution];
  const [given, wanted] = (yield* mapAsking(written, evaluable)) as [Node, Node];
  if (!isCore(given) || !isCore(wanted))
    return yield* withSpecialFunctions(answer, solution, name, scope);

  // The solution's own constant must not narrow its domain, as the k of ln(k*x) would.
  const slope = derivative(wanted, name);
  const hasNoEffect = (tree: Node, other: string): boolean => {
    const moved = substitute(tree, new Map([[other, ARBITRARY]]));
    return compareBySampling({ answer: moved, solution: tree, written, scope }).status === "right";
  };
  const parameters = namesIn(slope).filter((other) => other === name || !hasNoEffect(slope, other));
  const constants = (tree: Node): string[] =>
    namesIn(tree).filter((other) => other !== name && !parameters.includes(other));
  const fixed = (tree: Node): Node =>
    substitute(tree, new Map(constants(tree).map((other) => [other, number(1)])));

  const points = new Points([given, wanted], written, scope);
  const math = scope.arithmetic([given, wanted], LEAST_BITS);
  const isRealAt = (tree: Node, point: Sample): boolean | undefined => {
    const value = valueAt(tree, point, math);
    return value && isReal(value.ball);
  };
  const [fixedSolution, fixedAnswer] = [fixed(wanted), fixed(given)];
  const trial = new Points([fixedSolution, fixedAnswer], written, scope);
  const inside = [...trial.round(), ...trial.regions(), trial.random(0)].filter((point) =>
    isRealAt(fixedSolution, point),
  );
  const within = inside.length > 0 ? fixedSolution : undefined;
  const slopes = compareBySampling({
    answer: derivative(given, name),
    solution: fixed(slope),
    written,
    scope,
    within,
  });
  if (slopes.status === "wrong")
    return slopes.args ? wrong("mark.slopeAt", slopes.args) : wrong("mark.slope");
  if (slopes.status !== "right") return slopes;
  const unreal = has(given, "i")
    ? undefined
    : inside.find((point) => isRealAt(fixedAnswer, point) === false);
  if (unreal) return wrong("mark.unreal", { at: describe(unreal) });

  const base = new Map([
    ...points.names.map((other): [string, number] => [other, 1]),
    ...(inside[inside.length - 1] ?? trial.random(0)),
  ]);
  // A constant of integration must be able to shift the answer without bound, up and down.
  const reachesAll = (other: string): boolean => {
    const at = (value: number): Ball | undefined =>
      valueAt(given, new Map(base).set(other, value), math)?.ball;
    const directions = [1, -1].flatMap((sign) =>
      FAR_VALUES.map((far) => {
        const [near, middle, end] = [sign, sign * far, sign * far * far].map(at);
        if (!near || !middle || !end) return 0;
        const [first, second] = [math.subtract(middle, near), math.subtract(end, middle)];
        return magnitude(second) > magnitude(first) - 8 ? signOf(second) : 0;
      }),
    );
    return directions.includes(1) && directions.includes(-1);
  };
  return judgeConstants(constants(given), reachesAll);
}

function judgeConstants(names: string[], reachesAll: (name: string) => boolean): Verdict {
  if (names.length === 0) return wrong("mark.constant");
  return names.some(reachesAll) ? RIGHT : wrong("mark.narrowConstant");
}

/** Giac differentiates, and only a constant that is plainly added is recognised. */
function* withSpecialFunctions(
  answer: Node,
  solution: Node,
  name: string,
  scope: Scope,
): Asking<Verdict> {
  const symbols = new Symbols();
  const slopeOf = (tree: Node): Node => symbols.renamed(node("diff", tree, variable(name)));
  const slopes = yield* ask(`[${source(slopeOf(answer), slopeOf(solution))}]`);
  const [given, wanted] = slopes?.args.map((slope) => substitute(slope, symbols.meanings)) ?? [];
  if (!given || !wanted || has(slopes as Node, "call")) return UNDECIDED;
  const verdict = yield* compareExpressions(given, wanted, scope);
  if (verdict.status !== "right") return verdict.status === "wrong" ? wrong("mark.slope") : verdict;
  const constants = namesIn(answer).filter(
    (other) => other !== name && !namesIn(wanted).includes(other),
  );
  const isTerm = (other: string): boolean =>
    termsOf(answer).some((term) => term.op === "name" && term.text === other);
  return constants.length === 0 || constants.some(isTerm)
    ? judgeConstants(constants, isTerm)
    : UNDECIDED;
}
