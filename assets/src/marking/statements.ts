// Whether two equations, inequalities or formulas of logic say the same.
//
// Three methods are tried in turn: every combination of the atoms' signs (`byCases`), Gröbner bases
// for polynomial equations (`byEquations`), and a search along lines for a point where they differ
// (`slices.ts`).

import { isReal, mayBeZero, signOf, toDouble } from "./ball.ts";
import {
  type Asking,
  ask,
  exactly,
  isModest,
  mapAsking,
  question,
  Symbols,
  source,
} from "./engine.ts";
import { valueAt } from "./evaluate.ts";
import { compareExpressions, evaluable } from "./expressions.ts";
import {
  type Atom,
  atomsOf,
  formulaOf,
  holds,
  mapAtoms,
  type SignFormula,
  systemOf,
} from "./logic.ts";
import { isCore, lower } from "./lower.ts";
import { Points } from "./points.ts";
import { fractionNear } from "./rational.ts";
import { guardsOf } from "./roots.ts";
import type { Scope } from "./scope.ts";
import { compareOnSlices } from "./slices.ts";
import {
  has,
  keyOf,
  type Node,
  namesIn,
  node,
  number,
  substitute,
  variable,
  withArgs,
} from "./tree.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";
import { isUnknownFunction } from "./vocabulary.ts";

/** The most combinations of signs that `byCases` tries. */
const MOST_CASES = 20_000;
const TRUE: SignFormula = { kind: "all", members: [] };
const FALSE: SignFormula = { kind: "any", members: [] };

/** With `realOnly`, polynomial equations in one unknown need not have the same complex solutions. */
export function* compareStatements(
  given: Node,
  wanted: Node,
  scope: Scope,
  realOnly = false,
): Asking<Verdict> {
  const [answer, solution] = [withUnknownValues(given), withUnknownValues(wanted)];
  if (keyOf(answer) === keyOf(solution)) return RIGHT;
  const sides = yield* mapAsking([answer, solution], (tree) =>
    withoutConstantAtoms(formulaOf(tree), scope),
  );
  const [first, second] = sides as [SignFormula, SignFormula];
  const atoms = sides.flatMap(atomsOf);
  const subjects = yield* mapAsking(atoms, ({ subject }) => evaluable(subject));
  const slice = (): Verdict => {
    if (!subjects.every(isCore) || atoms.some(({ kind }) => kind === "letter")) return UNDECIDED;
    const lowered = (atom: Atom): Atom => ({
      ...atom,
      subject: subjects[atoms.indexOf(atom)] as Node,
    });
    return compareOnSlices(
      mapAtoms(first, lowered),
      mapAtoms(second, lowered),
      [answer, solution],
      scope,
    );
  };

  const names = namesIn(...subjects);
  const isFree = names.every((name) => !scope.assumed(name));
  const exact =
    (yield* byCases(first, second, scope)) ||
    (isFree ? yield* byEquations(first, second, scope) : undefined);
  if (exact === undefined && atoms.every(({ kind }) => kind === "letter"))
    return wrong("mark.inequivalent");
  if (exact === undefined) return slice();
  if (realOnly && !exact && names.length === 1) {
    const real = slice();
    return real.status === "undecided" &&
      (yield* haveNoRealRoots(atoms)) &&
      holds(first, () => 1) === holds(second, () => 1)
      ? RIGHT
      : real;
  }
  // Algebra cancels poles, and gives no example of a difference.
  const hasPoles =
    names.length === 1 &&
    subjects.flatMap((tree) => guardsOf(tree)).some((guard) => has(guard, "name"));
  const sliced = hasPoles || (!exact && names.length < 3) ? slice() : UNDECIDED;
  return sliced.status === "wrong" ? sliced : exact ? RIGHT : wrong("mark.inequivalent");
}

/** For the atoms of polynomial equations. */
function* haveNoRealRoots(atoms: Atom[]): Asking<boolean> {
  const symbols = new Symbols(false);
  const counts = atoms.map(
    ({ subject }) => `size(realroot(numer(normal(${source(symbols.rational(subject))}))))`,
  );
  return (
    symbols.meanings.size === 1 &&
    (yield question(`[${counts}]==[${counts.map(() => 0)}]`)) === "true"
  );
}

/** A value such as `y(0)` is an unknown of the statement, like a letter. */
function withUnknownValues(tree: Node): Node {
  if (!isUnknownFunction(tree) || has(tree, "name")) return withArgs(tree, withUnknownValues);
  return variable(source(withArgs(tree, (arg) => exactly(arg) ?? arg)));
}

/** 1 for `∞`, -1 for `-∞`, and 0 for anything else. */
export function infiniteSign(tree: Node): number {
  return tree.op === "neg" ? -infiniteSign(tree.args[0]) : Number(tree.op === "inf");
}

/** As both sides of `x<∞` are. Any other might have no value. */
function isBare(side: Node): boolean {
  return side.op === "name" || infiniteSign(side) !== 0;
}

/** Replaces the atoms that hold everywhere or nowhere, such as `1 = 2` and `x = x`. */
function* withoutConstantAtoms(formula: SignFormula, scope: Scope): Asking<SignFormula> {
  const known = new Map<Atom, SignFormula>();
  for (const atom of atomsOf(formula)) {
    if (atom.kind === "letter") continue;
    const beyond = Math.sign(infiniteSign(atom.sides[0]) - infiniteSign(atom.sides[1]));
    if (beyond && atom.kind === "inequality" && atom.sides.every(isBare)) {
      known.set(atom, atom.trueAtSigns.includes(beyond) ? TRUE : FALSE);
      continue;
    }
    const { status } = yield* compareExpressions(...atom.sides, scope);
    const lowered = lower(atom.subject);
    const value =
      namesIn(lowered).length === 0 && valueAt(lowered, new Map(), scope.arithmetic([lowered]));
    const isApart = value && status === "wrong" && (atom.kind === "equation" || isReal(value.ball));
    const sign = status === "right" ? 0 : isApart ? signOf(value.ball) || 1 : undefined;
    if (sign !== undefined) known.set(atom, atom.trueAtSigns.includes(sign) ? TRUE : FALSE);
  }
  return mapAtoms(formula, (atom) => known.get(atom) ?? atom);
}

