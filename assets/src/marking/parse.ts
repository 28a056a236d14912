// Reads mathematics into a tree. Where a reader's text has two usual readings, it refuses to choose.

import { print } from "./print.ts";
import { integerOf } from "./rational.ts";
import type { Context, Token } from "./token.ts";
import { tokenize } from "./tokenize.ts";
import {
  applied,
  argument,
  type Collection,
  call,
  type FunctionName,
  type Node,
  namesIn,
  node,
  number,
  product,
  RELATIONS,
  textOf,
  variable,
} from "./tree.ts";
import { ambiguous, Refusal, unread } from "./verdict.ts";
import { FUNCTIONS, isFunction } from "./vocabulary.ts";

/** In characters. */
export const LONGEST_ANSWER = 1000;
const LONGEST_SOLUTION = 20_000;
/** The most brackets within brackets, divisions in a row, or indices in a row. It bounds the stack. */
const DEEPEST = 40;

/** From the loosest to the tightest. */
const LOGIC_LEVELS = ["implies", "or", "xor", "and"] as const;

const BRACKETS: Record<string, [closing: string, op: Collection]> = {
  "(": [")", "list"],
  "[": ["]", "list"],
  "{": ["}", "set"],
};
/** How Giac prints the kinds of vector. */
const PREFIXED = new Map(
  Object.entries<Collection>({ set: "set", list: "solutions", matrix: "list", seq: "sequence" }),
);
const ROOTS: Record<string, "sqrt" | "cbrt"> = { "√": "sqrt", "∛": "cbrt" };

/** With a `context` the text is a reader's, and else in Giac's syntax. Fails with a `Refusal`. */
export function parse(text: string, context?: Context): Node {
  if (text.length > (context ? LONGEST_ANSWER : LONGEST_SOLUTION)) throw unread("read.long");
  const tokens = tokenize(text, context);
  if (tokens.length === 1) throw unread("read.empty");
  return new Parser(tokens, context !== undefined).whole();
}

