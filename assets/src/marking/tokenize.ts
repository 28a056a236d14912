// Cuts text into tokens, whichever keyboard or word processor it came from.

import type { Context, Piece, Token } from "./token.ts";
import { has, namesIn } from "./tree.ts";
import { ambiguous, Refusal, unread, wrong } from "./verdict.ts";
import { CONSTANTS, FUNCTIONS, GIAC_ALIASES, GREEK, isFunction, LOGIC } from "./vocabulary.ts";
import { readWord } from "./words.ts";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿˣ";
const SPELLINGS: [RegExp, string][] = [
  [/[\u200b-\u200f\u2060-\u2064\ufeff\u00ad]/g, ""],
  [/[−–—‐‑]/g, "-"],
  [/[×·⋅∙•∗]/g, "*"],
  [/[÷⁄∕]/g, "/"],
  [/\*\*|ˆ/g, "^"],
  [/≤|⩽|=</g, "<="],
  [/≥|⩾/g, ">="],
  [/≠|<>/g, "!="],
  [/==/g, "="],
  [/\+\/-/g, "±"],
  [/∣/g, "|"],
  [/%([{}])/g, "$1"],
  [/[∅Ø]/g, "{}"],
  [/[’′]/g, "'"],
  [/∖/g, "\\"],
  [/∞/g, " inf "],
  [/∧|&&/g, " and "],
  [/∨/g, " or "],
  [/¬/g, " not "],
  [/⇒|⟹/g, " implies "],
];

export function respelt(text: string): string {
  const plain = text
    .replace(new RegExp(`[${RAISED}]+`, "g"), (raised) => `^(${raised})`)
    .replace(/º/g, "°")
    .replace(/[₀-₉]+/g, "_$&")
    .replace(/(\d\s*)?([¼-¾⅐-⅞])/g, (_, whole, part) => (whole ? `${whole} ${part}` : `(${part})`))
    .normalize("NFKC");
  return SPELLINGS.reduce((result, [from, to]) => result.replace(from, to), plain);
}

