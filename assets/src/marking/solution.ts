// From the body of an exercise to its model solution.
//
// Giac works out the expressions in it, and never sees the statement around them: it would turn
// `x=1 or x=2` into `false`. An expression that needs nothing of Giac stays as its author wrote it.

import type { Assumption, Solution } from "../model/solution.ts";
import { CHECKS } from "./checks.ts";
import { exactly } from "./engine.ts";
import { lower } from "./lower.ts";
import { parse, parseIfPossible } from "./parse.ts";
import { print } from "./print.ts";
import { isDecimal, rationalOf } from "./rational.ts";
import { realFunction } from "./roots.ts";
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

/**
 * The code whose result `solutionFrom` reads. It gives a list: the marker, whether the check exists,
 * the value of each piece, which names are free, the variables, what is assumed of each, and for
 * `approx` the values as decimals.
 */
export function solutionCode(code: string, check: string): string {
  const [before, last] = split(code);
  const tree = parseCode(last);
  const isExact = CHECKS.includes(check) && check !== "approx";
  const longer = tree && longerSeries(tree);
  const pieces = tree
    ? [...leavesOf(tree).flatMap(piecesOf), ...(longer ? [longer] : [])].map((piece) =>
        forGiac(piece, isExact),
      )
    : [`${last}\n`];
  const names = tree
    ? namesIn(tree).map((name) =>
        name === "epsilon" ? "epsilon==1e-12" : `string(${name})=="${name}"`,
      )
    : [];
  const isDefined =
    CHECKS.includes(check) ||
    (/^[\p{L}_][\p{L}\d_]*$/u.test(check) && `sommet(${check})==sommet(l_->l_)`);
  const letters = `lname([l_,[${tree ? namesIn(tree) : ""}]])`;
  const report = `l_->[${MARKER},${isDefined},l_,[${names}],${letters},apply(about,${letters})${check === "approx" ? ",evalf(l_,6)" : ""}]`;
  return `${before}(${report})([${pieces.map((piece) => `[${piece}]`)}])`;
}

export function lacksCheck(result: string): boolean {
  return new RegExp(`\\[${MARKER},(false|0),`).test(result);
}

/** Undefined if the result is nothing that an answer could be compared with. */
export function solutionFrom(code: string, result: string): Solution | undefined {
  const [, source] = split(code);
  const written = parseCode(source);
  const isLimit = /\blimite?\s*\(/.test(source);
  // An infinity without a sign, or a function that only stays bounded, is no limit.
  const noLimit = /\[(infinity|[^[\]]*bounded_function[^[\]]*)\]/g;
  const report = parseCode(
    result
      .slice(result.lastIndexOf(`[${MARKER},`))
      .replace(noLimit, (found) => (isLimit ? "[undef]" : found))
      .replace(/assume\[/g, "[")
      .replace(/line\[/g, "["),
  );
  const [, , values, free, names, facts, decimals] = report?.args ?? [];
  if (!values || !free || !names || !facts || lacksCheck(result)) return undefined;

  const bound = written
    ? namesIn(written).filter((_, index) => !/^(true|1)$/.test(print(argument(free, index))))
    : [];
  const queue = values.args.map((value) =>
    value.args.length === 1 ? argument(value) : node("sequence", ...value.args),
  );
  const withValue = (piece: Node): Node => {
    if (has(piece, "pm")) return withArgs(piece, withValue);
    const value = queue.shift() as Node;
    if (
      piece.op === "call" &&
      SOLVERS.test(piece.text) &&
      is(value, "list", "sequence", "solutions")
    )
      return solutionsOf(piece, value.args);
    const isExactNumber = rationalOf(piece) && !parts(piece).some(isDecimal);
    const needsGiac =
      has(piece, "call", "at", ...OPERATIONS) ||
      namesIn(piece).some((name) => bound.includes(name));
    return needsGiac || (isExactNumber && !has(piece, "^", "*")) ? value : piece;
  };
  const whole = written ? mapLeaves(written, withValue) : queue.shift();
  const [tree, series] = (whole && seriesFrom(whole, queue[0])) ?? [whole];
  // Giac's own `undef` says only that it has failed.
  const isAbsent = written?.op === "undef" || (tree?.op === "undef" && !/\bundef\b/.test(result));
  if (!tree || !(isAbsent || isMarkable(tree))) return undefined;

  const assumed = names.args.flatMap((name, index): [string, Assumption][] => {
    const fact = argument(facts, index);
    return name.op === "name" && fact?.op === "list" ? [[name.text, assumptionOf(fact)]] : [];
  });
  const worked = OPERATIONS.filter(
    (op) => written && (has(written, op) || parts(written).some((part) => textOf(part) === op)),
  );
  const text = print(tree, "reader");
  const [decimal] = decimals && leavesOf(tree)[0] === tree ? leavesOf(decimals) : [];
  const rounded = decimal && !/^-?[\d.]+(e.*)?$/.test(text) ? print(decimal) : undefined;
  return { text, source, worked, assumptions: Object.fromEntries(assumed), rounded, series };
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