/** Whether they agree whatever the signs are, once atoms that are multiples of each other are one. */
function* byCases(first: SignFormula, second: SignFormula, scope: Scope): Asking<boolean> {
  const leaders: Atom[] = [];
  const places = new Map<Atom, [leader: number, ratio: number]>();
  for (const atom of [first, second].flatMap(atomsOf)) {
    for (const [index, leader] of leaders.entries()) {
      const isLetter = atom.kind === "letter" || leader.kind === "letter";
      const ratio = isLetter
        ? Number(keyOf(atom.subject) === keyOf(leader.subject))
        : yield* ratioOf(atom.subject, leader.subject, scope);
      if (
        ratio === 0 ||
        (Number.isNaN(ratio) && [atom, leader].some(({ kind }) => kind !== "equation"))
      )
        continue;
      places.set(atom, [index, ratio || 1]);
      break;
    }
    if (!places.has(atom)) places.set(atom, [leaders.push(atom) - 1, 1]);
    if (3 ** leaders.length > MOST_CASES) return false;
  }
  for (let code = 0; code < 3 ** leaders.length; code++) {
    const signOfAtom = (atom: Atom): number => {
      const [leader, ratio] = places.get(atom) as [number, number];
      return ((Math.floor(code / 3 ** leader) % 3) - 1) * ratio;
    };
    scope.spend(places.size / 10);
    if (holds(first, signOfAtom) !== holds(second, signOfAtom)) return false;
  }
  return true;
}

/** The sign of the constant that `a/b` is. It is 0 if there is no such constant, and NaN if that is not real. */
function* ratioOf(a: Node, b: Node, scope: Scope): Asking<number> {
  const trees = [lower(a), lower(b)];
  const math = scope.arithmetic(trees);
  const points = new Points(trees, [a, b], scope);
  const values = (point: Map<string, number>) => {
    const [x, y] = trees.map((tree) => valueAt(tree, point, math));
    const isClear = x && y && !mayBeZero(x.ball) && !mayBeZero(y.ball);
    return isClear
      ? [{ point, ratio: math.divide(x.ball, y.ball), outside: x.outside || y.outside }]
      : [];
  };
  const found = trees.every(isCore)
    ? [...points.round().slice(0, 6), points.random(0)].flatMap(values)
    : [];
  const best = found.find(({ outside }) => !outside) ?? found[0];
  const near = best && isReal(best.ratio) ? fractionNear(toDouble(best.ratio)) : undefined;
  const constants = new Map([...(best?.point ?? [])].map(([name, value]) => [name, number(value)]));
  const guesses: [above: Node, below: Node, sign: number][] = [];
  if (best && near?.[0])
    guesses.push([number(near[0]), number(near[1]), Number(near[0] > 0n) * 2 - 1]);
  else if (best)
    guesses.push([
      substitute(a, constants),
      substitute(b, constants),
      isReal(best.ratio) ? signOf(best.ratio) : Number.NaN,
    ]);
  else guesses.push([number(1), number(1), 1], [number(-1), number(1), -1]);
  for (const [above, below, sign] of guesses) {
    const { status } = yield* compareExpressions(node("*", below, a), node("*", above, b), scope);
    if (status === "right") return sign;
  }
  return 0;
}

/** Polynomial equations are compared over the complex numbers, so `x^2=-1` is not `x^2=-2`. */
function* byEquations(
  first: SignFormula,
  second: SignFormula,
  scope: Scope,
): Asking<boolean | undefined> {
  const [given, wanted] = [systemOf(first, number(1)), systemOf(second, number(1))];
  if (!given || !wanted) return undefined;
  if (given.length === 1 && wanted.length === 1) {
    if ((yield* ratioOf(given[0] as Node, wanted[0] as Node, scope)) !== 0) return true;
  }
  const symbols = new Symbols();
  const [a, b] = [given, wanted].map((system) => system.map((tree) => symbols.rational(tree))) as [
    Node[],
    Node[],
  ];
  const meanings = [...symbols.meanings.values()];
  if (
    ![...a, ...b].every(isModest) ||
    meanings.some((tree) => tree.op !== "name" && has(tree, "name"))
  )
    return undefined;

  // An equation follows from a system if adding that it fails leaves no solution.
  const numerators = (system: Node[]): string[] =>
    system.map((tree) => `numer(normal(${source(tree)}))`);
  const follows = (system: Node[], others: Node[]): string[] =>
    numerators(others).map(
      (other) =>
        `gbasis([${[...numerators(system), `1-t_*${other}`]}],[${["t_", ...symbols.meanings.keys()]}],revlex)`,
    );
  const bases = yield* ask(`[${[...follows(a, b), ...follows(b, a)]},[1]]`);
  if (!bases?.args.every(({ op }) => op === "list" || op === "solutions")) return undefined;
  if (
    bases.args.every(
      (basis) => basis.args.length === 1 && !has(basis, "name") && source(...basis.args) !== "0",
    )
  )
    return true;
  // A constant such as ln(4) is a letter here, and may have relations that algebra does not see.
  return meanings.every(({ op }) => op === "name") ? false : undefined;
}
