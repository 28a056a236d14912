// Exact values of arithmetic. A decimal is the fraction that it spells.

import type { Node } from "./tree.ts";

/** In lowest terms, with a positive denominator. */
export type Rational = [numerator: bigint, denominator: bigint];

/** In bits. Larger values are left to floating point. */
const LARGEST = 8000;

export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The number of binary digits, give or take a few. */
export function bitLength(value: bigint): number {
  const near = Math.abs(Number(value));
  if (near === Number.POSITIVE_INFINITY) return abs(value).toString(16).length * 4;
  return near === 0 ? 0 : Math.ceil(Math.log2(near + 0.5));
}

/** In bits. */
export function sizeOf([above, below]: Rational): number {
  return Math.max(bitLength(above), bitLength(below));
}

function reduced(above: bigint, below: bigint): Rational | undefined {
  if (below === 0n || sizeOf([above, below]) > LARGEST) return undefined;
  let [a, b] = [abs(above), abs(below)];
  while (b !== 0n) [a, b] = [b, a % b];
  const divisor = below < 0n ? -a : a;
  return [above / divisor, below / divisor];
}

/** A number's digits, and the power of ten that multiplies them. */
export function decimalOf(text: string): [digits: bigint, power: number] {
  const [, whole = "", fraction = "", power = "0"] = /^(\d*)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  return [BigInt(whole + fraction), Number(power) - fraction.length];
}

function power([above, below]: Rational, [exponent, root]: Rational): Rational | undefined {
  const times = abs(exponent);
  if (root !== 1n || sizeOf([above, below]) * Number(times) > 4 * LARGEST) return undefined;
  if (above === 0n && exponent === 0n) return undefined;
  const [a, b] = [above ** times, below ** times];
  return exponent < 0n ? reduced(b, a) : reduced(a, b);
}

const OPERATIONS = new Map<string, (a: Rational, b: Rational) => Rational | undefined>([
  ["+", ([a, b], [c, d]) => reduced(a * d + c * b, b * d)],
  ["*", ([a, b], [c, d]) => reduced(a * c, b * d)],
  ["/", ([a, b], [c, d]) => reduced(a * d, b * c)],
  ["^", power],
]);

const known = new WeakMap<Node, Rational | undefined>();

/** Undefined unless the tree is arithmetic on numbers, with a value that is not too large. */
export function rationalOf(tree: Node): Rational | undefined {
  if (!known.has(tree)) known.set(tree, compute(tree));
  return known.get(tree);
}

function compute(tree: Node): Rational | undefined {
  const { op, args } = tree;
  if (op === "number") {
    const [digits, exponent] = decimalOf(tree.text);
    const scale = Math.abs(exponent) < LARGEST && power([10n, 1n], [BigInt(exponent), 1n]);
    return scale ? reduced(digits * scale[0], scale[1]) : undefined;
  }
  const operation = OPERATIONS.get(op);
  if (!operation && op !== "neg") return undefined;
  const [first, ...rest] = args.map(rationalOf);
  if (!operation) return first && [-first[0], first[1]];
  return rest.reduce((a, b) => a && b && operation(a, b), first);
}

export function isDecimal(tree: Node): boolean {
  return tree.op === "number" && /\D/.test(tree.text);
}

/** A double holds whole numbers of this many bits exactly, with room to spare. */
const SAFE_BITS = 50;

export function integerOf(tree: Node): number | undefined {
  const value = rationalOf(tree);
  return value?.[1] === 1n && bitLength(value[0]) < SAFE_BITS ? Number(value[0]) : undefined;
}

const LARGEST_DENOMINATOR = 1e5;
/** Above this, a double has no digits left after its point. */
const LARGEST_QUOTIENT = 1e15;
/** As a share of the value. */
const VERY_NEAR = 1e-12;

/** A fraction of small terms that is very near the value, if its continued fraction leads to one. */
export function fractionNear(value: number): Rational | undefined {
  let [above, below, lastAbove, lastBelow] = [1, 0, 0, 1];
  for (
    let rest = value;
    below < LARGEST_DENOMINATOR && Math.abs(rest) < LARGEST_QUOTIENT;
    rest = 1 / (rest - Math.floor(rest))
  ) {
    const whole = Math.floor(rest);
    [above, lastAbove] = [whole * above + lastAbove, above];
    [below, lastBelow] = [whole * below + lastBelow, below];
    if (Math.abs(above / below - value) <= VERY_NEAR * Math.max(1, Math.abs(value)))
      return [BigInt(above), BigInt(below)];
  }
  return undefined;
}
