// Splits a reader's run of letters, such as `2pixsinx`, into names, constants and functions.

import type { Context, Piece } from "./token.ts";
import { has, namesIn, parts, spellings } from "./tree.ts";
import { ambiguous, unread } from "./verdict.ts";
import {
  CONSTANTS,
  GIAC_ALIASES,
  GREEK,
  isFunction,
  LOGIC,
  primaryOf,
  READER_ALIASES,
} from "./vocabulary.ts";

/** The likeliest reading has the lowest sum of these. */
const COST = { expected: 1, unknownLetter: 2, shortWord: 2.5 };

/** No known word is longer, in characters. */
const LONGEST_WORD = 20;

type Meaning = Piece & { cost: number };
type Reading = Meaning & { written: string };

/** Gives how much of `word` was read, since digits may start a number, and what was found there. */
export function readWord(word: string, spaced: boolean, context: Context): [number, Piece[]] {
  const { solution, lang } = context;
  const [names, calls] = [namesIn(solution), spellings("call", solution)];
  const inSolution = (text: string): Piece | undefined => {
    const same = (name: string): boolean => name.replace("_", "") === text.replace("_", "");
    const [name, call] = [names.find(same), calls.find(same)];
    // A series is shown with `O`, and may be given with `o`.
    if (text === "o" && calls.includes("O")) return { kind: "call", text };
    return call ? { kind: "call", text: call } : name ? { kind: "name", text: name } : undefined;
  };
  const whole = inSolution(word);
  if (whole) return [word.length, [whole]];

  const letters = /^\p{L}+/u.exec(word)?.[0] ?? word;
  const local = spaced || letters.length > 2 ? LOGIC[primaryOf(lang)]?.get(letters) : undefined;
  const logic = LOGIC.en?.get(letters.toLowerCase()) ?? local;
  if (logic) {
    const truth = CONSTANTS.get(logic);
    return [
      letters.length,
      [truth ? { kind: "constant", text: truth } : { kind: "sign", text: logic }],
    ];
  }

  if (context.hasFreeLetters && /^a(sin|cos)/i.test(letters) && !has(solution, "asin", "acos"))
    return [1, [{ kind: "name", text: letters.charAt(0) }]];
  const pieces = split(letters, inSolution);
  const unknownLetters = pieces.filter(({ cost }) => cost === COST.unknownLetter).length;
  if (letters.length > 2 && (unknownLetters > 2 || (unknownLetters > 1 && letters.length > 3)))
    throw unread("read.word", { text: letters });
  const suffix = /^(\d+|_\d+|_\p{L}+)/u.exec(word.slice(letters.length))?.[0] ?? "";
  const last = pieces[pieces.length - 1] as Reading;
  const joined = suffix ? (inSolution(last.text + suffix) ?? withSuffix(last, suffix)) : undefined;
  if (joined) Object.assign(last, joined, { written: "" });
  for (const { written, text } of pieces) {
    if (/^log$/i.test(written) && !context.log) throw ambiguous("ln", "log10");
    if (
      /^a(sin|cos|tan)/.test(written) &&
      inSolution("a") &&
      !parts(solution).some(({ op }) => op === text)
    )
      throw ambiguous(`arc${text.slice(1)}`, `a*${text.slice(1)}`);
  }
  return [letters.length + (joined ? suffix.length : 0), pieces];
}

function withSuffix({ kind, text, written }: Reading, suffix: string): Piece | undefined {
  const logarithm = written.toLowerCase() + suffix.replace("_", "");
  if (isFunction(logarithm)) return { kind: "function", text: logarithm };
  if (kind !== "name") return undefined;
  // Constants of integration are often numbered.
  if (suffix.startsWith("_") || /^[cCK]$/.test(text)) return { kind, text: text + suffix };
  throw ambiguous(`${text}^${suffix}`, `${suffix}*${text}`);
}

/** The cheapest way to cut the letters into words. `best[n]` is that for the first n of them. */
function split(letters: string, inSolution: (text: string) => Piece | undefined): Reading[] {
  const best: { pieces: Reading[]; cost: number }[] = [{ pieces: [], cost: 0 }];
  const characters = [...letters];
  for (let end = 1; end <= characters.length; end++) {
    for (let start = Math.max(0, end - LONGEST_WORD); start < end; start++) {
      const [before, written] = [best[start], characters.slice(start, end).join("")];
      const piece = before && meaning(written, end - start, inSolution);
      if (!piece || before.cost + piece.cost >= (best[end]?.cost ?? Number.POSITIVE_INFINITY))
        continue;
      best[end] = {
        pieces: [...before.pieces, { ...piece, written }],
        cost: before.cost + piece.cost,
      };
    }
  }
  return best[characters.length]?.pieces ?? [];
}

function meaning(
  written: string,
  length: number,
  inSolution: (text: string) => Piece | undefined,
): Meaning | undefined {
  const text = (length === 1 && [...GREEK].find(([, sign]) => sign === written)?.[0]) || written;
  const expected = inSolution(text);
  if (expected) return { ...expected, cost: COST.expected };
  const constant = CONSTANTS.get(text);
  if (constant) return { kind: "constant", text: constant, cost: COST.expected };
  const cost = length === 2 && !/^ln$/i.test(text) ? COST.shortWord : COST.expected;
  if (length === 1) return { kind: "name", text, cost: COST.unknownLetter };
  for (const spelling of [text, text.toLowerCase()]) {
    const known = GIAC_ALIASES.get(spelling) ?? READER_ALIASES.get(spelling) ?? spelling;
    if (isFunction(known)) return { kind: "function", text: known, cost };
  }
  return GREEK.has(text) ? { kind: "name", text, cost } : undefined;
}
