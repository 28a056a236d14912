// How marking asks Giac. A function that needs Giac is a generator (`Asking`): it yields a question,
// and is resumed with the reply. The build answers at once and the page through a Worker, so the same
// code serves both. Only trees are ever printed into a question, never a reader's text.

import type { Question, TimedJob } from "../model/from-rust.ts";
import { parseIfPossible } from "./parse.ts";
import { print } from "./print.ts";
import { integerOf, rationalOf } from "./rational.ts";
import {
  argument,
  call,
  has,
  is,
  keyOf,
  type Node,
  type NodeOf,
  namesIn,
  node,
  number,
  textOf,
  variable,
  withArgs,
} from "./tree.ts";
import { isUnknownFunction } from "./vocabulary.ts";

export type { Question, TimedJob };

/** The reply is Giac's plain result, or null if it failed or took too long. */
export type Asking<T> = Generator<Question, T, string | null>;

/** The time limit of each question that marking itself puts. */
const SECONDS = 3;

export function question(code: string, before?: TimedJob[]): Question {
  return { run: { setup: "", code, python: false, timelimit: SECONDS }, before };
}

/** The reply as a tree. Undefined if Giac failed, or gave something that is not mathematics. */
export function* ask(code: string, before?: TimedJob[]): Asking<Node | undefined> {
  const reply = yield question(code, before);
  return reply === null || /\bundef\b/.test(reply) ? undefined : parseIfPossible(reply);
}

export function* mapAsking<T, U>(items: T[], each: (item: T) => Asking<U>): Asking<U[]> {
  const results: U[] = [];
  for (const item of items) results.push(yield* each(item));
  return results;
}

/** Gives names of its own to what Giac is to treat as a letter, so that none is one of Giac's words. */
export class Symbols {
  private readonly symbols = new Map<string, NodeOf<"name">>();
  /** What each symbol stands for. */
  readonly meanings = new Map<string, Node>();

  /** Without `algebraic`, `i` and the square roots of numbers are letters too. */
  constructor(private readonly algebraic = true) {}

  of(tree: Node): NodeOf<"name"> {
    const symbol = this.symbols.get(keyOf(tree)) ?? variable(`v${this.symbols.size}_`);
    this.symbols.set(keyOf(tree), symbol);
    this.meanings.set(symbol.text, tree);
    return symbol;
  }

  /** As a quotient of polynomials, in which every other part is a letter. */
  rational(tree: Node): Node {
    const { op, args } = tree;
    if (op === "number") return exactly(tree) ?? this.of(tree);
    if (op === "i" && this.algebraic) return tree;
    if (is(tree, "+", "neg", "*", "/")) return withArgs(tree, (arg) => this.rational(arg));
    const exponent = op === "^" ? integerOf(args[1]) : undefined;
    if (exponent) return node("^", this.rational(argument(tree)), number(exponent));
    const isSquareRoot = op === "sqrt" || (op === "^" && String(rationalOf(args[1])) === "1,2");
    const radicand = isSquareRoot && this.algebraic ? exactly(argument(tree)) : undefined;
    return radicand ? node("sqrt", radicand) : this.of(tree);
  }

  /** With symbols for its variables, and its functions as they are. */
  renamed(tree: Node): Node {
    if (tree.op === "name") return this.of(tree);
    if (tree.op === "number") return exactly(tree) ?? tree;
    const result = inGiacsWords(withArgs(tree, (arg) => this.renamed(arg)));
    return isUnknownFunction(tree)
      ? call(this.of(variable(`${textOf(tree)}()`)).text, ...result.args)
      : result;
  }
}

/** The value as a fraction, since Giac would take a decimal for a rounded number. */
export function exactly(tree: Node): Node | undefined {
  const [above, below] = rationalOf(tree) ?? [];
  if (above === undefined || below === undefined) return undefined;
  return below === 1n ? number(above) : node("/", number(above), number(below));
}

/** Respells the top of a tree, if Giac lacks its function. */
export function inGiacsWords(tree: Node): Node {
  const [, inverse, plain] = /^(a?)(sech|csch)$/.exec(tree.op) ?? [];
  const partner = plain === "sech" ? "cosh" : "sinh";
  const reciprocal = (of: Node): Node => node("/", number(1), of);
  if (inverse) return node(`a${partner}`, reciprocal(argument(tree)));
  if (plain) return reciprocal(node(partner, argument(tree)));
  if (tree.op === "log2") return node("logb", argument(tree), number(2));
  return tree.op === "cbrt" ? node("surd", argument(tree), number(3)) : tree;
}

const MOST = { degree: 300, terms: 20_000 };

/** Whether multiplying out is cheap enough to try. */
export function isModest(tree: Node): boolean {
  const size = (part: Node): [degree: number, terms: number] => {
    const sizes = part.args.map(size);
    const [degree, terms] = sizes.reduce(([a, b], [c, d]) => [a + c, b * d], [0, 1]);
    if (part.op === "name") return [1, 1];
    if (part.op === "^") {
      const exponent = Math.abs(integerOf(part.args[1]) ?? 1);
      return [Math.max(degree, 0.1) * exponent, terms ** exponent];
    }
    if (part.op !== "+") return [degree, terms];
    const isQuotient = has(part, "/");
    const total = sizes.reduce((sum, [, count]) => sum + count, 0);
    return [isQuotient ? degree : Math.max(...sizes.map(([each]) => each)), total];
  };
  const [degree, terms] = size(tree);
  return (
    degree <= MOST.degree && Math.min(terms, (degree + 1) ** namesIn(tree).length) <= MOST.terms
  );
}

/** The trees in Giac's syntax, with commas between them. */
export function source(...trees: Node[]): string {
  return trees.map((tree) => print(tree)).join();
}
