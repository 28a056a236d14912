// The scope of marking one answer: the author's assumptions, and a budget of work.

import type { Assumption } from "../model/solution.ts";
import { Arithmetic } from "./ball.ts";
import { rationalOf, sizeOf } from "./rational.ts";
import { type Node, parts } from "./tree.ts";
import { Refusal, UNDECIDED } from "./verdict.ts";

/** In operations on numbers, and not in seconds, so that every machine gives the same verdict. */
const BUDGET = 600_000;
/** The precision of ball arithmetic. */
const USUAL_BITS = 256;
export const MOST_BITS = 3000;

export class Scope {
  private spent = 0;
  private readonly assumptions: Map<string, Assumption>;

  constructor(assumptions: Record<string, Assumption> = {}) {
    this.assumptions = new Map(Object.entries(assumptions));
  }

  spend(cost: number): void {
    this.spent += cost;
    if (this.spent > BUDGET) throw new Refusal(UNDECIDED);
  }

  assumed(name: string): Assumption | undefined {
    return this.assumptions.get(name);
  }

  /** The finite ends of the ranges in which a variable lies. */
  bounds(name: string): number[] {
    return (this.assumed(name)?.ranges.flat() ?? []).filter((end) => end !== null);
  }

  allows(name: string, value: number): boolean {
    const { integer = false, ranges = [], excluded = [] as number[] } = this.assumed(name) ?? {};
    const inside = ranges.some(([from, to]) => value >= (from ?? value) && value <= (to ?? value));
    const fits = inside || ranges.length === 0;
    return fits && (!integer || Number.isInteger(value)) && !excluded.includes(value);
  }

  /** With enough digits that no number in the trees can pass for one that it only approximates. */
  arithmetic(trees: Node[], least = USUAL_BITS): Arithmetic {
    const sizes = trees.flatMap(parts).map((part) => sizeOf(rationalOf(part) ?? [0n, 0n]));
    const longest = sizes.reduce((a, b) => Math.max(a, b), 0);
    return new Arithmetic(Math.min(MOST_BITS, least + 3 * longest), (cost) => this.spend(cost));
  }
}
