// Whether an answer covers the same set as the solution, as the free letters of each vary.
//
// A family of numbers has whole letters: see `periodic.ts`. One of functions or of points has real
// letters. Where those enter linearly it is an affine space, and ranks decide.

import { type Asking, mapAsking } from "./engine.ts";
import { compareExpressions } from "./expressions.ts";
import { bothSigns } from "./logic.ts";
import { comparePeriodic } from "./periodic.ts";
import type { Scope } from "./scope.ts";
import { ranksOf, type Vector } from "./spaces.ts";
import {
  has,
  isCollection,
  isStatement,
  leavesOf,
  membersOf,
  minus,
  type Node,
  namesIn,
  node,
  number,
  parts,
  substitute,
  variable,
} from "./tree.ts";
import { asPoints, nameGiven } from "./unknowns.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

/** As `desolve` names its constants. */
const isNumbered = (name: string): boolean => /^c_\d+$/.test(name);

/** The formulas of a family, and the names that they are given for. */
function formulasOf(tree: Node): { formulas: Node[]; names: string[] } {
  const cases = membersOf(tree, "or", "set", "solutions", "sequence");
  const values = cases.map((each) => (nameGiven(each) ? (each.args[1] as Node) : each));
  return {
    formulas: values.flatMap((value) => bothSigns(value) ?? [value]),
    names: cases.map(nameGiven).filter(Boolean),
  };
}

/** What the members of the family are functions of. `written` is the author's `variable`. */
function variablesOf(formulas: Node[], written?: string): string[] {
  const names = namesIn(...formulas);
  if (formulas.some(isCollection)) return written ? [written] : [];
  const usual = [written, "x", "t"].find((name) => name && names.includes(name));
  if (usual) return [usual];
  return names.some(isNumbered) ? names.filter((name) => !isNumbered(name)) : [];
}

export function isPeriodic(solution: Node, written?: string): boolean {
  const { formulas } = formulasOf(solution);
  return (
    !formulas.some(isCollection) &&
    variablesOf(formulas, written).length === 0 &&
    !namesIn(solution).some(isNumbered)
  );
}

export function* compareFamilies(
  answer: Node,
  solution: Node,
  written: string | undefined,
  scope: Scope,
): Asking<Verdict> {
  const wanted = formulasOf(solution);
  const [model] = wanted.formulas;
  const isPoint = model?.op === "list";
  const point = isPoint ? asPoints(answer, ["x", "y", "z"].slice(0, model.args.length)) : answer;
  const given = formulasOf(
    isPoint && point.op === "sequence" ? node("list", ...point.args) : point,
  );
  const unknowns = [...new Set([...wanted.names, ...given.names])];
  const isExplicit = (formula: Node): boolean =>
    !parts(formula).some(isStatement) &&
    isCollection(formula) === isPoint &&
    !namesIn(formula).some((name) => unknowns.includes(name));
  if (unknowns.length > 1 || !given.formulas.every(isExplicit))
    return wrong(isPoint ? "mark.list" : "mark.family");
  if (isPoint && has(answer, "i") && !has(solution, "i")) return wrong("mark.largeFamily");
  if (isPeriodic(solution, written))
    return yield* comparePeriodic(given.formulas, wanted.formulas, scope);
  const [formula] = given.formulas;
  if (!model || !formula || wanted.formulas.length > 1 || given.formulas.length > 1)
    return UNDECIDED;
  const variables = variablesOf([model], written);
  if (unknowns.some((name) => variables.includes(name))) return wrong("mark.family");
  return yield* compareSpaces(leavesOf(formula), leavesOf(model), variables, scope);
}

function* compareSpaces(
  given: Vector,
  wanted: Vector,
  variables: string[],
  scope: Scope,
): Asking<Verdict> {
  if (given.length !== wanted.length)
    return wrong(given.length < wanted.length ? "mark.tooFew" : "mark.tooMany");
  const free = yield* freeLetters(wanted, variables, scope);
  const fixed = [...variables, ...namesIn(...wanted).filter((name) => !free.includes(name))];
  const own = namesIn(...given).filter((name) => !fixed.includes(name));
  const [a, b] = [yield* asAffine(given, own, scope), yield* asAffine(wanted, free, scope)];
  if (!a || !b) return yield* byRenaming(given, own, wanted, free, scope);
  const shift = a.origin.map((entry, index) => minus(entry, b.origin[index] as Node));
  for (const ranks of yield* ranksOf(a.directions, b.directions, [shift], variables, scope)) {
    if (ranks.both > ranks.wanted) return wrong("mark.largeFamily");
    if (ranks.given < ranks.wanted) return wrong("mark.smallFamily");
  }
  return RIGHT;
}

/** Those named as `desolve` does, or else those that enter linearly, or else those named as constants are. */
function* freeLetters(vector: Vector, variables: string[], scope: Scope): Asking<string[]> {
  const letters = namesIn(...vector).filter((name) => !variables.includes(name));
  if (letters.some(isNumbered)) return letters.filter(isNumbered);
  const spaces = yield* mapAsking(letters, (name) => asAffine(vector, [name], scope));
  const linear = letters.filter((_, index) => spaces[index]);
  return linear.length > 0 ? linear : letters.filter((name) => /^[cCK]/.test(name));
}

/** Undefined unless the letters enter linearly. */
function* asAffine(
  vector: Vector,
  letters: string[],
  scope: Scope,
): Asking<{ origin: Vector; directions: Vector[] } | undefined> {
  const withOne = (chosen: string): Vector => {
    const values = new Map(letters.map((name) => [name, number(Number(name === chosen))]));
    return vector.map((entry) => substitute(entry, values));
  };
  const origin = withOne("");
  const directions = letters.map((name) =>
    withOne(name).map((entry, index) => minus(entry, origin[index] as Node)),
  );
  for (const [index, entry] of letters.length > 0 ? vector.entries() : []) {
    const terms = letters.map((name, at) =>
      node("*", variable(name), directions[at]?.[index] as Node),
    );
    const { status } = yield* compareExpressions(
      node("+", origin[index] as Node, ...terms),
      entry,
      scope,
    );
    if (status !== "right") return undefined;
  }
  return { origin, directions };
}

/** What one constant may be of another, as in `1/(C-x)` and `-1/(x+C)`. */
const MULTIPLES = ["1", "-1", "2", "-2", "0.5", "-0.5", "3", "-3"];

/** For a single letter that does not enter linearly. Failing to match proves nothing. */
function* byRenaming(
  given: Vector,
  own: string[],
  wanted: Vector,
  free: string[],
  scope: Scope,
): Asking<Verdict> {
  const [[mine], [theirs]] = [own, free];
  if (!mine) return wrong("mark.smallFamily");
  if (!theirs || own.length > 1 || free.length > 1) return UNDECIDED;
  for (const multiple of MULTIPLES) {
    const values = new Map([[mine, node("*", number(multiple), variable(theirs))]]);
    const verdicts = yield* mapAsking([...given.entries()], ([index, entry]) =>
      compareExpressions(substitute(entry, values), wanted[index] as Node, scope),
    );
    if (verdicts.every(({ status }) => status === "right")) return RIGHT;
  }
  return UNDECIDED;
}
