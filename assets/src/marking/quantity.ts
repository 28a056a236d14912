// A number with a unit. In a tree, it is a product whose last factor is a name such as `_km*h^-1`.

import { approximately, readTolerance } from "./approx.ts";
import { asksForDigits, type Digits, hasDigits } from "./digits.ts";
import type { Asking } from "./engine.ts";
import { compareExpressions } from "./expressions.ts";
import { parseIfPossible } from "./parse.ts";
import { print } from "./print.ts";
import { quotientOf } from "./quotient.ts";
import type { Scope } from "./scope.ts";
import {
  has,
  isCollection,
  isStatement,
  type Node,
  node,
  number,
  product,
  textOf,
  variable,
} from "./tree.ts";
import { type Habits, measureOf, readUnit, type Unit, writeUnit } from "./units.ts";
import { Refusal, unread, type Verdict, wrong } from "./verdict.ts";

export function withUnit(value: Node, unit: string): Node {
  return node("*", value, variable(`_${unit}`));
}

/** The number, and its unit if it has one. */
export function splitQuantity(tree: Node): [value: Node, unit?: Unit] {
  const [value = tree, last = tree] = tree.args;
  return tree.op === "*" && textOf(last).startsWith("_")
    ? [value, readUnit(textOf(last).slice(1))]
    : [tree];
}

const HABITS: Habits[] = [{}, { splits: true }, { dividesByAll: true }];

function isAlike(a: Unit, b: Unit): boolean {
  return String(measureOf(a).dimension) === String(measureOf(b).dimension);
}

/** `wanted` is the solution's unit, and `read` reads a number. */
export function readQuantity(text: string, wanted: string, read: (text: string) => Node): Node {
  for (const { index } of text.matchAll(/(?<!\p{L})\p{L}|[°(/]|(?<=π)\p{L}/gu)) {
    const units = HABITS.flatMap((habits) => [readUnit(text.slice(index), habits) ?? []]).filter(
      ({ length }) => length > 0,
    );
    const unit = units.find((each) => isAlike(each, readUnit(wanted) as Unit)) ?? units[0];
    const value = unit && numberIn(text.slice(0, index).replace(/\*\s*$/, ""), read);
    if (unit && value) return withUnit(value, writeUnit(unit));
  }
  const value = numberIn(text, read) ?? withUnitsGathered(text);
  if (value) return value;
  throw unread("read.quantity");
}

/** For units among the numbers, as in `15 kN/(pi*mm^2)`. */
function withUnitsGathered(text: string): Node | undefined {
  const tree = parseIfPossible(text.replace(/^-/, ""));
  if (
    !tree ||
    has(tree, "neg", "pm", "call", "string", "at", "..") ||
    isCollection(tree) ||
    isStatement(tree)
  )
    return undefined;
  const { above, below } = quotientOf(tree);
  const ratio = (isUnit: boolean): Node => {
    const [upper, lower] = [above, below].map((side) =>
      product(side.filter((factor) => has(factor, "name") === isUnit)),
    );
    return textOf(lower as Node) === "1"
      ? (upper as Node)
      : node("/", upper as Node, lower as Node);
  };
  const unit = readUnit(print(ratio(true)));
  return (
    unit &&
    withUnit(text.startsWith("-") ? node("neg", ratio(false)) : ratio(false), writeUnit(unit))
  );
}

function numberIn(text: string, read: (text: string) => Node): Node | undefined {
  try {
    const tree = read(text);
    return has(tree, "name") || isCollection(tree) || isStatement(tree) ? undefined : tree;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** With `keepsUnit` or `decimals`, the answer must be in the solution's unit. */
export function* compareQuantities(
  answer: Node,
  solution: Node,
  options: Digits & { tolerance?: string },
  keepsUnit: boolean,
  scope: Scope,
): Asking<Verdict> {
  const [[given, unit], [value, wanted = []]] = [splitQuantity(answer), splitQuantity(solution)];
  if (!unit) return wrong("mark.noUnit");
  const common = readTolerance(options.tolerance ?? "")?.unit ?? wanted;
  if (!isAlike(unit, wanted) || !isAlike(common, wanted)) return wrong("mark.dimension");
  const converted = (amount: Node, from: Unit, to: Unit): Node =>
    node("/", node("*", amount, measureOf(from).size), measureOf(to).size);
  const isSameUnit =
    (yield* compareExpressions(converted(number(1), unit, wanted), number(1), scope)).status ===
    "right";
  if (!isSameUnit && (keepsUnit || options.decimals !== undefined))
    return wrong("mark.unit", { text: writeUnit(wanted).replace(/\*/g, "·") });

  // Figures are counted as the student wrote them, so for those it is the solution that is converted.
  if (asksForDigits(options) && (!options.tolerance || !hasDigits(given, options)))
    return yield* approximately(options, scope).expressions(given, converted(value, wanted, unit));
  const judge = approximately({ tolerance: options.tolerance }, scope);
  return yield* judge.expressions(converted(given, unit, common), converted(value, wanted, common));
}
