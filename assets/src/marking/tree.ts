// An answer or a solution as it was written, with nothing simplified.
//
// A node's `op` says what it is, and fixes its other fields: after `tree.op === "/"`, `tree.args` is
// known to be a pair. Every node has `args`, so that a walk over a tree needs no cases.

/** The functions that castex knows, by the number of their arguments. */
// biome-ignore format: one family of functions to a line
export const FUNCTIONS_OF_ONE = [
  "sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "acot", "asec", "acsc",
  "sinh", "cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh", "acoth", "asech", "acsch",
  "exp", "ln", "log10", "log2", "sqrt", "cbrt",
  "abs", "sign", "floor", "ceil", "factorial", "re", "im", "conj", "arg",
  "erf", "erfc", "Gamma", "Zeta", "Psi", "Ei", "Si", "Ci", "LambertW",
] as const;
export const FUNCTIONS_OF_TWO = ["logb", "surd", "binomial", "perm", "Beta"] as const;

/** `undef` is "does not exist". */
export type Constant = "pi" | "e" | "i" | "inf" | "undef" | "true" | "false";
export const RELATIONS = ["=", "!=", "<", "<=", ">", ">="] as const;
export const CONNECTIVES = ["and", "or", "xor", "not", "implies"] as const;
/** `solutions` is what Giac's `solve` gives: a set, which readers write in many ways. */
export const COLLECTIONS = ["list", "set", "sequence", "solutions"] as const;

export type Relation = (typeof RELATIONS)[number];
export type Collection = (typeof COLLECTIONS)[number];

/** One type of node for each name in `Name`. */
type Each<Name, Args> = Name extends string ? { op: Name; args: Args } : never;

/** The nodes that carry a spelling. A `call` is to a function that castex has no rule for. */
export type Spelt =
  | { op: "number"; text: string; args: [] }
  | { op: "name"; text: string; args: [] }
  | { op: "string"; text: string; args: [] }
  | { op: "call"; text: string; args: Node[] };

type Arithmetic =
  // A difference is a sum with a `neg` in it, and `pm` is ±.
  | Each<"+" | "*", Node[]>
  | Each<"neg" | "pm", [operand: Node]>
  | Each<"/", [above: Node, below: Node]>
  | Each<"^", [base: Node, exponent: Node]>;

type Application =
  | Each<(typeof FUNCTIONS_OF_ONE)[number], [Node]>
  | Each<(typeof FUNCTIONS_OF_TWO)[number], [Node, Node]>
  | Each<"min" | "max", [Node, Node, ...Node[]]>
  | Each<"diff", [body: Node, variable: Node] | [body: Node, variable: Node, order: Node]>
  | Each<"int", [body: Node, variable: Node] | [body: Node, variable: Node, from: Node, to: Node]>
  | Each<"limit", [body: Node, variable: Node, towards: Node]>
  | Each<"sum" | "product", [body: Node, index: Node, from: Node, to: Node]>;

type Statement =
  | Each<Relation | "xor" | "implies", [left: Node, right: Node]>
  | Each<"not", [Node]>
  | Each<"or", Node[]>
  // `1<x<2` is `1<x and x<2`, marked as a chain so that it is shown as it was written.
  | { op: "and"; args: Node[]; isChain?: boolean };

/** A range `a..b` and an entry `a[k]`. Only an author or Giac writes these. */
type GiacOnly = Each<"..", [from: Node, to: Node]> | Each<"at", [list: Node, ...indices: Node[]]>;

export type Node =
  | Spelt
  | Each<Constant, []>
  | Arithmetic
  | Application
  | Statement
  | Each<Collection, Node[]>
  | GiacOnly;

export type Op = Node["op"];
export type FunctionName = Application["op"];
export type NodeOf<Name extends Op> = Extract<Node, { op: Name }>;

export function node<Name extends Exclude<Op, Spelt["op"]>>(
  op: Name,
  ...args: NodeOf<Name>["args"]
): Node {
  return { op, args } as Node;
}

