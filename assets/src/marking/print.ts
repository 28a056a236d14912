// Writes a tree in Giac's syntax.

import { argument, type Node, RELATIONS } from "./tree.ts";

/** Higher binds tighter. */
export function rankOf({ op }: Node): number {
  if (RELATIONS.includes(op)) return 6;
  const ranks = { sequence: 0, implies: 1, or: 2, xor: 3, and: 4, not: 5, "..": 7, "+": 8, neg: 9 };
  return new Map(Object.entries({ ...ranks, pm: 9, "*": 10, "/": 10, "^": 11 })).get(op) ?? 12;
}

const OPENINGS = new Map(Object.entries({ list: "[", set: "set[", solutions: "list[" }));

/** For a `reader`, `1<x<2` stays a chain, and extra brackets show how products and quotients group. */
export function print(tree: Node, audience: "giac" | "reader" = "giac"): string {
  const { op, args, text } = tree;
  const rank = rankOf(tree);
  const part = (arg: Node, least = rank + 1): string =>
    rankOf(arg) < least ? `(${print(arg, audience)})` : print(arg, audience);
  const entries = (nodes = args): string => nodes.map((arg) => part(arg, 1)).join(",");
  const chain = (sign: string): string =>
    args
      .map((arg, index) =>
        part(arg, index === 0 && (audience === "giac" || arg.op === "*") ? rank : rank + 1),
      )
      .join(sign);

  if (OPENINGS.has(op)) return `${OPENINGS.get(op)}${entries()}]`;
  if (op === "sequence") return entries();
  if (op === "call") return `${text}(${entries()})`;
  if (op === "at") return `${part(argument(tree), rank)}[${entries(args.slice(1))}]`;
  if (op === "neg" || op === "pm") return `${op === "neg" ? "-" : "±"}${part(argument(tree))}`;
  if (op === "+") {
    const terms = args.map((arg) => part(arg));
    return terms
      .map((term, index) => (index === 0 || /^[-±]/.test(term) ? term : `+${term}`))
      .join("");
  }
  if (op === "*" || op === "/") return chain(op);
  if (op === "^" || op === ".." || RELATIONS.includes(op))
    return args.map((arg) => part(arg)).join(op);
  if (text === "chain" && audience === "reader") {
    const links = args.map((link) => link.op + part(argument(link, 1), 7));
    return part(argument(argument(tree)), 7) + links.join("");
  }
  if (op === "not") return `not(${entries()})`;
  if (rank < 5) return args.map((arg) => part(arg, 6)).join(` ${op} `);
  return args.length > 0 ? `${op}(${entries()})` : text || op;
}
