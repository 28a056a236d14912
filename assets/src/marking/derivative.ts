// The derivative of a lowered expression. Giac's would simplify, and so change where it is real.

import { rationalOf } from "./rational.ts";
import { argument, minus, type Node, node, number, product } from "./tree.ts";
import { Refusal, UNDECIDED } from "./verdict.ts";

/** These very nodes stand for 0 and 1, so that `===` finds the terms and factors to leave out. */
const [NOUGHT, UNIT, TWO] = [number(0), number(1), number(2)];

function sum(terms: Node[]): Node {
  const kept = terms.filter((term) => term !== NOUGHT);
  return kept.length > 1 ? node("+", ...kept) : (kept[0] ?? NOUGHT);
}

function times(...factors: Node[]): Node {
  return factors.includes(NOUGHT) ? NOUGHT : product(factors.filter((factor) => factor !== UNIT));
}

const negative = (tree: Node): Node => (tree === NOUGHT ? tree : node("neg", tree));
const inverse = (tree: Node): Node => node("/", UNIT, tree);

export function isNought(tree: Node): boolean {
  return tree === NOUGHT;
}

export function derivative(tree: Node, name: string): Node {
  const done = new Map<Node, Node>();
  const of = (part: Node): Node => {
    if (!done.has(part)) done.set(part, rule(part));
    return done.get(part) as Node;
  };

  function rule(part: Node): Node {
    const { op, args } = part;
    if (op === "name") return part.text === name ? UNIT : NOUGHT;
    if (args.every((arg) => of(arg) === NOUGHT)) return NOUGHT;
    const u = argument(part);
    switch (op) {
      case "+":
        return sum(args.map(of));
      case "neg":
        return negative(of(u));
      case "re":
      case "im":
        return node(op, of(u));
      case "*":
        return sum(
          args.map((_, at) => times(...args.map((arg, index) => (index === at ? of(arg) : arg)))),
        );
      case "/": {
        const [, v] = args;
        return sum([
          times(of(u), inverse(v)),
          negative(times(u, of(v), inverse(node("^", v, TWO)))),
        ]);
      }
      case "^": {
        const [, v] = args;
        if (of(v) !== NOUGHT)
          return times(part, sum([times(of(v), node("ln", u)), times(v, of(u), inverse(u))]));
        const [above, below] = rationalOf(v) ?? [];
        return times(v, above === 1n && below === 1n ? UNIT : node("^", u, minus(v, UNIT)), of(u));
      }
      case "abs":
        return node("re", times(part, inverse(u), of(u)));
      default:
        return times(outer(part), of(u));
    }
  }
  return of(tree);
}

/** The derivative of a function with respect to its first argument. */
function outer(tree: Node): Node {
  const u = argument(tree);
  const square = node("^", u, TWO);
  switch (tree.op) {
    case "exp":
      return tree;
    case "ln":
      return inverse(u);
    case "sin":
      return node("cos", u);
    case "cos":
      return negative(node("sin", u));
    case "asin":
      return inverse(node("^", minus(UNIT, square), inverse(TWO)));
    case "atan":
      return inverse(node("+", UNIT, square));
    case "surd":
      return node("/", tree, node("*", tree.args[1], u));
    case "sign":
    case "floor":
      return NOUGHT;
    default:
      throw new Refusal(UNDECIDED);
  }
}
