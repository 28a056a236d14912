// Reads what a student writes around the mathematics: a name before it, a phrase, an interval.
// What that means depends on the solution: `(1,2)` is a point in one exercise and an interval in another.

import type { Exercise } from "../model/model.ts";
import type { Solution } from "../model/solution.ts";
import { checksOf, RESERVED_CHECKS } from "./checks.ts";
import { isPeriodic } from "./family.ts";
import { readRealSet } from "./intervals.ts";
import { LONGEST_ANSWER, parse } from "./parse.ts";
import { readQuantity } from "./quantity.ts";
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
import { asPoints, asStatement, joinedEquations, solvedFor, unknownsOf } from "./unknowns.ts";
import { Refusal, unread, wrong } from "./verdict.ts";
import { CONSTANTS, hasDecimalComma, isFunction, PHRASES } from "./vocabulary.ts";

/** As in `S=`, `u_n=`, `f'(x)=`, `A^-1=`, `P(X=2)=`, `dy/dx=` and `x∈`. */
const LABEL =
  /^(d(?:\^\(?\d\)?)?\p{L}\/d\p{L}(?:\^\(?\d\)?)?|(\p{L}{1,3}(?:_[\p{L}\d]+|\d)?)'*(?:\^(?:-1|\(-1\)))?(?:\([^()]*\))?)\s*([=≈∈]|\sin\s)\s*/u;

/** As in `, k∈Z` and `where s, t in R`. */
const RANGE_OF_LETTERS =
  /(?:[,;(]|[,;]?\s(?:with|where|for|avec|où|mit|con)\s)\s*(?:\p{L}_?\d?\s*,\s*)*\p{L}_?\d?\s*(?:∈|\sin\s)\s*I?([ZR])\)?$/u;
/** As in `x=π/3 [2π]` and `x=π/3 mod 2π`. */
const MODULO = /(?:\[([^[\],;]+)\]|\smod\s([^\s,;]+))/g;

/** As in `where n is an integer`. */
const INTEGER_IN_WORDS =
  /\s(?:is )?(?:an? |any )?(?:integer|entier(?: relatif)?|ganzzahlig|entero)$/;
/** As in `span{(1,1)}`. */
const SPAN = /^(?:span|vect|lin|gen)\s*[({](.*)[)}]$/i;
/** As in `{x | x>2}` and `{x∈R : x>2}`. */
const SET_BUILDER = /^\{\s*(\p{L})\s*(?:∈\s*I?R\s*)?[|:](.*)\}$/u;

/** An answer cut after the name that may start it. */
interface Labelled {
  whole: string;
  name: string;
  rest: string;
  /** Whether `∈` follows the name, and not `=`. */
  isMember: boolean;
  /** Whether the name has no other meaning. If it has, the answer is an equation, as `x=2x` is. */
  isFree: boolean;
}

function labelled(whole: string, solution: Node): Labelled {
  const [label = "", , name = "", sign = ""] = LABEL.exec(whole) ?? [];
  const taken = [...namesIn(solution), ...spellings("call", solution)];
  const isProduct = /^\p{L}+$/u.test(name) && [...name].some((letter) => taken.includes(letter));
  const isFree = !(
    isProduct ||
    taken.includes(name) ||
    isFunction(name.replace(/[_\d]+$/, "")) ||
    CONSTANTS.has(name)
  );
  return {
    whole,
    name,
    rest: inSigns(whole.slice(label.length)),
    isMember: /∈|in/.test(sign),
    isFree,
  };
}

/** Fails with a `Refusal`. */
export function readAnswer(
  answer: string,
  exercise: Exercise,
  solved: Solution,
  lang: string,
): Node {
  if (answer.length > LONGEST_ANSWER) throw unread("read.long");
  const checks = checksOf(exercise, solved);
  const solution = parse(solved.start ?? solved.text);
  const decimalComma = hasDecimalComma(lang);
  const log = /\blog\s*\(/.test(solved.source + (exercise.start ?? ""));
  const hasFreeLetters = checks.includes("family");
  const wantsDecimal = ["approx", "units", "scientific"].some((check) => checks.includes(check));
  const read = (text: string): Node =>
    parse(text.replace(/≈/g, "="), {
      lang,
      decimalComma,
      solution,
      log,
      hasFreeLetters,
      wantsDecimal,
    });
  const names = namesIn(solution);
  // Only a space may part two values, as in `x=2 y=3`.
  const plain = withIndices(inSigns(answer), names).replace(
    /^(\p{L}\s*=\s*-?[\d./]+)\s+(?=\p{L}\s*=)/u,
    "$1; ",
  );
  const text = labelled(
    hasFreeLetters ? withoutRanges(plain, isPeriodic(solution, exercise.variable)) : plain,
    solution,
  );
  if (solved.unit) return readQuantity(text.rest, solved.unit, read);

  if (isStatement(solution) || (solution.op === "solutions" && solution.args.some(isStatement))) {
    const takesValues = checks.includes("solved") || checks.includes("working");
    return readCondition(
      text,
      solution,
      takesValues ? unknownsOf(solved, exercise.variable) : undefined,
      solvedFor(solved),
      read,
    );
  }
  const unknowns = solvedFor(solved);
  const { name, rest, isMember, whole } = text;
  const isAlone = text.isFree && !/[=<>]/.test(rest);
  // Among solutions, `x=3` is read as it stands, since its name may matter, and `S=[1,2]` is an interval.
  const isNamed =
    isAlone &&
    (solution.op === "solutions" || isMember
      ? rest.startsWith("{")
      : unknowns.length < 2 || !unknowns.includes(name));
  // `y=2x` is also the equation of a line, which is another kind of answer than `2x`.
  const isCurve =
    /^[xy]\s*=/.test(whole) && !isCollection(solution) && !/solve/.test(solved.source);
  if (isNamed && isCurve && checks.every((check) => RESERVED_CHECKS.includes(check)))
    throw unread("read.bare", { text: `${name}=` });
  const bare = isNamed ? rest : whole;
  const tree = read(checks.includes("span") ? bare.replace(SPAN, "$1") : bare);
  if (isNamed && hasFreeLetters && namesIn(tree).includes(name)) return read(whole);
  const isPair =
    tree.op === "sequence" && leavesOf(solution).length === 1 && solution.op !== "solutions";
  if (isPair && !decimalComma && /\d,\d/.test(answer)) throw unread("read.comma");
  return unknowns.length > 1 ? asPoints(tree, unknowns) : tree;
}

/** An answer to an equation or an inequality. Bare values are given to `sought`, if there are such unknowns. */
function readCondition(
  text: Labelled,
  solution: Node,
  sought: string[] | undefined,
  unknowns: string[],
  read: (text: string) => Node,
): Node {
  const { whole, name, rest, isMember, isFree } = text;
  const names = namesIn(solution);
  const unknown = sought?.[0] ?? unknowns[0] ?? (names.length === 1 ? (names[0] as string) : "x");
  const isRange = names.includes(unknown) && has(solution, "<", "<=", ">", ">=", "!=");
  const mayBeSet = name === unknown || (isFree && !isMember);
  const [, bound, condition] = SET_BUILDER.exec(rest) ?? [];
  if (condition && bound === unknown && mayBeSet) return read(condition);
  const set =
    (isRange || isMember || rest === "R") && mayBeSet
      ? readRealSet(rest, unknown, read)
      : undefined;
  if (set) return set;
  if (rest === "{}" && names.length > 0) return node("false");
  const tree = joinedEquations(
    read(sought && isFree && rest.startsWith("{") ? rest : whole),
    names,
  );
  return sought
    ? asStatement(sought.length > 1 && has(tree, "list") ? asPoints(tree, sought) : tree, sought)
    : tree;
}

/** Drops `k∈Z`, if that is the set through which the letters of this family do run. */
function withoutRanges(written: string, isWhole: boolean): string {
  const text = written.replace(INTEGER_IN_WORDS, "∈Z");
  const [range = "", set] = RANGE_OF_LETTERS.exec(text) ?? [];
  if (set && set !== (isWhole ? "Z" : "R"))
    throw new Refusal(wrong(isWhole ? "mark.largeFamily" : "mark.smallFamily"));
  const formulas = text.slice(0, text.length - range.length).replace(/[\s,;]+$/, "");
  return isWhole ? formulas.replace(MODULO, "+k*($1$2)") : formulas;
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