/** For Giac's syntax, of which this reads only the part that is mathematics. */
export function parseIfPossible(text: string): Node | undefined {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function twoWays(first: Node, second: Node): Refusal {
  return ambiguous(print(first, "reader"), print(second, "reader"));
}

/** Recursive descent: from `entries` down to `atom`, each method reads what binds more tightly. */
class Parser {
  private at = 0;
  private depth = 0;
  /** The absolute values that are open within the innermost bracket. */
  private bars = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly isByReader: boolean,
  ) {}

  whole(): Node {
    const entries = this.entries();
    if (this.next.kind !== "end") throw this.unexpected();
    return entries.length === 1 ? (entries[0] as Node) : node("sequence", ...entries);
  }

  private get next(): Token {
    return this.tokens[this.at] as Token;
  }

  private sees(...signs: string[]): boolean {
    return this.next.kind === "sign" && signs.includes(this.next.text);
  }

  private take<Sign extends string>(...signs: readonly Sign[]): Sign | undefined {
    return this.sees(...signs) ? (this.tokens[this.at++]?.text as Sign) : undefined;
  }

  private unexpected(): Refusal {
    const { kind, text } = this.next;
    return kind === "end" ? unread("read.unfinished") : unread("read.unexpected", { text });
  }

  private nested<T>(read: () => T): T {
    // A bracket counts twice: once itself, and once as the operand that it is.
    if (++this.depth > DEEPEST * 2) throw unread("read.long");
    const tree = read();
    this.depth--;
    return tree;
  }

  private entries(): Node[] {
    const entries = [this.logic(0)];
    while (this.take(",", ";") && this.next.kind !== "end") entries.push(this.logic(0));
    return entries;
  }

  private enclosed(closing: string): Node[] {
    const { bars } = this;
    this.bars = 0;
    const entries = this.sees(closing) ? [] : this.nested(() => this.entries());
    if (this.next.kind === "end") throw unread("read.unclosed", { text: closing });
    if (!this.take(closing)) throw this.unexpected();
    this.bars = bars;
    return entries;
  }

  private logic(level: number): Node {
    const op = LOGIC_LEVELS[level];
    if (!op)
      return this.take("not")
        ? node(
            "not",
            this.nested(() => this.logic(level)),
          )
        : this.relation();
    let tree = this.logic(level + 1);
    while (this.take(op)) tree = node(op, tree, this.logic(level + 1));
    return tree;
  }

  /** A chain such as `1<x<2` is all its links. */
  private relation(): Node {
    let left = this.range();
    const links: Node[] = [];
    for (let op = this.take(...RELATIONS); op; op = this.take(...RELATIONS)) {
      const right = this.range();
      links.push(node(op, left, right));
      left = right;
    }
    return links.length > 1 ? { op: "and", args: links, isChain: true } : (links[0] ?? left);
  }

  private range(): Node {
    const start = this.sum();
    return !this.isByReader && this.take("..") ? node("..", start, this.sum()) : start;
  }

  private sum(): Node {
    // With no term before it, `+-` can only mean both signs.
    const [, after] = this.tokens.slice(this.at, this.at + 2);
    if (this.isByReader && this.sees("+") && after?.text === "-" && !after.spaced)
      this.tokens.splice(this.at, 2, { kind: "sign", text: "±", spaced: false });
    const terms: Node[] = [];
    for (
      let sign: string = this.take("+", "-", "±") ?? "+";
      sign;
      sign = this.take("+", "-", "±") ?? ""
    )
      terms.push(signed(sign, this.term()));
    return terms.length > 1 ? node("+", ...terms) : (terms[0] as Node);
  }

  private startsFactor(): boolean {
    const { kind } = this.next;
    if (kind !== "sign") return kind !== "end";
    if (this.isByReader && this.sees("[")) return true;
    return this.sees("(", "√", "∛") || (this.sees("|") && this.bars === 0);
  }

  private term(): Node {
    let factors = [this.unary()];
    for (let count = 0; count < DEEPEST; ) {
      if (this.take("*")) {
        factors.push(this.unary());
      } else if (this.take("/")) {
        const isTight = !this.next.spaced;
        const [above, below] = [product(factors), this.unary()];
        factors = [node("/", above, below)];
        count++;
        if (!this.isByReader || !this.startsFactor()) continue;
        // The space in `1/2 ln x` ends the fraction, and nothing is divided by a matrix.
        if ((isTight && below.op === "number" && this.next.spaced) || this.sees("[")) continue;
        const last = this.juxtaposed(below);
        throw twoWays(node("*", ...factors, last), node("/", above, node("*", below, last)));
      } else if (this.startsFactor()) {
        factors.push(this.juxtaposed(factors[factors.length - 1] as Node));
      } else return product(factors);
    }
    throw unread("read.long");
  }

  /** A factor with no sign before it. A number there may be a power, or part of a mixed number. */
  private juxtaposed(before: Node): Node {
    if (this.next.kind !== "number") return this.power();
    throw unread("read.operator", { first: print(before, "reader"), second: this.next.text });
  }

  private unary(): Node {
    const sign = this.take("+", "-", "±");
    return this.nested(() => (sign ? signed(sign, this.unary()) : this.power()));
  }

  private power(): Node {
    let base = this.atom();
    for (let count = 0; this.sees("!") || (!this.isByReader && this.sees("[")); count++) {
      // A double factorial is another function.
      if (count > DEEPEST || (this.isByReader && count > 0)) throw this.unexpected();
      base =
        this.take("!", "[") === "!"
          ? node("factorial", base)
          : node("at", base, ...this.enclosed("]"));
    }
    if (this.take("%")) return node("/", base, number(100));
    if (this.take("°")) return node("/", node("*", base, node("pi")), number(180));
    if (!this.take("^")) return base;
    const exponent = this.unary();
    const tree = node("^", base, exponent);
    if (!this.isByReader || this.tokens[this.at - 1]?.text === ")") return tree;
    if (textOf(exponent) === "1" && this.take("/")) {
      const below = this.unary();
      throw twoWays(node("^", base, node("/", exponent, below)), node("/", base, below));
    }
    const isMonomial = namesIn(base).length > 0 && exponent.op === "number";
    if (isMonomial || !this.adjoins()) return tree;
    const last = this.power();
    throw twoWays(node("^", base, node("*", exponent, last)), node("*", last, tree));
  }

  /** Whether a letter follows with no space, and so may belong to what came before. */
  private adjoins(): boolean {
    return !this.next.spaced && (this.next.kind === "name" || this.next.kind === "constant");
  }

  private atom(): Node {
    const { kind, text } = this.next;
    if (kind === "end" || (kind === "sign" && !this.sees("(", "[", "{", "|", "√", "∛")))
      throw this.unexpected();
    this.at++;
    if (kind === "number") return number(text);
    if (kind === "constant") return node(text);
    if (kind === "string") return { op: "string", args: [], text };
    if (kind === "function") return this.application(text);
    if (kind === "call")
      return this.take("(") ? this.call(text, this.enclosed(")")) : variable(text);
    if (kind === "name") {
      const op = this.isByReader ? undefined : PREFIXED.get(text);
      return op && this.take("[") ? node(op, ...this.enclosed("]")) : variable(text);
    }
    if (text === "|") return this.absolute();
    const root = ROOTS[text];
    if (root) return this.root(root);
    const [closing, op] = BRACKETS[text] as [string, Collection];
    const entries = this.enclosed(closing);
    if (text === "(" && entries.length === 0) throw unread("read.unexpected", { text: "()" });
    return text === "(" && entries.length === 1 ? (entries[0] as Node) : node(op, ...entries);
  }

  /** No function takes itself as its argument, so `x(x+1)` is a product for an author too. */
  private call(text: string, args: Node[]): Node {
    const isProduct = args.length === 1 && namesIn(...args).includes(text);
    return isProduct ? node("*", variable(text), ...args) : call(text, ...args);
  }

  private absolute(): Node {
    this.bars++;
    const inside = this.nested(() => this.sum());
    if (!this.take("|")) throw unread("read.unclosed", { text: "|" });
    this.bars--;
    return node("abs", inside);
  }

  private root(op: "sqrt" | "cbrt"): Node {
    if (this.take("(")) return this.counted(op, this.enclosed(")"));
    const inside = this.unary();
    if (!this.adjoins()) return node(op, inside);
    const last = this.power();
    throw twoWays(node(op, node("*", inside, last)), node("*", node(op, inside), last));
  }

  private application(op: FunctionName): Node {
    if (this.take("_")) {
      const base = this.atom();
      return node("logb", argument(this.operand("ln")), base);
    }
    if (!this.take("^")) return this.operand(op);
    const exponent = this.take("-") ? node("neg", this.atom()) : this.atom();
    const tree = this.operand(op);
    if (integerOf(exponent) !== -1) return node("^", tree, exponent);
    const inverse = `a${op}`;
    if (isFunction(inverse)) return applied(inverse, tree.args);
    throw twoWays(applied("exp", tree.args), node("/", number(1), tree));
  }

  /** Without brackets, a function takes the product that follows, up to the next function. */
  private operand(op: FunctionName): Node {
    if (this.take("(")) return this.counted(op, this.enclosed(")"));
    if (op === "sqrt") return this.root(op);
    if (this.sees("|")) return this.counted(op, [this.atom()]);
    const factors = [this.unary()];
    while (this.next.kind === "name" || this.next.kind === "constant") factors.push(this.power());
    const tree = this.counted(op, [product(factors)]);
    const joins = this.sees("/", "(") || (this.sees("*") && argument(tree).op === "number");
    if (!joins) return tree;
    const [sign, last] = [this.take("/", "*") ?? "*", this.unary()];
    throw twoWays(applied(op, [node(sign, argument(tree), last)]), node(sign, tree, last));
  }

  /** A function with the wrong number of arguments may still be one that Giac accepts. */
  private counted(op: FunctionName, args: Node[]): Node {
    if (FUNCTIONS.get(op)?.includes(args.length)) return applied(op, args);
    if (this.isByReader) throw unread("read.arguments", { text: op });
    return call(op, ...args);
  }
}

function signed(sign: string, tree: Node): Node {
  return sign === "+" ? tree : node(sign === "-" ? "neg" : "pm", tree);
}
