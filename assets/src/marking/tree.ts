// An answer or a solution as it was written, with nothing simplified.

/**
 * `op` is an operator, a constant, a function of `vocabulary.ts`, a collection, or one of `number`,
 * `name`, `string` and `call`, whose spelling is in `text`. A difference is a sum with a `neg` in it.
 */
export interface Node {
  op: string;
  args: Node[];
  text: string;
}

export const RELATIONS = ["=", "!=", "<", "<=", ">", ">="];
export const CONNECTIVES = ["and", "or", "xor", "not", "implies"];
/** `solutions` is what Giac's `solve` gives: a set, which readers write in many ways. */
export const COLLECTIONS = ["list", "set", "sequence", "solutions"];

export function node(op: string, ...args: Node[]): Node {
  return { op, args, text: "" };
}

export function variable(text: string): Node {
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

export function argument(tree: Node, index = 0): Node {
  return tree.args[index] as Node;
}

export function operands(tree: Node): [Node, Node] {
  return tree.args as [Node, Node];
}

export function withArgs(tree: Node, change: (arg: Node) => Node): Node {
  return { ...tree, args: tree.args.map((arg) => change(arg)) };
}

/** The tree and all below it. A part that is shared comes once. */
export function parts(tree: Node): Node[] {
  const found = new Set([tree]);
  for (const part of found) for (const arg of part.args) found.add(arg);
  return [...found];
}

export function has(tree: Node, ...ops: string[]): boolean {
  return parts(tree).some(({ op }) => ops.includes(op));
}

export function spellings(op: string, ...trees: Node[]): string[] {
  const found = trees.flatMap(parts).filter((part) => part.op === op);
  return [...new Set(found.map(({ text }) => text))].sort();
}

export function namesIn(...trees: Node[]): string[] {
  return spellings("name", ...trees);
}

/** Equal for trees that differ only in the order of terms and factors. */
export function keyOf({ op, text, args }: Node): string {
  const keys = args.map(keyOf);
  return `${op}:${text}(${op === "+" || op === "*" ? keys.sort() : keys})`;
}

export function substitute(tree: Node, values: Map<string, Node>): Node {
  if (tree.op === "name") return values.get(tree.text) ?? tree;
  return withArgs(tree, (arg) => substitute(arg, values));
}

export function isStatement({ op }: Node): boolean {
  return RELATIONS.includes(op) || CONNECTIVES.includes(op) || op === "true" || op === "false";
}

/** Replaces each expression that statements and collections hold. */
export function mapLeaves(tree: Node, change: (leaf: Node) => Node): Node {
  const holds = isStatement(tree) || COLLECTIONS.includes(tree.op);
  return holds ? withArgs(tree, (arg) => mapLeaves(arg, change)) : change(tree);
}

export function leavesOf(tree: Node): Node[] {
  const leaves: Node[] = [];
  mapLeaves(tree, (leaf) => leaves[leaves.push(leaf) - 1] as Node);
  return leaves;
}

/** The terms of a sum, without their signs. */
export function termsOf(tree: Node): Node[] {
  return tree.op === "+" || tree.op === "neg" ? tree.args.flatMap(termsOf) : [tree];
}

export function product(factors: Node[]): Node {
  return factors.length > 1 ? node("*", ...factors) : (factors[0] ?? number(1));
}
