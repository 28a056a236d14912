// The numbers of sliders: reading what authors and readers type, and writing them for Giac.

import type { Slider } from "../model/model.ts";

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z]+|\S/gi;
/** It bounds the depth of the recursion. */
const MOST_TOKENS = 100;
/** The significant digits of a double that arithmetic leaves intact. */
const DIGITS = 14;
const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["Pi", Math.PI],
  ["π", Math.PI],
  ["e", Math.E],
]);

/** The value of arithmetic such as `-.5`, `1/2`, `2*pi` or `sqrt(2)`, if it has a finite one. */
export function readNumber(text: string): number | undefined {
  const plain = text
    .replace(/[−–—‐‑]/g, "-")
    .replace(/[×·⋅]/g, "*")
    .replace(/÷/g, "/");
  const tokens: string[] = plain.match(TOKEN) ?? [];
  if (tokens.length > MOST_TOKENS) return undefined;
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;

  function sum(): number {
    let value = product();
    for (;;) {
      if (take("+")) value += product();
      else if (take("-")) value -= product();
      else return value;
    }
  }
  function product(): number {
    let value = power();
    for (;;) {
      if (take("*") || CONSTANTS.has(tokens[0] ?? "")) value *= power();
      else if (take("/")) value /= power();
      else return value;
    }
  }
  function power(): number {
    if (take("-")) return -power();
    if (take("+")) return power();
    const base = atom();
    return take("^") ? base ** power() : base;
  }
  function atom(): number {
    if (take("sqrt")) return Math.sqrt(atom());
    if (take("(")) {
      const value = sum();
      return take(")") ? value : Number.NaN;
    }
    const token = tokens.shift() ?? "?";
    return CONSTANTS.get(token) ?? Number(token);
  }

  const value = sum();
  return tokens.length === 0 && Number.isFinite(value) ? value : undefined;
}

/** A whole number has no point or exponent, so that it stays exact in Giac. */
export function writeNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(DIGITS));
  const [digits = "", exponent] = String(rounded).split("e+");
  if (exponent === undefined) return digits;
  const [whole = "", fraction = ""] = digits.split(".");
  return whole + fraction.padEnd(Number(exponent), "0");
}

/** The value within the slider's range, without the noise that adding steps leaves near zero. */
export function withinRange({ min, max }: Slider, value: number): number {
  const digits = DIGITS - 1 - Math.floor(Math.log10(Math.max(Math.abs(min), Math.abs(max))));
  const rounded = Number(value.toFixed(Math.min(100, Math.max(0, digits))));
  return Math.min(max, Math.max(min, rounded)) + 0;
}
