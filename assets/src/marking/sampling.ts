// Compares two lowered expressions by their values at many points.
//
// One difference settles it. Agreement is weaker evidence, so it counts only at random points, and
// only if no term stayed too small to matter at all of them. That must hold in each piece between
// corners such as those of `abs`.

import { type Arithmetic, isReal, mayBeZero } from "./ball.ts";
import { isSharp, valueAt } from "./evaluate.ts";
import { describe, Points, type Sample } from "./points.ts";
import { rationalOf } from "./rational.ts";
import { MOST_BITS, type Scope } from "./scope.ts";
import { has, type Node, parts } from "./tree.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

export interface Comparison {
  answer: Node;
  solution: Node;
  /** The same before they were lowered. */
  written: Node[];
  scope: Scope;
  /** Points at which this is not real are left out. */
  within?: Node;
}

/** Random points are tried until this many agree, and with fewer than the least there is no verdict. */
const ENOUGH_AGREEMENTS = 12;
const FEWEST_AGREEMENTS = 3;
const MOST_TRIES = 80;

export function compareBySampling(comparison: Comparison): Verdict {
  const { answer, solution, scope } = comparison;
  const trees = [answer, solution];
  let verdict = new Trial(comparison, scope.arithmetic(trees), false).run();
  if (verdict.status === "undecided")
    verdict = new Trial(comparison, scope.arithmetic(trees, MOST_BITS), false).run();
  if (verdict.status !== "wrong" || !trees.flatMap(parts).some(isOddRoot)) return verdict;
  // Schools take the real cube root of a negative number, and Giac the principal one.
  const other = new Trial(comparison, scope.arithmetic(trees), true).run();
  return other.status === "right" ? other : verdict;
}

function isOddRoot(part: Node): boolean {
  const below = part.op === "^" ? (rationalOf(part.args[1])?.[1] ?? 1n) : 1n;
  return below > 1n && below % 2n === 1n;
}

/** What the random points of some range of values have shown. */
class Evidence {
  /** Whether any had values, or would have with more digits. */
  isMet = false;
  /** The parts that have been too small to matter at every agreement so far. */
  private unseen?: Set<Node>;

  agree(hidden: Node[]): void {
    this.unseen = new Set(hidden.filter((part) => this.unseen?.has(part) ?? true));
  }

  get isDoubtful(): boolean {
    return this.isMet && this.unseen?.size !== 0;
  }
}

class Trial {
  private readonly points: Points;
  private readonly isAllReal: boolean;
  private agreements = 0;
  /** The agreements at which neither side left the real numbers. */
  private inside = 0;
  private readonly overall = new Evidence();
  private hasDoubtfulPiece = false;
  /** A difference between two values that are both off the real numbers, where branches are convention. */
  private excused?: Verdict;

  constructor(
    private readonly comparison: Comparison,
    private readonly math: Arithmetic,
    private readonly principal: boolean,
  ) {
    const { answer, solution, written, scope, within } = comparison;
    this.points = new Points([answer, solution, ...(within ? [within] : [])], written, scope);
    this.isAllReal = !within && !written.some((tree) => has(tree, "i", "arg"));
  }

  run(): Verdict {
    const isConstant = this.points.names.length === 0;
    for (const difference of isConstant ? [this.compare(new Map(), [this.overall])] : this.plan())
      if (difference) return difference;
    if (this.excused && this.inside < FEWEST_AGREEMENTS) return this.excused;
    const isDoubtful = this.overall.isDoubtful || this.hasDoubtfulPiece;
    return this.agreements >= (isConstant ? 1 : FEWEST_AGREEMENTS) && !isDoubtful
      ? RIGHT
      : UNDECIDED;
  }

  private *plan(): Generator<Verdict | undefined> {
    for (const point of this.points.round()) yield this.compare(point, []);
    for (const point of this.points.regions()) yield this.compare(point, [this.overall]);
    for (const piece of this.points.pieces()) yield* this.cover(piece);
    // With more variables, there are more combinations of signs to meet.
    const least = ENOUGH_AGREEMENTS * Math.min(3, this.points.names.length);
    for (let turn = 0; turn < MOST_TRIES; turn++) {
      if (turn >= least && this.inside >= ENOUGH_AGREEMENTS && !this.overall.isDoubtful) return;
      yield this.compare(this.points.random(turn), [this.overall]);
    }
  }

  /** Far out, a huge term can drown one that differs only there. More digits may show it. */
  private *cover(piece: Sample[]): Generator<Verdict | undefined> {
    const own = new Evidence();
    for (const point of piece) yield this.compare(point, [own, this.overall]);
    for (const point of piece) {
      if (!own.isDoubtful || this.math.bits >= MOST_BITS) break;
      const finest = this.comparison.scope.arithmetic([], MOST_BITS);
      yield this.compare(point, [own, this.overall], finest);
    }
    this.hasDoubtfulPiece ||= own.isDoubtful;
  }

  /** Agreement goes into each of `records`. With none, only a difference counts. */
  private compare(point: Sample, records: Evidence[], math = this.math): Verdict | undefined {
    const { answer, solution, within } = this.comparison;
    const meet = (): void => {
      for (const record of records) record.isMet = true;
    };
    const at = (tree: Node) => valueAt(tree, point, math, this.principal, meet);
    const frame = within && at(within);
    if (within && !(frame && isReal(frame.ball))) return undefined;
    const a = at(answer);
    const b = a && at(solution);
    if (!a || !b) return undefined;
    const difference = math.subtract(a.ball, b.ball);
    if (mayBeZero(difference)) {
      // Two logarithms of negative numbers may cancel, but the answer has no value there.
      if (
        a.hasNegativeLogarithm &&
        !b.outside &&
        isReal(b.ball) &&
        this.isAllReal &&
        point.size > 0
      )
        return wrong("mark.unreal", { at: describe(point) });
      meet();
      if (records.length === 0 || !isSharp(difference, [a.ball, b.ball], math.bits / 2))
        return undefined;
      this.agreements++;
      if (!a.outside || !b.outside || isReal(a.ball)) this.inside++;
      for (const record of records) record.agree([...a.hidden, ...b.hidden]);
      return undefined;
    }
    if (point.size === 0) return wrong("mark.unequal");
    const [lost, other] = [a, b].map(({ ball, outside }) => outside && !isReal(ball));
    const verdict = wrong(lost && !other ? "mark.unreal" : "mark.differs", { at: describe(point) });
    if (!lost || !other) return verdict;
    this.excused ??= verdict;
    return undefined;
  }
}
