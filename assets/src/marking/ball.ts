// Ball arithmetic: complex floating point of any precision, in which each number carries a bound on
// its error. So when two values are found to differ, they certainly do.

import { abs, bitLength, type Rational } from "./rational.ts";

/** Stands for some number within `err` of `re + i·im`, all times `2^exp`. */
export interface Ball {
  re: bigint;
  im: bigint;
  err: bigint;
  exp: number;
}

/** There is no value: a pole, for one. */
export class NoValue extends Error {}
/** There may be a value, but these digits cannot hold it. */
export class OutOfReach extends NoValue {}

/** A ball whose error is this many bits below 1 is sharp enough to be taken for a whole number. */
export const SHARP_BITS = 40;
/** Bits that an operation keeps beyond the precision, and that an argument of a series must have. */
const GUARD_BITS = 8;
/** A longer shift to the right gives the same: nothing is left of any number here. */
const LONGEST_SHIFT = 100_000;
const LARGEST_FLOOR_BITS = 10_000;
/** Exponents must stay exact in a double. That also bounds the bits of the argument of `exp`. */
const LARGEST_EXPONENT = 1e15;
const LARGEST_EXP_BITS = 48;

export const ZERO: Ball = { re: 0n, im: 0n, err: 0n, exp: 0 };
export const ONE: Ball = { ...ZERO, re: 1n };

export const mayBeZero = ({ re, im, err }: Ball): boolean => abs(re) <= err && abs(im) <= err;
export const isReal = ({ im, err }: Ball): boolean => abs(im) <= err;
export const negated = (z: Ball): Ball => ({ ...z, re: -z.re, im: -z.im });
export const timesI = (z: Ball): Ball => ({ ...z, re: -z.im, im: z.re });
export const scaled = (z: Ball, power: number): Ball => ({ ...z, exp: z.exp + power });
export const centre = (z: Ball): Ball => ({ ...z, err: 0n });

/** The sign of the real part, or 0 if that may be zero. */
export function signOf({ re, err }: Ball): number {
  return abs(re) <= err ? 0 : re > 0n ? 1 : -1;
}

/** Roughly the base 2 logarithm of the largest value in the ball. */
export function magnitude({ re, im, err, exp }: Ball): number {
  const length = bitLength(abs(re) + abs(im) + err);
  return length === 0 ? Number.NEGATIVE_INFINITY : length + exp;
}

export function errorMagnitude(z: Ball): number {
  return magnitude({ ...z, re: 0n, im: 0n });
}

/** The same number with another exponent. */
function shifted(z: Ball, exp: number): Ball {
  if (exp <= z.exp) {
    const by = BigInt(z.exp - exp);
    return { re: z.re << by, im: z.im << by, err: z.err << by, exp };
  }
  const by = BigInt(Math.min(exp - z.exp, LONGEST_SHIFT));
  return { re: z.re >> by, im: z.im >> by, err: (z.err >> by) + 3n, exp };
}

export function fromDouble(value: number): Ball {
  if (!Number.isFinite(value)) throw new NoValue();
  let [whole, exp] = [value, 0];
  for (; !Number.isInteger(whole); exp -= 16) whole *= 65_536;
  return { ...ZERO, re: BigInt(whole), exp };
}

/** The real part. */
export function toDouble(z: Ball): number {
  const { re, exp } = shifted(z, z.exp + Math.max(0, bitLength(z.re) - 64));
  return re === 0n ? 0 : Number(re) * 2 ** exp;
}

/** Rounds down. A ball that holds a whole number counts as that number. */
export function floorOf(z: Ball): { whole: bigint; exact: boolean } {
  if (!isReal(z) || errorMagnitude(z) > -SHARP_BITS || magnitude(z) > LARGEST_FLOOR_BITS)
    throw new NoValue();
  if (mayBeZero(z)) return { whole: 0n, exact: true };
  if (magnitude(z) < -4) return { whole: z.re > 0n ? 0n : -1n, exact: false };
  const { re, err, exp } = shifted(z, Math.min(0, z.exp));
  const whole = (re + err) >> BigInt(-exp);
  return { whole, exact: whole << BigInt(-exp) >= re - err };
}

export class Arithmetic {
  private cachedPi?: Ball;

  /** `spend` hears the cost of each operation, and may throw. */
  constructor(
    readonly bits: number,
    private readonly spend: (cost: number) => void,
  ) {}

