// Reads what a student writes around the mathematics: a name before it, a phrase, an interval.
// What that means depends on the solution: `(1,2)` is a point in one exercise and an interval in another.

import type { Solution } from "../model/solution.ts";
import { readRealSet } from "./intervals.ts";
import { LONGEST_ANSWER, parse } from "./parse.ts";
import { respelt } from "./tokenize.ts";
import {
  has,
  isCollection,
  isStatement,
  leavesOf,
  type Node,
  namesIn,
  node,
  spellings,
} from "./tree.ts";
import { asPoints, joinedEquations, solvedFor } from "./unknowns.ts";
import { unread } from "./verdict.ts";
import { CONSTANTS, hasDecimalComma, isFunction, PHRASES } from "./vocabulary.ts";

/** As in `S=`, `u_n=`, `f'(x)=`, `A^-1=`, `P(X=2)=`, `dy/dx=` and `x∈`. */
const LABEL =
  /^(d(?:\^\(?\d\)?)?\p{L}\/d\p{L}(?:\^\(?\d\)?)?|(\p{L}{1,3}(?:_[\p{L}\d]+|\d)?)'*(?:\^(?:-1|\(-1\)))?(?:\([^()]*\))?)\s*([=≈∈]|\sin\s)\s*/u;

/** Fails with a `Refusal`. */
export function readAnswer(answer: string, solved: Solution, lang: string): Node {
  if (answer.length > LONGEST_ANSWER) throw unread("read.long");
  const solution = parse(solved.text);
  const decimalComma = hasDecimalComma(lang);
  const log = /\blog\s*\(/.test(solved.source);
  const read = (text: string): Node => parse(text, { lang, decimalComma, solution, log });
  const names = namesIn(solution);
  const text = withIndices(inSigns(answer), names);
  const [label = "", , name = "", sign = ""] = LABEL.exec(text) ?? [];
  const rest = inSigns(text.slice(label.length));
  const isMember = /∈|in/.test(sign);
  // A name that has a meaning already makes an equation, as in `x=2x`.
  const isTaken =
    [...names, ...spellings("call", solution)].includes(name) ||
    isFunction(name) ||
    CONSTANTS.has(name) ||
    [...name].some((letter) => name.length > 1 && !/[_\d]/.test(name) && names.includes(letter));

  const isCondition =
    isStatement(solution) || (solution.op === "solutions" && solution.args.some(isStatement));
  if (isCondition) {
    const unknown = [...solvedFor(solved), names.length === 1 ? names[0] : "x"][0] as string;
    const isRange = names.includes(unknown) && has(solution, "<", "<=", ">", ">=", "!=");
    const mayBeSet = isMember ? name === unknown : !isTaken || name === unknown;
    const set = (isRange || isMember) && mayBeSet ? readRealSet(rest, unknown, read) : undefined;
    return (
      set ??
      (rest === "{}" && names.length > 0 ? node("false") : joinedEquations(read(text), names))
    );
  }

  const unknowns = solvedFor(solved);
  const isAlone = !/[=<>]/.test(rest) && !isTaken;
  // Among solutions, `x=3` is read as it stands, since its name may matter.
  const isNamed =
    isAlone &&
    (solution.op === "solutions" ? /^[[{]/.test(rest) : !isMember && !unknowns.includes(name));
  // `y=2x` is also the equation of a line, which is another kind of answer than `2x`.
  const isCurve =
    /^[xy]\s*=\s*$/.test(label) && !isCollection(solution) && !/solve/.test(solved.source);
  if (isNamed && isCurve) throw unread("read.bare", { text: `${name}=` });
  const tree = read(
    (isNamed || (isAlone && isMember && rest.startsWith("{")) ? rest : text).replace(/≈/g, "="),
  );
  const isPair =
    tree.op === "sequence" && leavesOf(solution).length === 1 && solution.op !== "solutions";
  if (isPair && !decimalComma && /\d,\d/.test(answer)) throw unread("read.comma");
  return unknowns.length > 1 ? asPoints(tree, unknowns) : tree;
}

function inSigns(text: string): string {
  const plain = respelt(text).trim();
  const words = plain.toLowerCase().replace(/\s+/g, " ").replace(/\.$/, "");
  return respelt(PHRASES.find(([phrase]) => phrase.test(words))?.[1] ?? plain.replace(/^≈/, ""));
}

/** Alone, `x2` may be a square. After `x1=`, it is the second solution. */
function withIndices(text: string, names: string[]): string {
  const [, letter] = /^(\p{L})1\s*=/u.exec(text) ?? [];
  if (!letter || names.includes(`${letter}1`)) return text;
  return text.replace(new RegExp(`(?<!\\p{L})${letter}(\\d)(?=\\s*=)`, "gu"), `${letter}_$1`);
}
