// "Lowers" an expression: rewrites it with the few core functions that can be evaluated and
// differentiated, as `tan(x)` becomes `sin(x)/cos(x)`.

import { randomStream } from "../base/random.ts";
import { derivative } from "./derivative.ts";
import { parse } from "./parse.ts";
import { integerOf } from "./rational.ts";
import {
  applied,
  has,
  keyOf,
  type Node,
  type NodeOf,
  namesIn,
  node,
  number,
  parts,
  substitute,
  textOf,
  variable,
  withArgs,
} from "./tree.ts";
import { Refusal, UNDECIDED } from "./verdict.ts";
import { isUnknownFunction } from "./vocabulary.ts";

/** All that `evaluate.ts` and `derivative.ts` have rules for. */
const CORE =
  "number name pi i + neg * / ^ exp ln sin cos asin atan abs sign floor re im factorial surd".split(
    " ",
  );

/** In terms of the arguments `u` and `v`. */
const DEFINITIONS = new Map(
  Object.entries({
    e: "exp(1)",
    sqrt: "u^(1/2)",
    cbrt: "surd(u,3)",
    log10: "ln(u)/ln(10)",
    log2: "ln(u)/ln(2)",
    logb: "ln(u)/ln(v)",
    tan: "sin(u)/cos(u)",
    cot: "cos(u)/sin(u)",
    sec: "1/cos(u)",
    csc: "1/sin(u)",
    acos: "pi/2-asin(u)",
    acot: "atan(1/u)",
    asec: "acos(1/u)",
    acsc: "asin(1/u)",
    sinh: "(exp(u)-exp(-u))/2",
    cosh: "(exp(u)+exp(-u))/2",
    tanh: "sinh(u)/cosh(u)",
    coth: "cosh(u)/sinh(u)",
    sech: "1/cosh(u)",
    csch: "1/sinh(u)",
    asinh: "ln(u+sqrt(u^2+1))",
    acosh: "ln(u+sqrt(u+1)*sqrt(u-1))",
    atanh: "(ln(1+u)-ln(1-u))/2",
    acoth: "atanh(1/u)",
    asech: "acosh(1/u)",
    acsch: "asinh(1/u)",
    ceil: "-floor(-u)",
    conj: "re(u)-i*im(u)",
    arg: "im(ln(u))",
    max: "(u+v+abs(u-v))/2",
    min: "(u+v-abs(u-v))/2",
    Gamma: "(u-1)!",
    Beta: "Gamma(u)*Gamma(v)/Gamma(u+v)",
    perm: "u!/(u-v)!",
    binomial: "perm(u,v)/v!",
  }),
);

const LONGEST_SERIES = 200;
const HIGHEST_DERIVATIVE = 6;
const MOST_PARTS = 20_000;

/** What cannot be rewritten stays, and `isCore` is then false. */
export function lower(tree: Node): Node {
  const done = new Map<Node, Node>();
  const visit = (part: Node): Node => {
    let result = done.get(part);
    if (result) return result;
    if (done.size > MOST_PARTS) throw new Refusal(UNDECIDED);
    result = rewrite(part, visit);
    done.set(part, result).set(result, result);
    return result;
  };
  return visit(tree);
}

export function isCore(tree: Node): boolean {
  return parts(tree).every(({ op }) => CORE.includes(op));
}

function rewrite(tree: Node, visit: (part: Node) => Node): Node {
  const { op, args } = tree;
  if (op === "^" && (args[0].op === "e" || keyOf(args[0]) === keyOf(node("exp", number(1)))))
    return node("exp", visit(args[1]));
  if (isUnknownFunction(tree)) return visit(generic(tree));
  if (op === "sum" || op === "product") {
    const written = writtenOut(tree);
    return written ? visit(written) : tree;
  }
  if (op === "diff") {
    const [body, by, times] = args;
    const order = times ? integerOf(times) : 1;
    let result = visit(body);
    if (by.op !== "name" || !isCore(result) || !order || order < 0 || order > HIGHEST_DERIVATIVE)
      return tree;
    for (let count = 0; count < order; count++) result = derivative(result, by.text);
    return result;
  }
  const definition = DEFINITIONS.get(op);
  if (!definition) return withArgs(tree, visit);
  const rest = args.length > 2 ? applied(op as "min" | "max", args.slice(1)) : args[1];
  const values = [args[0], rest].flatMap((arg, index): [string, Node][] =>
    arg ? [["uv".charAt(index), visit(arg)]] : [],
  );
  return visit(substitute(parse(definition), new Map(values)));
}

function writtenOut(tree: NodeOf<"sum" | "product">): Node | undefined {
  const [body, index, ...limits] = tree.args;
  const [from, to] = limits.map(integerOf);
  if (index.op !== "name" || from === undefined || to === undefined) return undefined;
  if (to < from || to - from > LONGEST_SERIES) return undefined;
  const terms = Array.from({ length: to - from + 1 }, (_, step) =>
    substitute(body, new Map([[index.text, number(from + step)]])),
  );
  return node(tree.op === "sum" ? "+" : "*", ...terms);
}

/** Stands for a function of which nothing is known: it has no symmetry, and its name picks it. */
function generic(tree: Node): Node {
  const { args } = tree;
  const draw = randomStream(textOf(tree));
  const weight = (): Node => number((0.3 + draw()).toFixed(9));
  const wave = (): Node =>
    node("sin", node("+", weight(), ...args.map((arg) => node("*", weight(), arg))));
  const slopes = args.map((arg) => node("*", weight(), arg));
  return node("+", node("exp", wave()), wave(), ...slopes);
}

/** Makes the variables under `re`, `im` and the like complex. `z'` names the imaginary part of `z`. */
export function withComplexVariables(trees: Node[]): Node[] {
  const inside = trees.flatMap(parts).filter(({ op }) => ["re", "im", "conj", "arg"].includes(op));
  // The parts of `re(x+i*y)` are meant to be real.
  const values = namesIn(...inside.filter((part) => !has(part, "i"))).map(
    (name): [string, Node] => [
      name,
      node("+", variable(name), node("*", node("i"), variable(`${name}'`))),
    ],
  );
  return values.length > 0 ? trees.map((tree) => substitute(tree, new Map(values))) : trees;
}