/** For a function that is known only at run time. The caller has counted the arguments. */
export function applied(op: FunctionName, args: Node[]): Node {
  return { op, args } as Node;
}

export function call(text: string, ...args: Node[]): Node {
  return { op: "call", args, text };
}

export function variable(text: string): NodeOf<"name"> {
  return { op: "name", args: [], text };
}

export function number(value: string | number | bigint): Node {
  const text = String(value);
  return text.startsWith("-")
    ? node("neg", number(text.slice(1)))
    : { op: "number", args: [], text };
}

export function minus(a: Node, b: Node): Node {
  return node("+", a, node("neg", b));
}

export function is<Name extends Op>(tree: Node, ...ops: readonly Name[]): tree is NodeOf<Name> {
  return ops.includes(tree.op as Name);
}

/** Empty for a node that has no spelling. */
export function textOf(tree: Node): string {
  return "text" in tree ? tree.text : "";
}

export function isChain(tree: Node): boolean {
  return tree.op === "and" && tree.isChain === true;
}

/** For a tree whose shape the caller knows, but its type does not: a list from Giac, for one. */
export function argument(tree: Node, index = 0): Node {
  return tree.args[index] as Node;
}

/** The same node with each argument changed. */
export function withArgs(tree: Node, change: (arg: Node) => Node): Node {
  return { ...tree, args: tree.args.map((arg) => change(arg)) } as Node;
}

/** The tree and all below it. A part that is shared comes once. */
export function parts(tree: Node): Node[] {
  const found = new Set([tree]);
  for (const part of found) for (const arg of part.args) found.add(arg);
  return [...found];
}

/** Whether any part of the tree is one of these. */
export function has(tree: Node, ...ops: readonly Op[]): boolean {
  return parts(tree).some(({ op }) => ops.includes(op));
}

/** Each once, in alphabetical order. */
export function spellings(op: Spelt["op"], ...trees: Node[]): string[] {
  const found = trees.flatMap(parts).filter((part) => part.op === op);
  return [...new Set(found.map(textOf))].sort();
}

export function namesIn(...trees: Node[]): string[] {
  return spellings("name", ...trees);
}

/** Equal for trees that differ only in the order of terms and factors. */
export function keyOf(tree: Node): string {
  const { op, args } = tree;
  const text = isChain(tree) ? "chain" : textOf(tree);
  const keys = args.map(keyOf);
  return `${op}:${text}(${op === "+" || op === "*" ? keys.sort() : keys})`;
}

export function substitute(tree: Node, values: Map<string, Node>): Node {
  if (tree.op === "name") return values.get(tree.text) ?? tree;
  return withArgs(tree, (arg) => substitute(arg, values));
}

export function isStatement(tree: Node): boolean {
  return is(tree, ...RELATIONS, ...CONNECTIVES, "true", "false");
}

export function isCollection(tree: Node): boolean {
  return is(tree, ...COLLECTIONS);
}

/** Replaces each expression that statements and collections hold. */
export function mapLeaves(tree: Node, change: (leaf: Node) => Node): Node {
  const holds = isStatement(tree) || isCollection(tree);
  return holds ? withArgs(tree, (arg) => mapLeaves(arg, change)) : change(tree);
}

/** The expressions in a tree: the sides of its statements and the entries of its collections. */
export function leavesOf(tree: Node): Node[] {
  const leaves: Node[] = [];
  mapLeaves(tree, (leaf) => leaves[leaves.push(leaf) - 1] as Node);
  return leaves;
}

/** The terms of a sum, without their signs. */
export function termsOf(tree: Node): Node[] {
  return tree.op === "+" || tree.op === "neg" ? tree.args.flatMap(termsOf) : [tree];
}

/** What `and` or `or` joins, however it is bracketed. */
export function membersOf(tree: Node, ...ops: readonly Op[]): Node[] {
  return ops.includes(tree.op) ? tree.args.flatMap((arg) => membersOf(arg, ...ops)) : [tree];
}

export function product(factors: Node[]): Node {
  return factors.length > 1 ? node("*", ...factors) : (factors[0] ?? number(1));
}