/** An answer is mathematics: one that assigns or loops is refused. */
const PROGRAM = /:=|=>|->|\b(while|for|if|return|repeat|tantque|pour|function|def|local|purge)\b/;
const NUMBER = /^(\d+(\.(?!\.)\d*)?|\.\d+)([eE][-+]?\d+(?![\d.]))?/;
const SIGN = /^(<=|>=|!=|\.\.|[-+*/^()[\]{}|,;=<>!±√∛])/;
/** As in `1 500`. After `^` or before `/`, the space may part two numbers. */
const GROUPED = /(?<![\d.^/_]|\d,)[1-9]\d{0,2}( \d{3})+(?![\d/])/g;
const LOGARITHM = /^log(?:_(\d+|\p{L})|(\d+)(?=\()|_(?=\())/u;

export function tokenize(source: string, context?: Context): Token[] {
  let rest = respelt(source);
  if (context && PROGRAM.test(rest.replace(/=>(?=\s*[-\d])/g, "")))
    throw new Refusal(wrong("mark.program"));
  if (context) rest = rest.replace(GROUPED, (digits) => digits.replace(/ /g, ""));
  if (context && !namesIn(context.solution).includes("x"))
    rest = rest.replace(/(?<=\d)\s*x\s*(?=10\s*\^)/gi, "*");
  // Where the comma is decimal, a point may multiply, as in `2,1.10^23`.
  if (context?.decimalComma) rest = rest.replace(/^(-?\d,\d+)\.(?=10\^)/, "$1*");
  if (context?.decimalComma) rest = withDecimalPoints(rest, context);
  if (!context) rest = rest.replace(/\|\|/g, " or ");
  const tokens: Token[] = [];
  for (;;) {
    const spaced = /^\s/.test(rest);
    rest = rest.trimStart();
    if (rest === "") return [...tokens, { kind: "end", text: "", spaced }];
    const [length, found] = next(rest, spaced, context);
    tokens.push(...found.map((token, index) => ({ ...token, spaced: spaced && index === 0 })));
    rest = rest.slice(length);
  }
}

/** The pieces at the start of `rest`, and how many characters they take. */
function next(rest: string, spaced: boolean, context?: Context): [length: number, found: Piece[]] {
  const digits = NUMBER.exec(rest)?.[0];
  if (digits) {
    const [, before, after] = /^(.*)e([-+].*)$/.exec(digits) ?? [];
    if (after && context && !context.wantsDecimal && has(context.solution, "e", "exp"))
      throw ambiguous(`${before}*10^(${after.replace("+", "")})`, `${before}*e${after}`);
    return [digits.length, [{ kind: "number", text: digits.toLowerCase() }]];
  }
  const [logarithm, index, attached] = (context && LOGARITHM.exec(rest)) || [];
  if (logarithm && !/^(2|10)$/.test(index ?? attached ?? "")) {
    const base = index ?? attached;
    const pieces = base ? next(base, false, context)[1] : [];
    return [
      logarithm.length,
      [{ kind: "function", text: "logb" }, { kind: "sign", text: "_" }, ...pieces],
    ];
  }
  const sign = SIGN.exec(rest)?.[0] ?? (context && /^[%°]/.exec(rest)?.[0]);
  if (sign) return [sign.length, [{ kind: "sign", text: sign }]];
  const string = !context && /^"([^"]|"")*"/.exec(rest)?.[0];
  if (string) return [string.length, [{ kind: "string", text: string }]];
  const word = /^\p{L}[\p{L}\d_]*/u.exec(rest)?.[0];
  if (!word) throw unread("read.character", { text: [...rest][0] ?? "" });
  if (context) return readWord(word, spaced, context);
  return [word.length, [giacWord(word, /^\s*\(/.test(rest.slice(word.length)))]];
}

function giacWord(word: string, called: boolean): Piece {
  const text = [...GREEK].find(([, letter]) => letter === word)?.[0] ?? word;
  const logic = LOGIC.en?.get(text) ?? (text === "non" ? "not" : LOGIC.fr?.get(text));
  if (logic) return { kind: "sign", text: logic };
  const constant = CONSTANTS.get(text);
  if (constant) return { kind: "constant", text: constant };
  const known = GIAC_ALIASES.get(text) ?? text;
  if (called && isFunction(known)) return { kind: "function", text: known };
  return { kind: called ? "call" : "name", text };
}

/** Turns decimal commas into points. The commas that stay separate entries. */
function withDecimalPoints(text: string, { solution }: Context): string {
  const isBetweenDigits = (at: number): boolean => /^\d,\d$/.test(text.slice(at - 1, at + 2));
  const commas = [...text.matchAll(/,/g)].map(({ index }) => index);
  const isSeparatedOtherwise = text.includes(";") || /,\s/.test(text);
  const commasSeparate =
    /\d\.\d|\d,\d+,\d/.test(text) ||
    commas.some((at) => !isBetweenDigits(at) && text[at + 1] !== " ");
  if (commasSeparate && !text.includes(";")) return text;
  const wantsSeveral = ["list", "sequence", "solutions"].includes(solution.op);

  return text.replace(/(\d+),(\d+)/g, (whole, before: string, after: string, at: number) => {
    const opening = openingBefore(text, at);
    const name = /[A-Za-z]*$/.exec(text.slice(0, Math.max(0, opening)))?.[0] ?? "";
    const arities = FUNCTIONS.get(GIAC_ALIASES.get(name) ?? name);
    if (isSeparatedOtherwise || before === "0") return `${before}.${after}`;
    if (arities && !arities.includes(1)) return whole;
    if (/[[{]/.test(text[opening] ?? "") || (wantsSeveral && !arities))
      throw ambiguous(`${before}.${after}`, `${before}; ${after}`);
    return `${before}.${after}`;
  });
}

/** Where the bracket that is open at a place stands, or -1. */
function openingBefore(text: string, at: number): number {
  let depth = 0;
  for (let index = at - 1; index >= 0; index--) {
    if (/[)\]}]/.test(text.charAt(index))) depth++;
    else if (/[([{]/.test(text.charAt(index)) && depth-- === 0) return index;
  }
  return -1;
}
