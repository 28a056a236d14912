// Reads a set of real numbers, such as `]-∞;2] ∪ {3}` or `ℝ\{1}`, as a statement about the unknown.

import { infiniteSign } from "./statements.ts";
import { isCollection, isStatement, type Node, namesIn, node, parts, variable } from "./tree.ts";
import { unread } from "./verdict.ts";

type Read = (text: string) => Node;

/** An operation on sets. A letter or a minus is one only between two sets. */
const OPERATION = /(?<=[[\])}R+*])\s*(∪|∩|\\|[Uu]|or|ou|oder|o|-(?=\s*\{))\s*(?=[[\]({]|I?R)/;
const INTERVAL = /^([[\](])([^[\]{}]*[,;][^[\]{}]*)([[\])])$/;

/** Undefined if the text is no such set. `read` reads an end, or a set in braces. */
export function readRealSet(text: string, name: string, read: Read): Node | undefined {
  const [first = "", ...rest] = text.trim().split(OPERATION);
  const unknown = variable(name);
  // An intersection binds more tightly than a union, and a difference takes all that stands before it.
  let united = [pieceOf(first, unknown, read)];
  for (let at = 0; at < rest.length; at += 2) {
    const [sign = "", piece] = [rest[at], pieceOf(rest[at + 1] ?? "", unknown, read)];
    const last = united[united.length - 1];
    if (!piece || !last) return undefined;
    if (sign === "∩") united[united.length - 1] = node("and", last, piece);
    else if (/[\\-]/.test(sign)) united = [node("and", anyOf(united as Node[]), negation(piece))];
    else united.push(piece);
  }
  return united[0] && anyOf(united as Node[]);
}

export function anyOf(cases: Node[]): Node {
  return cases.length > 1 ? node("or", ...cases) : (cases[0] ?? node("false"));
}

function negation(tree: Node): Node {
  if (tree.op === "or") return node("and", ...tree.args.map(negation));
  return tree.op === "=" ? node("!=", ...tree.args) : node("not", tree);
}

const REALS = new Map([
  ["", "(-inf;inf)"],
  ["+", "[0;inf)"],
  ["-", "(-inf;0]"],
  ["+*", "(0;inf)"],
  ["-*", "(-inf;0)"],
]);

function pieceOf(text: string, unknown: Node, read: Read): Node | undefined {
  const isNumber = (tree: Node): boolean =>
    !parts(tree).some((part) => isStatement(part) || isCollection(part)) &&
    !namesIn(tree).includes(namesIn(unknown)[0] ?? "");
  if (/^I?R\^?\*$/.test(text)) return node("!=", unknown, read("0"));
  if (/^\{[^{}]*\}$/.test(text)) {
    const { args } = read(text);
    return args.every(isNumber) ? anyOf(args.map((value) => node("=", unknown, value))) : undefined;
  }
  const reals = /^I?R/.test(text) ? REALS.get(text.replace(/^I?R|[_^()]/g, "")) : undefined;
  const [, opening, inside = "", closing] = INTERVAL.exec(reals ?? text) ?? [];
  const [from, to] = endsOf(inside)?.map(read) ?? [];
  if (!from || !to || !isNumber(from) || !isNumber(to)) return undefined;
  const [hasFrom, hasTo] = [opening === "[", closing === "]"];
  if ((hasFrom && infiniteSign(from)) || (hasTo && infiniteSign(to))) throw unread("read.infinite");
  const below = node(hasTo ? "<=" : "<", unknown, to);
  if (infiniteSign(from) < 0 && infiniteSign(to) === 0) return below;
  if (infiniteSign(to) > 0 && infiniteSign(from) === 0)
    return node(hasFrom ? ">=" : ">", unknown, from);
  return { op: "and", args: [node(hasFrom ? "<=" : "<", from, unknown), below], isChain: true };
}

/** An interval has two ends, so a lone comma is no decimal one. */
function endsOf(inside: string): string[] | undefined {
  const isBalanced = (end: string): boolean => end.split("(").length === end.split(")").length;
  return [";", ", ", ","]
    .map((separator) => inside.split(separator))
    .find((ends) => ends.length === 2 && ends.every(isBalanced));
}
