// Compares the spaces that vectors span. A function counts as the vector of its values at many points.

import { type Arithmetic, type Ball, magnitude, mayBeZero } from "./ball.ts";
import { type Asking, mapAsking } from "./engine.ts";
import { valueAt } from "./evaluate.ts";
import { evaluable } from "./expressions.ts";
import { isCore } from "./lower.ts";
import { Points, type Sample } from "./points.ts";
import type { Scope } from "./scope.ts";
import {
  has,
  isCollection,
  isStatement,
  leavesOf,
  type Node,
  namesIn,
  number,
  parts,
  substitute,
} from "./tree.ts";
import { Refusal, RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

export type Vector = Node[];

const LEAST_BITS = 512;
/** Letters that are neither variables nor free get this many sets of values. */
const DRAWS = 3;
/** How many more points there must be than functions. */
const SPARE_POINTS = 6;
const MOST_TRIES = 60;

/** The dimensions of the two spans, and of their sum with `extra`. */
export interface Ranks {
  given: number;
  wanted: number;
  both: number;
}

/** One result for each draw of the letters that are not among `variables`. */
export function* ranksOf(
  given: Vector[],
  wanted: Vector[],
  extra: Vector[],
  variables: string[],
  scope: Scope,
): Asking<Ranks[]> {
  const vectors = yield* mapAsking([...given, ...wanted, ...extra], (vector) =>
    mapAsking(vector, evaluable),
  );
  const entries = vectors.flat();
  if (!entries.every(isCore)) throw new Refusal(UNDECIDED);
  const math = scope.arithmetic(entries, LEAST_BITS);
  const letters = new Points(entries, entries, scope);
  const parameters = letters.names.filter((name) => !variables.includes(name));
  const isWanted = (index: number): boolean =>
    index >= given.length && index < given.length + wanted.length;

  const results = Array.from({ length: parameters.length > 0 ? DRAWS : 1 }, (_, turn): Ranks[] => {
    const values = new Map(parameters.map((name) => [name, number(letters.value(name, turn))]));
    const fixed = vectors.map((vector) => vector.map((entry) => substitute(entry, values)));
    const points = new Points(fixed.flat(), entries, scope);
    const rows: Ball[][] = fixed.map(() => []);
    const sample = (point: Sample): boolean => {
      const found = fixed.map((vector) => vector.map((entry) => valueAt(entry, point, math)));
      if (
        found.some((vector, index) =>
          vector.some((value) => !value || (value.outside && isWanted(index))),
        )
      )
        return false;
      for (const [index, vector] of found.entries())
        rows[index]?.push(...vector.flatMap((value) => value?.ball ?? []));
      return true;
    };
    let missing = points.names.length > 0 ? vectors.length + SPARE_POINTS : 1;
    for (let tries = 0; missing > 0 && tries < MOST_TRIES; tries++)
      missing -= Number(sample(points.random(tries)));
    if (missing > 0) return [];
    for (const point of points.regions()) sample(point);
    return [
      {
        given: rankOf(rows.slice(0, given.length), math),
        wanted: rankOf(
          rows.filter((_, index) => isWanted(index)),
          math,
        ),
        both: rankOf(rows, math),
      },
    ];
  }).flat();
  if (results.length === 0) throw new Refusal(UNDECIDED);
  return results;
}

/** By Gaussian elimination. */
function rankOf([row, ...others]: Ball[][], math: Arithmetic): number {
  if (!row) return 0;
  const [pivot] = row
    .filter((entry) => !mayBeZero(entry))
    .sort((a, b) => Math.abs(magnitude(a)) - Math.abs(magnitude(b)));
  if (!pivot) return rankOf(others, math);
  const column = row.indexOf(pivot);
  const reduced = others.map((other) => {
    const ratio = math.divide(other[column] as Ball, pivot);
    return other
      .map((entry, index) => math.subtract(entry, math.multiply(ratio, row[index] as Ball)))
      .filter((_, index) => index !== column);
  });
  return 1 + rankOf(reduced, math);
}

/** A list of numbers is one vector. With `areFunctions`, it is a basis of functions. */
function vectorsOf(tree: Node, areFunctions: boolean): Vector[] {
  const areSeveral = isCollection(tree) && (areFunctions || tree.args.every(isCollection));
  return areSeveral ? tree.args.map(leavesOf) : [leavesOf(tree)];
}

export function* compareSpans(
  answer: Node,
  solution: Node,
  variable: string,
  scope: Scope,
): Asking<Verdict> {
  const areFunctions =
    solution.op !== "list" &&
    !solution.args.some(isCollection) &&
    solution.args.length > 0 &&
    namesIn(solution).includes(variable);
  const [given, wanted] = [vectorsOf(answer, areFunctions), vectorsOf(solution, areFunctions)];
  const length = (wanted[0] ?? given[0])?.length;
  if (
    parts(answer).some(isStatement) ||
    [...given, ...wanted].some((vector) => vector.length !== length)
  )
    return wrong("mark.vectors");
  if (!areFunctions && has(answer, "i") && !has(solution, "i")) return wrong("mark.outsideSpan");
  const stranger = namesIn(answer).find((name) => !namesIn(solution).includes(name));
  if (stranger) return wrong("mark.letter", { text: stranger });
  for (const ranks of yield* ranksOf(given, wanted, [], areFunctions ? [variable] : [], scope)) {
    if (ranks.both > ranks.wanted) return wrong("mark.outsideSpan");
    if (ranks.given < given.length) return wrong("mark.dependent");
    if (ranks.given < ranks.wanted) return wrong("mark.smallSpan");
  }
  return RIGHT;
}
