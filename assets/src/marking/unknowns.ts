// The unknowns of an exercise, and the many ways to give their values.

import type { Solution } from "../model/solution.ts";
import { anyOf } from "./intervals.ts";
import { parse, parseIfPossible } from "./parse.ts";
import {
  is,
  isStatement,
  membersOf,
  type Node,
  namesIn,
  node,
  parts,
  RELATIONS,
  textOf,
  variable,
  withArgs,
} from "./tree.ts";

/** The names that the solution's own `solve` or `linsolve` is for, in its order. */
export function solvedFor({ source }: Solution): string[] {
  const tree = parseIfPossible(source);
  const unknowns = tree && /^(c?solve|linsolve|resoudre\w*)$/.test(textOf(tree)) && tree.args[1];
  const names = unknowns ? membersOf(unknowns, "list") : [];
  return names.every(({ op }) => op === "name") ? names.map(textOf) : [];
}

/** The name in `x=3`. Empty for anything else. */
export function nameGiven(tree: Node): string {
  return tree.op === "=" && tree.args[0].op === "name" ? tree.args[0].text : "";
}

/** In `x=2, y=4 or x=-1, y=1`, the commas bind more tightly than the `or`. */
function regrouped(answer: Node): Node {
  if (answer.op !== "sequence" || !answer.args.some(({ op }) => op === "or")) return answer;
  const groups: Node[][] = [[]];
  for (const [first, ...others] of answer.args.map((entry) => membersOf(entry, "or"))) {
    groups[groups.length - 1]?.push(first as Node);
    groups.push(...others.map((other) => [other]));
  }
  return anyOf(groups.map((group) => node("and", ...group)));
}

/** `x=3, y=1` and `(x,y)=(3,1)` as the point `[3,1]`, and several such with `or` as a set of points. */
export function asPoints(answer: Node, unknowns: string[]): Node {
  const pointOf = (tree: Node): Node | undefined => {
    const equations = membersOf(tree, "and", "sequence", "list", "set").flatMap((part) =>
      part.op === "=" &&
      part.args.every(({ op }) => op === "list") &&
      part.args[0].args.length === part.args[1].args.length
        ? part.args[0].args.map((name, index) => node("=", name, part.args[1].args[index] as Node))
        : [part],
    );
    const values = unknowns.flatMap(
      (name) => equations.find((each) => nameGiven(each) === name)?.args[1] ?? [],
    );
    const isWhole = values.length === unknowns.length && equations.length === unknowns.length;
    return isWhole ? node("list", ...values) : undefined;
  };
  const points = membersOf(regrouped(answer), "or", "sequence", "set").map(
    (each) => pointOf(each) ?? each,
  );
  const areSeveral = points.length > 1 && points.every(({ op }) => op === "list");
  return pointOf(answer) ?? (areSeveral ? node("set", ...points) : answer);
}

/** A comma between equations is `or` if they give one name, and `and` if each gives its own. */
export function joinedEquations(answer: Node, names: string[]): Node {
  const equations = membersOf(answer, "sequence", "and");
  const given = equations.map(nameGiven);
  // As in `x^2=4, x>0`.
  const [first, ...conditions] = equations;
  const isRestricted =
    first?.op === "=" &&
    nameGiven(first) === "" &&
    conditions.every((each) => is(each, "<", "<=", ">", ">=", "!="));
  if (isRestricted && conditions.length > 0) return node("and", ...equations);
  if (equations.length < 2 || given.includes("")) return answer;
  // They may be numbered, as in `x_1=2, x_2=3`.
  const stems = given.map((name) => (names.includes(name) ? name : name.replace(/_?\d+$/, "")));
  const areDistinct = new Set(given).size === given.length;
  if (new Set(stems).size === 1 && (areDistinct || answer.op === "sequence")) {
    const renamed = (part: Node): Node =>
      part.op === "name" && given.includes(part.text)
        ? { ...part, text: stems[0] as string }
        : part;
    return anyOf(equations.map((equation) => withArgs(equation, renamed)));
  }
  return areDistinct ? node("and", ...equations) : answer;
}

/** What is to be found: the author's `variable`, the unknowns of `solve`, or what the solution isolates. */
export function unknownsOf(solved: Solution, written?: string): string[] {
  if (written) return namesIn(parse(written));
  const isolated = parts(parse(solved.text)).flatMap((part) => {
    const sides = is(part, ...RELATIONS)
      ? part.args.filter(({ op }) => op === "name").map(textOf)
      : [];
    return part.op !== "=" && sides.includes("x") ? ["x"] : sides.slice(0, 1);
  });
  const started =
    solved.start && isStatement(parse(solved.start)) ? namesIn(parse(solved.start)) : [];
  const lists = [
    solvedFor(solved),
    [...new Set(isolated)],
    started.includes("x") ? ["x"] : started,
  ];
  return lists.find((names) => names.length > 0) ?? [];
}

/** Values as a statement: `{1,2}` becomes `x=1 or x=2`, and `(3,1)` becomes `x=3 and y=1`. */
export function asStatement(tree: Node, unknowns: string[]): Node {
  const isPoint =
    unknowns.length > 1 &&
    is(tree, "list", "sequence") &&
    !tree.args.some(({ op }) => op === "list");
  if (isStatement(tree) && parts(tree).some((part) => is(part, ...RELATIONS, "true", "false")))
    return tree;
  const entries = isPoint
    ? [tree]
    : is(tree, "list", "set", "sequence", "solutions")
      ? tree.args
      : membersOf(tree, "or", "and");
  if (isPoint && tree.args.every(isStatement)) return node("and", ...tree.args);
  if (entries.every(isStatement)) return anyOf(entries);
  const points = entries.map((entry) => (unknowns.length > 1 ? entry.args : [entry]));
  const isKnown =
    !namesIn(tree).some((name) => unknowns.includes(name)) &&
    !parts(tree).some((part) => is(part, ...RELATIONS));
  if (!isKnown || points.some(({ length }) => length !== unknowns.length)) return tree;
  const equations = (values: Node[]): Node[] =>
    values.map((value, index) => node("=", variable(unknowns[index] as string), value));
  return anyOf(
    points.map(equations).map((all) => (all.length > 1 ? node("and", ...all) : (all[0] as Node))),
  );
}
