// Writes a tree in Giac's syntax.

import { argument, is, isChain, type Node, type Op, RELATIONS, textOf } from "./tree.ts";

/** How tightly a node binds. A part needs brackets where it binds less tightly than its place asks. */
export enum Rank {
  Sequence,
  Implies,
  Or,
  Xor,
  And,
  Not,
  Relation,
  Range,
  Sum,
  Sign,
  Product,
  Power,
  Atom,
}

const RANKS: Partial<Record<Op, Rank>> = {
  sequence: Rank.Sequence,
  implies: Rank.Implies,
  or: Rank.Or,
  xor: Rank.Xor,
  and: Rank.And,
  not: Rank.Not,
  "..": Rank.Range,
  "+": Rank.Sum,
  neg: Rank.Sign,
  pm: Rank.Sign,
  "*": Rank.Product,
  "/": Rank.Product,
  "^": Rank.Power,
};

export function rankOf(tree: Node): Rank {
  return is(tree, ...RELATIONS) ? Rank.Relation : (RANKS[tree.op] ?? Rank.Atom);
}

const OPENINGS: Partial<Record<Op, string>> = { list: "[", set: "set[", solutions: "list[" };

/** For a `reader`, `1<x<2` stays a chain, and extra brackets show how products and quotients group. */
export function print(tree: Node, audience: "giac" | "reader" = "giac"): string {
  const { op, args } = tree;
  const rank = rankOf(tree);
  const part = (arg: Node, least = rank + 1): string =>
    rankOf(arg) < least ? `(${print(arg, audience)})` : print(arg, audience);
  const entries = (nodes: Node[] = args): string =>
    nodes.map((arg) => part(arg, Rank.Sequence + 1)).join(",");
  const factor = (arg: Node, index: number): string =>
    part(arg, index === 0 && (audience === "giac" || arg.op === "*") ? rank : rank + 1);

  if (OPENINGS[op]) return `${OPENINGS[op]}${entries()}]`;
  if (op === "sequence") return entries();
  if (op === "call") return `${tree.text}(${entries()})`;
  if (op === "at") return `${part(args[0], rank)}[${entries(args.slice(1))}]`;
  if (op === "neg" || op === "pm") return `${op === "neg" ? "-" : "±"}${part(args[0])}`;
  if (op === "+") {
    const terms = args.map((arg) => part(arg));
    return terms
      .map((term, index) => (index === 0 || /^[-±]/.test(term) ? term : `+${term}`))
      .join("");
  }
  if (op === "*" || op === "/") return args.map(factor).join(op);
  if (op === "^" || op === ".." || rank === Rank.Relation)
    return args.map((arg) => part(arg)).join(op);
  if (isChain(tree) && audience === "reader") {
    const links = args.map((link) => link.op + part(argument(link, 1), Rank.Range));
    return part(argument(argument(tree)), Rank.Range) + links.join("");
  }
  if (op === "not") return `not(${entries()})`;
  if (rank < Rank.Not) return args.map((arg) => part(arg, Rank.Relation)).join(` ${op} `);
  return args.length > 0 ? `${op}(${entries()})` : textOf(tree) || op;
}
