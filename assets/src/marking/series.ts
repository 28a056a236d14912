// Series with a remainder, such as `x-x^3/6+o(x^3)`.

import type { Series } from "../model/solution.ts";
import type { Asking } from "./engine.ts";
import { compareExpressions } from "./expressions.ts";
import { parse } from "./parse.ts";
import { print } from "./print.ts";
import { integerOf, rationalOf } from "./rational.ts";
import type { Scope } from "./scope.ts";
import { argument, call, keyOf, type Node, namesIn, node, number, parts, textOf } from "./tree.ts";
import { RIGHT, type Verdict, wrong } from "./verdict.ts";

/** How many orders further Giac looks for the first term that the solution leaves out. */
const LOOK_AHEAD = 4;

/** The same call of `series` or `taylor` to a higher order, if that is what the tree is. */
export function longerSeries(tree: Node): Node | undefined {
  const order = tree.args[tree.args.length - 1];
  const hasOrder = tree.args.length === (tree.args[1]?.op === "=" ? 3 : 4);
  if (tree.op !== "call" || !/^(series|taylor)$/.test(tree.text) || !hasOrder) return undefined;
  if (!order || (order.op !== "name" && integerOf(order) === undefined)) return undefined;
  return call(tree.text, ...tree.args.slice(0, -1), node("+", order, number(LOOK_AHEAD)));
}

/** The power of `step` that a product is, or NaN. The step is `x`, `x-1` or `1/x`. */
function orderOf(tree: Node, step: Node): number {
  const { op, args } = tree;
  const of = (part: Node): number => orderOf(part, step);
  if (keyOf(tree) === keyOf(step)) return 1;
  if (step.op === "/" && keyOf(tree) === keyOf(step.args[1])) return -1;
  if (textOf(tree) === "order_size") return 0;
  if (!namesIn(tree).some((name) => namesIn(step).includes(name))) return 0;
  if (op === "*" || op === "neg") return args.map(of).reduce((a, b) => a + b);
  if (op === "/") return of(args[0]) - of(args[1]);
  if (op === "sqrt") return of(args[0]) / 2;
  const [above, below] = (op === "^" && rationalOf(args[1])) || [];
  return (of(args[0] ?? step) * Number(above)) / Number(below);
}

const addendsOf = (tree: Node): Node[] => (tree.op === "+" ? tree.args : [tree]);
const sumOf = (terms: Node[]): Node =>
  terms.length > 1 ? node("+", ...terms) : (terms[0] ?? number(0));

/** Giac ends a series with `x^4*order_size(x)`. That becomes `O(x^4)`. */
export function seriesFrom(value: Node, longer?: Node): [tree: Node, Series] | undefined {
  const terms = addendsOf(value).slice(0, -1);
  const rest = addendsOf(value)[terms.length] as Node;
  const size = parts(rest).find((part) => textOf(part) === "order_size");
  if (!size) return undefined;
  const step = argument(size);
  const order = orderOf(rest, step);
  if (!Number.isFinite(order)) return undefined;
  const following = longer && addendsOf(longer)[terms.length];
  const next = (following && orderOf(following, step)) || order;
  const remainder = call("O", order === 1 ? step : node("^", step, number(order)));
  return [sumOf([...terms, remainder]), { step: print(step), order, next }];
}

const isRemainder = (tree: Node): boolean => tree.op === "call" && /^[oO]$/.test(tree.text);

/** The terms must be the solution's. The remainder must be true, and say no less than the solution's. */
export function* compareSeries(
  answer: Node,
  solution: Node,
  series: Series,
  scope: Scope,
): Asking<Verdict> {
  const known = (tree: Node): Node => sumOf(addendsOf(tree).filter((term) => !isRemainder(term)));
  const verdict = yield* compareExpressions(known(answer), known(solution), scope);
  if (verdict.status !== "right") return verdict;
  const remainders = addendsOf(answer).filter(isRemainder);
  if (remainders.length === 0) return wrong("mark.noRemainder");
  const fits = (remainder: Node): boolean => {
    const order =
      remainder.args.length === 1 ? orderOf(argument(remainder), parse(series.step)) : Number.NaN;
    return textOf(remainder) === "o"
      ? order >= series.order - 1 && order < series.next
      : order >= series.order && order <= series.next;
  };
  return remainders.every(fits) ? RIGHT : wrong("mark.remainder");
}
