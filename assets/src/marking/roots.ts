// Finds where an expression may change its sign or its nature, as one variable moves.
//
// The search is in doubles, and only proposes points. A point too many does no harm.

import {
  type Arithmetic,
  type Ball,
  centre,
  fromDouble,
  magnitude,
  mayBeZero,
  NoValue,
  ONE,
  toDouble,
  ZERO,
} from "./ball.ts";
import { derivative, isNought } from "./derivative.ts";
import { type Point, valueAt } from "./evaluate.ts";
import { fractionNear, integerOf, rationalOf } from "./rational.ts";
import type { Scope } from "./scope.ts";
import { argument, has, minus, type Node, namesIn, node, number, parts, textOf } from "./tree.ts";

export interface Root {
  at: number;
  /** What is zero there. */
  of: Node;
}

type Real = (x: number) => number;

const MOST_ROOTS = 24;
/** The search ends at plus and minus this. */
const FAR = 1e30;
/** Up to this degree, the roots of a polynomial's derivatives separate its own, and no grid is needed. */
const SIMPLE_DEGREE = 3;
/** Enough to narrow any bracket to two neighbouring doubles. */
const MOST_BISECTIONS = 400;
const MOST_NEWTON_STEPS = 12;
/** So many operations on doubles cost as much of the budget as one on balls. */
const DOUBLES_PER_BALL = 20;
/** A guard that is smaller than this at an inner root counts as zero there. */
const NEARLY_ZERO = 1e-6;

/** Dense near zero, and off the round numbers, where poles and roots like to be. */
function grid(): number[] {
  const positive: number[] = [];
  for (let x = 1.01e-9; x < FAR; x = x < 0.2 ? x * 3 : x < 12 ? x + 0.2 : x * (x < 1e4 ? 1.3 : 10))
    positive.push(x);
  return [...positive.map((x) => -x), ...positive];
}

/** The "guards": what must be zero, or change its sign, for a part to have a pole, a corner or a domain's end. */
export function guardsOf(tree: Node, withPoles = true): Node[] {
  const guards = parts(tree).flatMap((part): Node[] => {
    const u = argument(part);
    if (part.op === "/") return withPoles ? [part.args[1]] : [];
    if (part.op === "^") {
      const exponent = integerOf(part.args[1]);
      return exponent === undefined || (withPoles && exponent < 0) ? [u] : [];
    }
    if (part.op === "asin") return [minus(u, number(1)), node("+", u, number(1))];
    return ["ln", "abs", "sign", "surd"].includes(part.op) ? [u] : [];
  });
  return [...new Set(guards)];
}

/** Infinite unless the expression is written as a polynomial in the variable, or in all of them. */
export function degreeOf(tree: Node, name?: string): number {
  const { op, args } = tree;
  if (op === "name") return name === undefined || tree.text === name ? 1 : 0;
  const degrees = args.map((arg) => degreeOf(arg, name));
  const [first = 0, second = 0] = degrees;
  if (degrees.every((degree) => degree === 0)) return 0;
  if (op === "+" || op === "neg" || (op === "/" && second === 0)) return Math.max(...degrees);
  if (op === "*") return degrees.reduce((a, b) => a + b);
  const exponent = op === "^" ? (integerOf(args[1]) ?? 0) : 0;
  return exponent > 0 ? first * exponent : Number.POSITIVE_INFINITY;
}

const UNARY = new Map<string, Real>([
  ...(["exp", "sin", "cos", "asin", "atan", "abs", "sign", "floor"] as const).map(
    (op): [string, Real] => [op, Math[op]],
  ),
  ["ln", Math.log],
  ["neg", (x) => -x],
  ["re", (x) => x],
]);

/** The expression in doubles, with NaN where it is not real. */
export function realFunction(tree: Node, name: string, point: Point): Real {
  const compile = (part: Node): Real => {
    const { op, args } = part;
    const text = textOf(part);
    if (op === "name" && text === name) return (x) => x;
    if (args.length === 0) {
      const given = op === "name" ? point.get(text) : op === "pi" ? Math.PI : Number(text || "?");
      const value = typeof given === "object" ? toDouble(given) : (given ?? Number.NaN);
      return () => value;
    }
    const all = args.map(compile);
    const [u, v] = all as [Real, Real];
    if (op === "+") return all.reduce((f, g) => (x) => f(x) + g(x));
    if (op === "*") return all.reduce((f, g) => (x) => f(x) * g(x));
    if (op === "/") return (x) => u(x) / v(x);
    if (op === "surd") return (x) => (u(x) < 0 && v(x) % 2 ? -1 : 1) * Math.abs(u(x)) ** (1 / v(x));
    if (op === "^") {
      const [above = 0n, below = 2n] = rationalOf(args[1]) ?? [];
      const sign = below % 2n === 0n ? undefined : above % 2n === 0n ? 1 : -1;
      return (x) => {
        const base = u(x);
        return sign && base < 0 ? sign * (-base) ** v(x) : base ** v(x);
      };
    }
    const apply = UNARY.get(op) ?? (() => Number.NaN);
    return (x) => apply(u(x));
  };
  return compile(tree);
}

