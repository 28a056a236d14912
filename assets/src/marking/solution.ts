// From the body of an exercise to its model solution.
//
// Giac works out the expressions in it, and never sees the statement around them: it would turn
// `x=1 or x=2` into `false`. An expression that needs nothing of Giac stays as its author wrote it.

import type { Exercise } from "../model/model.ts";
import type { Assumption, Solution } from "../model/solution.ts";
import { checksOf, RESERVED_CHECKS } from "./checks.ts";
import { asksForDigits, type Digits, MOST_DIGITS, rounded } from "./digits.ts";
import { exactly } from "./engine.ts";
import { isCore, lower } from "./lower.ts";
import { parse, parseIfPossible } from "./parse.ts";
import { print } from "./print.ts";
import { isDecimal, rationalOf } from "./rational.ts";
import { realFunction } from "./roots.ts";
import { Scope } from "./scope.ts";
import { longerSeries, seriesFrom } from "./series.ts";
import {
  argument,
  has,
  is,
  keyOf,
  leavesOf,
  mapLeaves,
  type Node,
  namesIn,
  node,
  parts,
  spellings,
  substitute,
  textOf,
  variable,
  withArgs,
} from "./tree.ts";
import { readUnit, writeUnit } from "./units.ts";
import { OPERATIONS } from "./vocabulary.ts";

/** Starts the list in which Giac reports on a solution, so that it is found among other results. */
const MARKER = '"castex"';
/** Their results are sets, although Giac prints some as lists. */
const SOLVERS = /^(c?solve|c?zeros|c?fsolve|resoudre\w*|eigenvals|eigenvalues)$/;

/** The statements that come first, with their last `;`, and then the solution itself. */
function split(code: string): [before: string, last: string] {
  const blanked = code.replace(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[\s\S]*?\*\//g, (found) =>
    (found.startsWith('"') ? "_" : " ").repeat(found.length),
  );
  const end = blanked.replace(/[\s:;]+$/, "").length;
  let [start, depth] = [0, 0];
  for (const { 0: sign, index } of blanked.slice(0, end).matchAll(/[;()[\]{}]/g)) {
    if (sign !== ";") depth += "([{".includes(sign) ? 1 : -1;
    else if (depth === 0) start = index + 1;
  }
  start += /^\s*/.exec(blanked.slice(start))?.[0].length ?? 0;
  return [code.slice(0, start), code.slice(start, Math.max(start, end))];
}

function parseCode(text: string): Node | undefined {
  return parseIfPossible(text.replace(/\/\/.*/g, ""));
}

/** What Giac is asked about. `±` is not Giac's, so the terms around one go singly. */
function piecesOf(leaf: Node): Node[] {
  return has(leaf, "pm") ? leaf.args.flatMap(piecesOf) : [leaf];
}

/** To Giac, `epsilon` is a small number. Unless the author has set it, it is meant as a letter. */
const EPSILON = "when(epsilon==1e-12,ε,epsilon)";

/** With `isExact`, a command gets fractions for decimals, so that it does not round its result. */
function forGiac(piece: Node, isExact: boolean): string {
  const exact = (part: Node): Node => (isDecimal(part) && exactly(part)) || withArgs(part, exact);
  const tree = isExact && has(piece, "call", ...OPERATIONS) ? exact(piece) : piece;
  return print(substitute(tree, new Map([["epsilon", variable(EPSILON)]])));
}

/** Stands in the report for a check that is an author's function. */
const OWN_CHECK = 2;
/** The unit of a quantity that ends a list, as in `[12.5_(m/s)]`. */
const UNIT = /_(\([^[\]]*\)|[^\s[\]()_,]+)(?=\]\])/g;

function startOf(exercise: Exercise): Node | undefined {
  return checksOf(exercise).includes("working") ? parseCode(exercise.start ?? "") : undefined;
}

/**
 * The code whose result `solutionFrom` reads. It gives a list: the marker, whether the check exists,
 * the value of each piece, which names are free, the variables, what is assumed of each, and for
 * `approx` and `units` the values as decimals. The pieces of a working's start come first.
 */
