// The model solution as it is shown, and as `castex check` marks it.

import type { Exercise } from "../model/model.ts";
import type { Solution } from "../model/solution.ts";
import { checksOf } from "./checks.ts";
import { inPowersOfTen } from "./digits.ts";
import { parse } from "./parse.ts";
import { withUnit } from "./quantity.ts";
import { decimalOf } from "./rational.ts";
import { mapLeaves, type Node, namesIn, node, number, termsOf, textOf, variable } from "./tree.ts";

/** The solution, and its rounded value if that is to follow it. */
export function shownSolution(exercise: Exercise, solved: Solution): [exact: Node, rounded?: Node] {
  const checks = checksOf(exercise, solved);
  const measured = (tree: Node): Node => (solved.unit ? withUnit(tree, solved.unit) : tree);
  const tree = parse(solved.text);
  const rounded = solved.rounded ? parse(solved.rounded) : undefined;
  if (checks.includes("antiderivative")) return [withConstant(tree, exercise)];
  if (checks.includes("scientific"))
    return [measured(mapLeaves(rounded ?? tree, inScientificForm))];
  return [measured(tree), rounded && measured(rounded)];
}

function inScientificForm(tree: Node): Node {
  if (tree.op === "neg") return node("neg", inScientificForm(tree.args[0]));
  if (tree.op !== "number") return tree;
  const [whole, power] = decimalOf(tree.text);
  const digits = /\D/.test(tree.text) ? String(whole) : String(whole).replace(/0+$/, "");
  return whole === 0n
    ? tree
    : number(inPowersOfTen(digits, power + String(whole).length - digits.length));
}

/** An antiderivative is shown with a constant, which its author need not write. */
function withConstant(tree: Node, exercise: Exercise): Node {
  const name = textOf(variableOf(exercise, tree));
  const names = namesIn(tree);
  const isConstant = (term: Node): boolean => term.op === "name" && term.text !== name;
  if (termsOf(tree).some(isConstant)) return tree;
  const constant = variable(["C", "K", "c", "k"].find((each) => !names.includes(each)) ?? "C_0");
  return node("+", ...(tree.op === "+" ? tree.args : [tree]), constant);
}

/** Unless the author names it: `x`, or the only variable that does not look like a constant. */
export function variableOf({ variable: written }: Exercise, solution: Node): Node {
  if (written) return parse(written);
  const names = namesIn(solution);
  const likely = ["x", "t", ...names.filter((name) => !/^[cCkK]/.test(name)).reverse(), ...names];
  return variable(likely.find((name) => names.includes(name)) ?? "x");
}
