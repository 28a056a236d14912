// Chooses the values at which expressions are compared.

import { randomStream } from "../base/random.ts";
import { rationalOf } from "./rational.ts";
import { RootFinder } from "./roots.ts";
import type { Scope } from "./scope.ts";
import { keyOf, type Node, namesIn, parts } from "./tree.ts";

/** A value for each variable. */
export type Sample = Map<string, number>;

interface Line {
  name: string;
  base: Sample;
  finder: RootFinder;
}

/** The values that make the clearest counter-examples, the clearest first. */
const ROUND = [2, 1, 3, -1, -2, 0, 0.5, 4, -3, 10];
/** How far random values reach, turn by turn. */
const SPREADS = [1, 2, 3, 0.5, 3, 8, 1.5, 30];
/** Names that stand for whole numbers when they are exponents. */
const COUNTERS = ["k", "m", "n"];

/** The most draws for one value that the author's assumptions allow. */
const MOST_DRAWS = 200;
/** Whole numbers reach this much further, or there would be too few of them. */
const WHOLE_REACH = 12;

export class Points {
  readonly names: string[];
  private readonly draw: () => number;
  private readonly whole = new Set<string>();
  private readonly counting = new Set<string>();
  private readonly hasPowers: boolean;
  private drawn?: Line[];

  /** `written` picks the random numbers, so that no answer can be made to fit fixed ones. */
  constructor(
    private readonly trees: Node[],
    written: Node[],
    private readonly scope: Scope,
  ) {
    this.names = namesIn(...trees);
    this.draw = randomStream(written.map(keyOf).sort().join());
    const all = trees.flatMap(parts);
    const powers = all.flatMap((part) => (part.op === "^" ? [part.args] : []));
    this.hasPowers = powers.some(([, exponent]) => namesIn(exponent).length > 0);
    for (const [base, exponent] of powers) {
      const alternates = (rationalOf(base)?.[0] ?? 0n) < 0n;
      for (const name of namesIn(exponent)) {
        if (alternates || (COUNTERS.includes(name) && namesIn(base).length > 0))
          this.whole.add(name);
      }
    }
    for (const name of namesIn(...all.filter(({ op }) => op === "factorial")))
      this.counting.add(name);
  }

  isWhole(name: string): boolean {
    return (
      this.whole.has(name) || this.counting.has(name) || Boolean(this.scope.assumed(name)?.integer)
    );
  }

  allows(name: string, value: number): boolean {
    return this.scope.allows(name, value) && (!this.isWhole(name) || Number.isInteger(value));
  }

  /** Small round values. They make the best counter-examples, but agreement at them proves little. */
  round(): Sample[] {
    const at = (pick: (index: number) => number): Sample =>
      new Map(this.names.map((name, index) => [name, pick(index)]));
    const samples = ROUND.map((_, start) =>
      at((index) => ROUND[(start + index) % ROUND.length] ?? 0),
    );
    // Laws of powers fail at a negative base only for special exponents.
    const count = this.hasPowers ? 3 ** Math.min(4, this.names.length) : 0;
    for (let code = 0; code < count; code++)
      samples.push(at((index) => [2, -1, 0.5][Math.floor(code / 3 ** (index % 4)) % 3] ?? 0));
    return samples.filter((sample) =>
      [...sample].every(([name, value]) => this.allows(name, value)),
    );
  }

  /** The first few are positive, which is where most formulas live. */
  random(turn: number): Sample {
    return new Map(this.names.map((name) => [name, this.value(name, turn)]));
  }

  value(name: string, turn: number): number {
    const ends = this.scope.bounds(name);
    for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
      const spread = SPREADS[(turn + attempt) % SPREADS.length] ?? 1;
      const origin = ends[Math.floor(this.draw() * ends.length)] ?? 0;
      const reach = ends.length > 1 && attempt > 8 ? Math.max(...ends) - Math.min(...ends) : spread;
      const isPositive = attempt === 0 && (turn % 4 === 0 || this.counting.has(name));
      const offset = this.draw() * (isPositive || this.draw() < 0.5 ? 1 : -1);
      const value = this.isWhole(name)
        ? Math.round(origin + offset * (reach + WHOLE_REACH))
        : origin + offset * reach;
      if (this.allows(name, value)) return value;
    }
    return Number.NaN;
  }

  /** Points in every stretch between corners, poles and the ends of domains, however far out. */
  *regions(): Generator<Sample> {
    for (const { name, base, finder } of this.lines) {
      const breaks = this.trees.flatMap((tree) => finder.breaks(tree)).map(({ at }) => at);
      const ends = [...new Set([...breaks, ...this.scope.bounds(name)])].sort((a, b) => a - b);
      yield* this.between(ends, name, base).flat();
    }
  }

  /** The points of each piece between corners. What holds in one piece says nothing of the next. */
  *pieces(): Generator<Sample[]> {
    for (const { name, base, finder } of this.lines) {
      const corners = this.trees.flatMap((tree) => finder.corners(tree)).map(({ at }) => at);
      // The search may find one corner twice, a rounding apart.
      const isNew = (at: number, index: number): boolean =>
        index === 0 || at - (corners[index - 1] as number) > 1e-9 * (1 + Math.abs(at));
      yield* this.between(corners.sort((a, b) => a - b).filter(isNew), name, base);
    }
  }

  /** Along each, one variable moves and the others keep random values. */
  private get lines(): Line[] {
    this.drawn ??= this.names.flatMap((name) =>
      (this.names.length > 1 ? [0, 1] : [0]).map((turn) => {
        const base = this.random(turn);
        return { name, base, finder: new RootFinder(name, base, this.scope) };
      }),
    );
    return this.drawn;
  }

  private between(ends: number[], name: string, base: Sample): Sample[][] {
    return ends.flatMap((end, index) => {
      const reach = Math.abs(end) + 2;
      const others = [...(index === 0 ? [end - reach] : []), ends[index + 1] ?? end + reach];
      return others.map((other) =>
        Array.from({ length: ends.length > 8 ? 1 : 3 }, () => end + (other - end) * this.draw())
          .map((value) => (this.isWhole(name) ? Math.round(value) : value))
          .filter((value) => this.allows(name, value))
          .map((value) => new Map(base).set(name, value)),
      );
    });
  }
}

/** As in `x = 2, y = -1`. */
export function describe(sample: Sample): string {
  const written = (value: number): string => String(Number(value.toPrecision(6))).replace("-", "−");
  const real = [...sample].filter(([name]) => !name.endsWith("'"));
  const values = real.map(([name, value]) => {
    const imaginary = sample.get(`${name}'`);
    return `${name} = ${written(value)}${imaginary ? `${imaginary < 0 ? "" : "+"}${written(imaginary)}i` : ""}`;
  });
  return values.join(", ");
}