export function solutionCode(code: string, exercise: Exercise): string {
  const [before, last] = split(code);
  const { check } = exercise;
  const checks = checksOf(exercise);
  const [start, tree] = [startOf(exercise), parseCode(last)];
  const isRough = checks.includes("approx") || checks.includes("units");
  const isExact = checks.length > 0 && !isRough && !checks.includes("scientific");
  const asked = (part?: Node): string[] =>
    part
      ? leavesOf(part)
          .flatMap(piecesOf)
          .map((piece) => forGiac(piece, isExact))
      : [];
  const pieces = [
    ...asked(start),
    ...(tree ? [...asked(tree), ...asked(longerSeries(tree))] : [`${last}\n`]),
  ];
  const names = namesIn(...[start, tree].flatMap((part) => part ?? []));
  const areFree = names.map((name) =>
    name === "epsilon" ? "epsilon==1e-12" : `string(${name})=="${name}"`,
  );
  const mayBeOwn = !RESERVED_CHECKS.includes(check) && /^[\p{L}_][\p{L}\d_]*$/u.test(check);
  const isBuiltIn = checks.length > 0;
  const isDefined = mayBeOwn
    ? `when(sommet(${check})==sommet(l_->l_),${OWN_CHECK},${isBuiltIn})`
    : isBuiltIn;
  const letters = checks.includes("units") ? "[]" : `lname([l_,[${names}]])`;
  const decimals = isRough ? `,evalf(l_,${asksForDigits(exercise) ? MOST_DIGITS : 6})` : "";
  const report = `l_->[${MARKER},${isDefined},l_,[${areFree}],${letters},apply(about,${letters})${decimals}]`;
  return `${before}(${report})([${pieces.map((piece) => `[${piece}]`)}])`;
}

export function lacksCheck(result: string): boolean {
  return new RegExp(`\\[${MARKER},(false|0),`).test(result);
}

