// Compares two statements over the real numbers, along lines parallel to the axes. On a line, no
// truth value changes between the roots and the breaks, so those and a point between each two decide.

import {
  type Arithmetic,
  type Ball,
  fromDouble,
  isReal,
  mayBeZero,
  SHARP_BITS,
  scaled,
  signOf,
  toDouble,
} from "./ball.ts";
import { isSharp, type Point, valueAt } from "./evaluate.ts";
import { type Atom, atomsOf, holds, type SignFormula } from "./logic.ts";
import { describe, Points } from "./points.ts";
import { RootFinder } from "./roots.ts";
import type { Scope } from "./scope.ts";
import { has, type Node, namesIn } from "./tree.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

/** The subjects of the atoms must be lowered. */
export function compareOnSlices(
  answer: SignFormula,
  solution: SignFormula,
  written: Node[],
  scope: Scope,
): Verdict {
  return new Slices([answer, solution], written, scope).run();
}

const ROUND = [2, 1, 0, -1, -2];
const MOST_VARIABLES = 8;
const LEAST_BITS = 384;

class Slices {
  private readonly sides: Atom[][];
  private readonly subjects: Node[];
  private readonly points: Points;
  private readonly math: Arithmetic;
  private wasTrue = false;
  /** Whether something was seen that could hide a difference between the slices. */
  private hasDoubt = false;

  constructor(
    private readonly formulas: [SignFormula, SignFormula],
    written: Node[],
    private readonly scope: Scope,
  ) {
    this.sides = formulas.map(atomsOf);
    this.subjects = [...new Set(this.sides.flat().map(({ subject }) => subject))];
    this.points = new Points(this.subjects, written, scope);
    this.math = scope.arithmetic(this.subjects, LEAST_BITS);
  }

  run(): Verdict {
    const { names } = this.points;
    if (names.length > MOST_VARIABLES) return UNDECIDED;
    for (let first = 0; first < Math.max(1, names.length); first++) {
      const difference = this.walk([...names.slice(first), ...names.slice(0, first)], new Map());
      if (difference) return difference;
    }
    const atoms = this.sides.flat();
    // Equations that never hold here may still have complex roots, and roots that doubles cannot find.
    const isBlind =
      !this.wasTrue && (names.length > 1 || atoms.some(({ kind }) => kind === "equation"));
    const jumps = this.subjects.some((subject) => has(subject, "floor", "factorial", "i"));
    return this.hasDoubt || isBlind || jumps ? UNDECIDED : RIGHT;
  }

  private walk([name, ...later]: string[], point: Point): Verdict | undefined {
    if (name === undefined) return this.test(point);
    for (const value of this.candidates(name, point, later.length)) {
      const difference = this.walk(later, new Map(point).set(name, value));
      if (difference) return difference;
    }
    return undefined;
  }

  private candidates(name: string, point: Point, later: number): Ball[] {
    const { math, points } = this;
    const finder = new RootFinder(name, point, this.scope);
    const roots = this.subjects.flatMap((subject) => {
      const breaks = finder.breaks(subject);
      return [...breaks, ...finder.roots(subject, breaks)];
    });
    const order = (a: Ball, b: Ball): number => signOf(math.subtract(a, b));
    const ends = [
      ...roots.map((root) => finder.refine(root, math)),
      ...this.scope.bounds(name).map(fromDouble),
    ]
      .sort(order)
      .filter((end, index, all) => index === 0 || order(end, all[index - 1] as Ball) !== 0);
    const between = ends.flatMap((end, index) => {
      const [near, next] = [toDouble(end), ends[index + 1]];
      const outside = (side: number): Ball =>
        fromDouble(Math.round(near + side * (2 + Math.abs(near) / 8)));
      return [
        ...(index === 0 ? [outside(-1)] : []),
        next ? scaled(math.add(end, next), -1) : outside(1),
      ];
    });
    const isLine = later === 0 && point.size === 0;
    const count = later === 0 || later > 3 ? 1 : points.names.length > 2 ? 2 : 8;
    const random = Array.from({ length: count }, (_, turn) => points.value(name, turn));
    // With several variables, round values meet the poles that two forms of one curve do not share.
    const plain = [...(isLine ? ROUND : []), ...random].filter(Number.isFinite);
    const whole = ends
      .map(toDouble)
      .flatMap((end) => [-1, 0, 1].map((step) => Math.round(end) + step));
    const values = points.isWhole(name)
      ? [...plain, ...whole].map(fromDouble)
      : [...plain.map(fromDouble), ...ends, ...between];
    return values.filter((value) => points.allows(name, toDouble(value)));
  }

  private test(point: Point): Verdict | undefined {
    const signs = new Map(this.subjects.map((subject) => [subject, this.signAt(subject, point)]));
    if ([...signs.values()].includes(Number.NaN)) {
      this.hasDoubt = true;
      return undefined;
    }
    // Solving an equation for one variable divides by the others, and nobody lists where they vanish.
    const isPole = (subject: Node): boolean =>
      signs.get(subject) === undefined && !valueAt(subject, point, this.math);
    const isSolving = point.size > 1 && this.sides.flat().every(({ kind }) => kind === "equation");
    if (isSolving && this.subjects.some(isPole)) return undefined;
    const [given, wanted] = this.formulas.map((formula) =>
      holds(formula, ({ subject }) => signs.get(subject)),
    );
    if (given !== wanted) {
      const near = [...point]
        .sort()
        .map(([name, value]): [string, number] => [name, toDouble(value as Ball)]);
      if (point.size === 0) return wrong("mark.inequivalent");
      return wrong(given ? "mark.holds" : "mark.fails", { at: describe(new Map(near)) });
    }
    this.wasTrue ||= Boolean(given);
    // A boundary that only one side has may cut off a corner that no slice meets.
    const [a, b] = this.sides.map((atoms) =>
      atoms.filter(({ subject }) => signs.get(subject) === 0),
    );
    const isSlanted = [...(a ?? []), ...(b ?? [])].some(
      ({ subject }) => namesIn(subject).length > 1,
    );
    this.hasDoubt ||= isSlanted && (a?.length === 0 || b?.length === 0);
    return undefined;
  }

  /** Undefined where it is not real, and NaN where too many digits have cancelled to tell. */
  private signAt(subject: Node, point: Point): number | undefined {
    const value = valueAt(subject, point, this.math);
    if (!value || value.outside) return undefined;
    const { ball } = value;
    if (!mayBeZero(ball)) return isReal(ball) ? signOf(ball) : undefined;
    const terms = subject.args.flatMap((arg) => valueAt(arg, point, this.math)?.ball ?? []);
    return isSharp(ball, [...terms, fromDouble(1)], SHARP_BITS) ? 0 : Number.NaN;
  }
}