/** The number of parts, with shared ones counted each time. */
function weightOf(tree: Node, known = new Map<Node, number>()): number {
  if (!known.has(tree))
    known.set(
      tree,
      tree.args.reduce((sum, arg) => sum + weightOf(arg, known), 1),
    );
  return known.get(tree) as number;
}

export class RootFinder {
  private readonly found = new Map<Node, Root[]>();

  constructor(
    private readonly name: string,
    private readonly point: Point,
    private readonly scope: Scope,
  ) {}

  /** The roots of the guards, inner ones first, since the outer ones may end there. */
  breaks(tree: Node): Root[] {
    const roots: Root[] = [];
    for (const guard of guardsOf(tree).reverse()) roots.push(...this.roots(guard, roots));
    return roots;
  }

  /** The breaks past which the formula may be another. A pole is one only where `atan` makes it a jump. */
  corners(tree: Node): Root[] {
    const breaks = this.breaks(tree);
    return guardsOf(tree, has(tree, "atan")).flatMap((guard) => {
      const f = realFunction(guard, this.name, this.point);
      return this.roots(guard, breaks).filter(
        ({ at, of }) => of === guard || Math.abs(f(at)) < NEARLY_ZERO,
      );
    });
  }

  /** Also gives the extrema, where it may touch zero without crossing it. */
  roots(tree: Node, breaks: Root[]): Root[] {
    if (!this.found.has(tree)) {
      const names = namesIn(tree);
      const isKnown = names.every((name) => name === this.name || this.point.has(name));
      const varies = isKnown && names.includes(this.name) && !has(tree, "factorial");
      this.found.set(tree, varies ? this.search(tree, breaks) : []);
    }
    return this.found.get(tree) as Root[];
  }

  private search(tree: Node, breaks: Root[]): Root[] {
    const degree = degreeOf(tree, this.name);
    const chain = [tree];
    while (chain.length < (Number.isFinite(degree) ? Math.min(degree, SIMPLE_DEGREE) : 2)) {
      const slope = derivative(chain[0] as Node, this.name);
      if (isNought(slope)) break;
      chain.unshift(slope);
    }
    const around = breaks.flatMap(({ at }) =>
      [-1, 1].map((side) => at + side * 1e-11 * (Math.abs(at) || 1e-9)),
    );
    const frame = degree > SIMPLE_DEGREE ? [...grid(), ...around] : [-FAR, FAR];
    const roots: Root[] = [];
    for (const of of chain) {
      const crossings = this.crossings(of, [...frame, ...roots.map(({ at }) => at)]);
      roots.push(...crossings.map((at) => ({ at, of })));
    }
    return roots;
  }

  /** Bisects between each two neighbours of `frame` at which the signs differ. */
  private crossings(tree: Node, frame: number[]): number[] {
    const cost = weightOf(tree) / DOUBLES_PER_BALL;
    this.scope.spend(cost * frame.length);
    const f = realFunction(tree, this.name, this.point);
    const places = frame.sort((a, b) => a - b).map((x) => ({ x, sign: Math.sign(f(x)) }));
    const signed = places.filter(({ sign }) => sign !== 0);
    const brackets = signed.flatMap((to, index) => {
      const from = signed[index - 1];
      return from && from.sign * to.sign < 0 ? [{ low: from.x, high: to.x, sign: from.sign }] : [];
    });
    brackets.sort((a, b) => Math.abs(a.low) - Math.abs(b.low));
    return brackets.slice(0, MOST_ROOTS).map(({ low, high, sign }) => {
      for (let step = 0; step < MOST_BISECTIONS; step++) {
        const middle = low < 0 && high > 0 ? 0 : (low + high) / 2;
        const found = Math.sign(f(middle));
        this.scope.spend(cost);
        if (found === 0 || middle === low || middle === high) return middle;
        if (found === sign) low = middle;
        else high = middle;
      }
      return low;
    });
  }

  /** A small ball around the true root, or just the point if none is found near it. */
  refine({ at, of }: Root, math: Arithmetic): Ball {
    const attempt = (tree: Node, x: Ball): Ball | undefined =>
      valueAt(tree, new Map(this.point).set(this.name, x), math)?.ball;
    try {
      const fraction = fractionNear(at);
      const plain = fraction && math.rational(fraction);
      // A change of sign may also be a pole.
      if (plain && mayBeZero(attempt(of, plain) ?? ZERO)) return plain;
      const slope = derivative(of, this.name);
      let x = fromDouble(at);
      for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
        const step = math.divide(attempt(of, x) ?? ONE, attempt(slope, x) ?? ZERO);
        x = centre(math.subtract(x, { ...step, im: 0n }));
        const exp = Math.round(magnitude(x) - math.bits * 0.75);
        if (magnitude(step) < exp) return math.add(x, { ...ZERO, err: 1n, exp });
      }
    } catch (error) {
      if (!(error instanceof NoValue)) throw error;
    }
    return fromDouble(at);
  }
}
