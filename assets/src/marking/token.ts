// The units into which an answer is cut before it is parsed.

import type { Constant, FunctionName, Node } from "./tree.ts";

/** `text` is the usual spelling, whatever was typed. A `call` is a name that castex has no rule for. */
export type Piece =
  | { kind: "function"; text: FunctionName }
  | { kind: "constant"; text: Constant }
  | { kind: "number" | "name" | "call" | "string" | "sign" | "end"; text: string };

/** `spaced` says whether white space stands before it. */
export type Token = Piece & { spaced: boolean };

/** What helps to read an answer. Text without one is an author's or the engine's, in Giac's syntax. */
export interface Context {
  lang: string;
  decimalComma: boolean;
  solution: Node;
  /** Whether `log` is the natural logarithm in the solution as it was written. */
  log: boolean;
  /** Whether the reader chooses letters, so that `Acos(x)` has a factor `A`. */
  hasFreeLetters?: boolean;
  /** Whether a decimal is asked for, so that the `e` of `5e-4` is no constant. */
  wantsDecimal?: boolean;
}