/** Giac's report as a tree, without what `parse` does not read. */
function reportIn(text: string, source: string): Node | undefined {
  const isLimit = /\blimite?\s*\(/.test(source);
  // An infinity without a sign, or a function that only stays bounded, is no limit.
  const noLimit = /\[(infinity|[^[\]]*bounded_function[^[\]]*)\]/g;
  return parseCode(
    text
      .replace(noLimit, (found) => (isLimit ? "[undef]" : found))
      .replace(/(assume|line)\[/g, "["),
  );
}

/** Undefined if the result is nothing that an answer could be compared with. */
export function solutionFrom(
  code: string,
  result: string,
  exercise: Exercise,
): Solution | undefined {
  const [, source] = split(code);
  const reported = result.slice(result.lastIndexOf(`[${MARKER},`));
  const isOwn = reported.startsWith(`[${MARKER},${OWN_CHECK},`);
  const checks = checksOf(exercise, { hasOwnCheck: isOwn });
  const hasUnit = checks.includes("units");
  const unit = hasUnit
    ? readUnit([...reported.normalize("NFKC").matchAll(UNIT)][0]?.[1] ?? "")
    : undefined;
  const report = reportIn(hasUnit ? reported.replace(UNIT, "") : reported, source);
  const [, , values, free, names, facts, decimals] = report?.args ?? [];
  if (!values || !free || !names || !facts || lacksCheck(result) || (hasUnit && !unit))
    return undefined;

  const [writtenStart, written] = [startOf(exercise), parseCode(source)];
  const bound = namesIn(...[writtenStart, written].flatMap((part) => part ?? [])).filter(
    (_, index) => !/^(true|1)$/.test(print(argument(free, index))),
  );
  const queue = values.args.map((value) =>
    value.args.length === 1 ? argument(value) : node("sequence", ...value.args),
  );
  const withValues = (tree: Node, isStart: boolean): Node =>
    mapLeaves(tree, function withValue(piece: Node): Node {
      if (has(piece, "pm")) return withArgs(piece, withValue);
      const value = queue.shift() as Node;
      if (
        piece.op === "call" &&
        SOLVERS.test(piece.text) &&
        is(value, "list", "sequence", "solutions")
      )
        return solutionsOf(piece, value.args);
      const needsGiac =
        has(piece, "call", "at", ...OPERATIONS) ||
        namesIn(piece).some((name) => bound.includes(name));
      return needsGiac || (!isStart && isArithmeticToDo(piece, checks)) ? value : piece;
    });
  const start = writtenStart && withValues(writtenStart, true);
  const value = written ? withValues(written, false) : (queue.shift() as Node | undefined);
  // For an equation that is not linear, `desolve` gives a list of families.
  const isListed =
    checks.includes("family") && source.startsWith("desolve") && value?.op === "list";
  const whole = isListed ? node("solutions", ...value.args) : value;
  const [tree, series] = (whole && seriesFrom(whole, queue[0])) ?? [whole];
  // Giac's own `undef` says only that it has failed, and a limit's sign may hang on a parameter.
  const isAbsent =
    written?.op === "undef" ||
    (tree?.op === "undef" && !/\bundef\b/.test(result) && namesIn(names).length < 2);
  if (!tree || !(isAbsent || isMarkable(tree)) || (start && !isMarkable(start))) return undefined;

  const assumed = names.args.flatMap((name, index): [string, Assumption][] => {
    const fact = argument(facts, index);
    return name.op === "name" && fact?.op === "list" ? [[name.text, assumptionOf(fact)]] : [];
  });
  const worked = OPERATIONS.filter(
    (op) => written && (has(written, op) || parts(written).some((part) => textOf(part) === op)),
  );
  const [decimal] = decimals && leavesOf(tree)[0] === tree ? leavesOf(decimals) : [];
  return {
    text: print(tree, "reader"),
    source,
    worked,
    assumptions: Object.fromEntries(assumed),
    rounded: decimal && roundedText(tree, decimal, exercise),
    series,
    unit: unit && writeUnit(unit),
    start: start && !isOwn ? print(start, "reader") : undefined,
    hasOwnCheck: (isOwn && checksOf(exercise).length > 0) || undefined,
  };
}

/** Whether Giac's value is the solution, although the author's own spelling could be shown. */
function isArithmeticToDo(piece: Node, checks: string[]): boolean {
  if (checks.includes("same-form") || parts(piece).some(isDecimal)) return false;
  if (checks.includes("simplified")) return !has(piece, "name", "inf", "undef");
  return rationalOf(piece) !== undefined && !has(piece, "^", "*");
}

/** Undefined if it would only repeat the solution. `decimal` is Giac's value of that. */
function roundedText(tree: Node, decimal: Node, digits: Digits): string | undefined {
  if (!asksForDigits(digits))
    return /^-?[\d.]+(e.*)?$/.test(print(tree)) ? undefined : print(decimal);
  const value = rounded(isCore(lower(tree)) ? lower(tree) : decimal, digits, new Scope());
  return value && print(value) !== print(tree) ? print(value) : undefined;
}

/** Where every number is a solution, Giac gives the unknown itself. */
function solutionsOf(solving: Node, values: Node[]): Node {
  const unknown = solving.args[1] ?? variable("x");
  const isAll =
    /solve|resoudre/.test(textOf(solving)) &&
    unknown.op === "name" &&
    values.map(keyOf).join() === keyOf(unknown);
  return isAll ? parse(`-inf<${unknown.text}<inf`) : node("solutions", ...values);
}

function isMarkable(tree: Node): boolean {
  const isEmpty = tree.op === "sequence" && tree.args.length === 0;
  return (
    !isEmpty &&
    !spellings("call", tree).includes("rootof") &&
    !has(tree, "string", "..", "at") &&
    !has(tree, "undef")
  );
}

/** `about` gives the type, the intervals, and the points that are left out of them. */
function assumptionOf({ args: [type, lines, points] }: Node): Assumption {
  const near = (tree: Node): number => realFunction(lower(tree), "", new Map())(0);
  const end = (tree: Node): number | null => (Number.isFinite(near(tree)) ? near(tree) : null);
  return {
    integer: type !== undefined && keyOf(type) === keyOf(variable("integer")),
    ranges: lines?.args.map((line) => [end(argument(line)), end(argument(line, 1))]) ?? [],
    excluded: points?.args.map(near).filter(Number.isFinite) ?? [],
  };
}
