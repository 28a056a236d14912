// Decimal places and significant figures: counts those that are written, and rounds to them.

import { floorOf, isReal, mayBeZero, signOf, toDouble } from "./ball.ts";
import { valueAt } from "./evaluate.ts";
import { integerOf } from "./rational.ts";
import type { Scope } from "./scope.ts";
import { type Node, node, number, textOf } from "./tree.ts";

/** At most one of them is set. */
export interface Digits {
  decimals?: number;
  sigfigs?: number;
}

/** Giac's own numbers have no more. */
export const MOST_DIGITS = 12;

export function asksForDigits({ decimals, sigfigs }: Digits): boolean {
  return (decimals ?? sigfigs) !== undefined;
}

/** A number as it is written, without its sign: `1.20`, `1.20e3` or `1.20*10^3`. */
export function readNumeral(tree: Node): { mantissa: string; isScaled: boolean } | undefined {
  const unsigned = (part: Node): Node =>
    part.op === "neg" || part.op === "pm" ? part.args[0] : part;
  const whole = unsigned(tree);
  const [first = whole, scale, ...more] =
    whole.op === "*" ? whole.args.map((arg, index) => (index ? arg : unsigned(arg))) : [];
  const [mantissa = "", exponent] = textOf(first).split("e");
  const isTens = (part: Node): boolean =>
    textOf(part) === "10" ||
    (part.op === "^" &&
      textOf(part.args[0]) === "10" &&
      unsigned(part.args[1]).op === "number" &&
      integerOf(part.args[1]) !== undefined);
  if (first.op !== "number" || more.length > 0 || (scale && (exponent || !isTens(scale))))
    return undefined;
  return { mantissa, isScaled: Boolean(scale ?? exponent) };
}

/** The zeros that end a whole number may be significant or not. */
export function hasDigits(tree: Node, { decimals, sigfigs = 0 }: Digits): boolean {
  const numeral = readNumeral(tree);
  if (!numeral) return false;
  const [whole = "", fraction] = numeral.mantissa.split(".");
  if (decimals !== undefined) return !numeral.isScaled && (fraction ?? "").length === decimals;
  const figures = (whole + (fraction ?? "")).replace(/^0+/, "");
  const fewest = fraction === undefined ? figures.replace(/0+$/, "") : figures;
  return figures === "" || (fewest.length <= sigfigs && sigfigs <= figures.length);
}

/** Halves go away from zero. The tree must be lowered. Undefined if it is no real number of a usual size. */
export function rounded(
  tree: Node,
  { decimals, sigfigs = 1 }: Digits,
  scope: Scope,
): Node | undefined {
  const ballOf = (part: Node) => valueAt(part, new Map(), scope.arithmetic([part]))?.ball;
  const value = ballOf(tree);
  if (!value || !isReal(value)) return undefined;
  const order = mayBeZero(value) ? 0 : Math.floor(Math.log10(Math.abs(toDouble(value))));
  if (!Number.isFinite(order)) return undefined;
  let places = decimals ?? sigfigs - 1 - order;
  const shifted = node("*", node("abs", tree), node("^", number(10), number(places)));
  const raised = ballOf(node("+", shifted, number("0.5")));
  if (!raised) return undefined;
  let digits = String(floorOf(raised).whole);
  // 9.99 may have become 10.0, with a figure too many.
  if (decimals === undefined && digits.length > sigfigs)
    [digits, places] = [digits.slice(0, -1), places - 1];
  const sign = signOf(value) < 0 && digits !== "0" ? "-" : "";
  if (places < 0 || (decimals === undefined && places > MOST_DIGITS))
    return number(sign + inPowersOfTen(digits, -places));
  const padded = digits.padStart(places + 1, "0");
  return number(
    sign + (places > 0 ? `${padded.slice(0, -places)}.${padded.slice(-places)}` : padded),
  );
}

/** `digits` times ten to the `power`, with one digit before the point. */
export function inPowersOfTen(digits: string, power: number): string {
  return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${power + digits.length - 1}`;
}
