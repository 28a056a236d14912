// Arithmetic on vectors and matrices, which is done entry by entry before they are compared.

import { type Node, node, product, withArgs } from "./tree.ts";

/** Moves a number that multiplies a list into its entries. With `adds`, sums of lists are done too. */
export function entrywise(written: Node, adds = false): Node {
  const tree = withArgs(written, (arg) => entrywise(arg, adds));
  const { op, args } = tree;
  const lists = args.filter((arg) => arg.op === "list");
  const [list] = lists;
  if (!list) return tree;
  const each = (change: (entry: Node, index: number) => Node): Node =>
    node("list", ...list.args.map((entry, index) => entrywise(change(entry, index), adds)));
  if (op === "neg") return each((entry) => node("neg", entry));
  if (op === "/" && args[1].op !== "list") return each((entry) => node("/", entry, args[1]));
  if (op === "*" && lists.length === 1)
    return each((entry) => product(args.map((arg) => (arg === list ? entry : arg))));
  const isSum =
    op === "+" && args.every((arg) => arg.op === "list" && arg.args.length === list.args.length);
  if (adds && isSum)
    return each((_, index) => node("+", ...args.map((arg) => arg.args[index] as Node)));
  return tree;
}
