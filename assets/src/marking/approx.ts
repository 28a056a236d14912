// Checks whether a number is within the tolerance of the solution. One on the very limit is.

import { signOf } from "./ball.ts";
import { compare, type Judge } from "./compare.ts";
import { asksForDigits, type Digits, hasDigits, rounded } from "./digits.ts";
import { type Asking, ask, mapAsking, Symbols, source } from "./engine.ts";
import { isSharp, valueAt } from "./evaluate.ts";
import { compareExpressions, evaluable } from "./expressions.ts";
import { isCore } from "./lower.ts";
import { rationalOf } from "./rational.ts";
import type { Scope } from "./scope.ts";
import { argument, has, minus, type Node, node, number } from "./tree.ts";
import { readUnit, type Unit } from "./units.ts";
import { RIGHT, UNDECIDED, type Verdict, wrong } from "./verdict.ts";

export interface Tolerance {
  size: Node;
  relative: boolean;
  /** For `units`, if it is not that of the solution. */
  unit?: Unit;
}

/** As in `0.01`, `1e-3`, `5%` and `2 mm`. */
export function readTolerance(text: string): Tolerance | undefined {
  const [, digits, rest = ""] =
    /^((?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?)\s*(.*)$/i.exec(text.trim()) ?? [];
  const relative = /^\\?%$/.test(rest);
  const unit = readUnit(rest.normalize("NFKC").replace(/_/g, ""));
  if (!digits || (rest && !relative && !unit)) return undefined;
  const size = number(digits.replace(",", ".").toLowerCase());
  return { size: relative ? node("/", size, number(100)) : size, relative, unit };
}

const USUAL_TOLERANCE = "1%";

/** With `decimals` or `sigfigs` and no `tolerance`, only the solution's own rounding is right. */
export function approximately(options: Digits & { tolerance?: string }, scope: Scope): Judge {
  const tolerance = readTolerance(options.tolerance ?? USUAL_TOLERANCE) as Tolerance;
  const { decimals, sigfigs } = options;
  const judge: Judge = {
    *expressions(answer, solution) {
      if (has(solution, "name", "inf")) return yield* compareExpressions(answer, solution, scope);
      const [given, wanted] = yield* mapAsking([answer, solution], numeric);
      if (!given || !wanted) return has(answer, "name", "inf") ? wrong("mark.number") : UNDECIDED;
      if (!asksForDigits(options)) return isNear(given, wanted, tolerance, scope);
      if (!hasDigits(answer, options))
        return wrong(sigfigs ? "mark.sigfigs" : "mark.decimals", {
          number: sigfigs ?? decimals ?? 0,
        });
      if (options.tolerance) return isNear(given, wanted, tolerance, scope);
      const target = rounded(wanted, options, scope);
      if (!target) return UNDECIDED;
      const isSame = String(rationalOf(answer)) === String(rationalOf(target));
      return isSame ? RIGHT : wrong("mark.rounded");
    },
    *statements(answer, solution) {
      if (answer.op !== solution.op)
        return wrong(solution.op === "=" ? "mark.equation" : "mark.inequivalent");
      const isTurned =
        answer.op === "=" && answer.args[0].op !== "name" && argument(solution).op === "name";
      const given = isTurned ? [...answer.args].reverse() : answer.args;
      const kind = answer.op === "or" || answer.op === "and" ? "set" : "list";
      const verdict = yield* compare(node(kind, ...given), node(kind, ...solution.args), judge);
      return kind === "list" ? { ...verdict, entry: undefined } : verdict;
    },
  };
  return judge;
}

/** Giac gives the values of special functions, to twelve digits. */
function* numeric(tree: Node): Asking<Node | undefined> {
  let lowered: Node | undefined = yield* evaluable(tree);
  const isSpecial = !isCore(lowered) || has(lowered, "factorial");
  if (isSpecial) lowered = yield* ask(`evalf(${source(new Symbols().renamed(tree))})`);
  return lowered && isCore(lowered) && !has(lowered, "name") ? lowered : undefined;
}

/** A margin that vanishes to this many bits is taken to be on the limit. */
const BORDERLINE_BITS = 100;

function isNear(given: Node, wanted: Node, { size, relative }: Tolerance, scope: Scope): Verdict {
  const room = relative ? node("*", size, node("abs", wanted)) : size;
  const margin = minus(room, node("abs", minus(given, wanted)));
  const math = scope.arithmetic([margin]);
  const [value, scale] = [margin, room].map((tree) => valueAt(tree, new Map(), math)?.ball);
  if (!value || !scale) return wrong("mark.number");
  if (signOf(value) < 0) return wrong("mark.far");
  return signOf(value) > 0 || isSharp(value, [scale], BORDERLINE_BITS) ? RIGHT : UNDECIDED;
}
