// Compares sets of numbers such as `π/3+2kπ`, in which a letter runs through the whole numbers.
//
// Each formula is cut into arithmetic progressions. One lies in a union of others if its members do up to
// a common multiple of the steps, since all repeats from there.

import { type Arithmetic, type Ball, floorOf, isReal, mayBeZero, toDouble } from "./ball.ts";
import { type Asking, mapAsking } from "./engine.ts";
import { valueAt } from "./evaluate.ts";
import { evaluable } from "./expressions.ts";
import { isCore } from "./lower.ts";
import { Points } from "./points.ts";
import { fractionNear } from "./rational.ts";
import type { Scope } from "./scope.ts";
import { type Node, namesIn } from "./tree.ts";
import { Refusal, RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

/** A single number has a step of zero. */
interface Progression {
  start: Ball;
  step: Ball;
}

/** The letters of a solution that are whole numbers. Giac writes `n_0`. */
const COUNTER = /^[klmnp](_?\d+)?$/;
/** A formula must follow its progressions at these too. */
const PROBES = [-101, -8, -3, -2, -1, 4, 5, 7, 12, 1000];
const LONGEST_CYCLE = 5000;
/** How many sets of values the other letters get. */
const DRAWS = 3;

export function* comparePeriodic(
  answers: Node[],
  solutions: Node[],
  scope: Scope,
): Asking<Verdict> {
  const fixed = namesIn(...solutions).filter((name) => !COUNTER.test(name));
  const trees = yield* mapAsking([...answers, ...solutions], evaluable);
  if (!trees.every(isCore)) return UNDECIDED;
  const math = scope.arithmetic(trees);
  const points = new Points(trees, trees, scope);
  for (let turn = 0; turn < (fixed.length > 0 ? DRAWS : 1); turn++) {
    const values = new Map(fixed.map((name) => [name, points.value(name, turn)]));
    const all = trees.map((tree) => progressionsOf(tree, values, math));
    const [given, wanted] = [all.slice(0, answers.length).flat(), all.slice(answers.length).flat()];
    if (!given.every((each) => liesIn(each, wanted, math))) return wrong("mark.largeFamily");
    if (!wanted.every((each) => liesIn(each, given, math))) return wrong("mark.smallFamily");
  }
  return RIGHT;
}

/** Even and odd values of the letter go apart, for the sake of `(-1)^k`. */
function progressionsOf(tree: Node, fixed: Map<string, number>, math: Arithmetic): Progression[] {
  const [counter = "", other] = namesIn(tree).filter((name) => !fixed.has(name));
  const at = (whole: number): Ball => {
    const value = other ? undefined : valueAt(tree, new Map(fixed).set(counter, whole), math);
    if (!value) throw new Refusal(UNDECIDED);
    return value.ball;
  };
  const step = math.subtract(at(2), at(0));
  const follows = (whole: number): boolean =>
    mayBeZero(math.subtract(math.subtract(at(whole + 2), at(whole)), step));
  if (![1, ...PROBES].every(follows)) throw new Refusal(UNDECIDED);
  return [0, 1].map((whole) => ({ start: at(whole), step }));
}

function liesIn({ start, step }: Progression, union: Progression[], math: Arithmetic): boolean {
  const isWhole = (ball: Ball): boolean => isReal(ball) && floorOf(ball).exact;
  const holds = (other: Progression, value: Ball): boolean => {
    const gap = math.subtract(value, other.start);
    return mayBeZero(gap) || (!mayBeZero(other.step) && isWhole(math.divide(gap, other.step)));
  };
  if (mayBeZero(step)) return union.some((other) => holds(other, start));

  // Only a progression whose step has a rational ratio to this one shares more than one member with it.
  let cycle = 1;
  const partners = union.filter((other) => {
    if (mayBeZero(other.step)) return false;
    const ratio = math.divide(step, other.step);
    const below = fractionNear(toDouble(ratio))?.[1];
    if (!below || !isWhole(math.multiply(ratio, math.integer(below)))) return false;
    const before = cycle;
    while (cycle % Number(below) !== 0) cycle += before;
    if (cycle > LONGEST_CYCLE) throw new Refusal(UNDECIDED);
    return true;
  });
  return Array.from({ length: cycle }, (_, index) =>
    math.add(start, math.multiply(step, math.integer(BigInt(index)))),
  ).every((value) => partners.some((other) => holds(other, value)));
}