  private rounded(z: Ball): Ball {
    this.spend(1 + (this.bits / 1000) ** 2);
    if (Math.abs(z.exp) > LARGEST_EXPONENT) throw new OutOfReach();
    const excess = magnitude(z) - z.exp - this.bits;
    return excess > 0 ? shifted(z, z.exp + excess) : z;
  }

  integer(re: bigint): Ball {
    return this.rounded({ ...ZERO, re });
  }

  rational([above, below]: Rational): Ball {
    return below === 1n
      ? this.integer(above)
      : this.divide(this.integer(above), this.integer(below));
  }

  add(a: Ball, b: Ball): Ball {
    const first = magnitude(a);
    const second = magnitude(b);
    if (!Number.isFinite(first + second)) return first > second ? a : b;
    const exp = Math.max(Math.min(a.exp, b.exp), Math.max(first, second) - this.bits - GUARD_BITS);
    const x = shifted(a, exp);
    const y = shifted(b, exp);
    return this.rounded({ re: x.re + y.re, im: x.im + y.im, err: x.err + y.err, exp });
  }

  subtract(a: Ball, b: Ball): Ball {
    return this.add(a, negated(b));
  }

  multiply(a: Ball, b: Ball): Ball {
    return this.rounded({
      re: a.re * b.re - a.im * b.im,
      im: a.re * b.im + a.im * b.re,
      err: (abs(a.re) + abs(a.im) + a.err) * b.err + (abs(b.re) + abs(b.im)) * a.err,
      exp: a.exp + b.exp,
    });
  }

  divide(a: Ball, { re, im, err, exp }: Ball): Ball {
    const norm = re * re + im * im;
    if (norm <= 4n * err * err) throw err === 0n ? new NoValue() : new OutOfReach();
    const by = this.bits + bitLength(abs(re) + abs(im));
    const over = (part: bigint): bigint => (part << BigInt(by)) / norm;
    return this.multiply(a, {
      re: over(re),
      im: over(-im),
      err: over(2n * err) + 3n,
      exp: -exp - by,
    });
  }

  power(base: Ball, exponent: bigint): Ball {
    if (exponent <= 0n)
      return this.divide(exponent < 0n ? ONE : base, this.power(base, -exponent || 1n));
    let result = base;
    for (const bit of exponent.toString(2).slice(1)) {
      result = this.multiply(result, result);
      if (bit === "1") result = this.multiply(result, base);
    }
    return result;
  }

  /** The series of a small fraction of `z`, squared again and again. */
  exp(z: Ball): Ball {
    const size = magnitude(z);
    if (!Number.isFinite(size)) return ONE;
    if (size > LARGEST_EXP_BITS || errorMagnitude(z) > -GUARD_BITS) throw new OutOfReach();
    const halvings = Math.max(0, size + 10);
    const [small, point] = [shifted(scaled(z, -halvings), -this.bits), BigInt(this.bits)];
    let [re, im] = [1n << point, 0n];
    const sum = { re, im, err: 2n * small.err + 4n, exp: -this.bits };
    for (let n = 1n; re !== 0n || im !== 0n; n++) {
      [re, im] = [
        ((re * small.re - im * small.im) >> point) / n,
        ((re * small.im + im * small.re) >> point) / n,
      ];
      sum.re += re;
      sum.im += im;
      sum.err += 4n;
      this.spend(0.3 + (this.bits / 1000) ** 2);
    }
    return this.power(sum, 1n << BigInt(halvings));
  }

  /** The principal value: a guess in doubles, and a short series for what that leaves. */
  ln(z: Ball): Ball {
    const size = magnitude(z);
    if (mayBeZero(z)) throw z.err === 0n ? new NoValue() : new OutOfReach();
    const x = toDouble(scaled(z, -size));
    const y = isReal(z) ? 0 : toDouble(scaled({ ...z, re: z.im }, -size));
    const guess = this.add(
      fromDouble(Math.log(Math.hypot(x, y)) + size * Math.LN2),
      timesI(fromDouble(Math.atan2(y, x))),
    );
    const rest = this.subtract(ONE, this.multiply(z, this.exp(negated(guess))));
    if (magnitude(rest) > -GUARD_BITS) throw new OutOfReach();
    let [sum, term] = [guess, rest];
    for (let n = 1n; magnitude(term) > -this.bits; n++) {
      sum = this.subtract(sum, this.divide(term, { ...ZERO, re: n }));
      term = this.multiply(term, rest);
    }
    return this.add(sum, { ...ZERO, err: 2n, exp: -this.bits });
  }

  get pi(): Ball {
    this.cachedPi ??= { ...timesI(negated(this.ln(negated(ONE)))), im: 0n };
    return this.cachedPi;
  }
}
