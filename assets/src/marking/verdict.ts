// What marking concludes, before it is put into the reader's language.

import { type Arguments, type Key, translate } from "../base/messages.ts";

/** An answer that is `unread` or `undecided` is neither right nor wrong. */
export type Status = "right" | "wrong" | "unread" | "undecided";

export interface Verdict {
  status: Status;
  key: Key;
  args?: Arguments;
  /** The positions, from 1, that lead to the entry which the message is about. */
  entry?: number[];
  /** The line of a working, from 1, that the message is about. */
  line?: number;
  /** The words of an author's own check. */
  message?: string;
}

export const RIGHT: Verdict = { status: "right", key: "mark.right" };
export const UNDECIDED: Verdict = { status: "undecided", key: "mark.undecided" };

export function wrong(key: Key, args?: Arguments): Verdict {
  return { status: "wrong", key, args };
}

/** Ends the marking of an answer from any depth. */
export class Refusal extends Error {
  constructor(readonly verdict: Verdict) {
    super(verdict.key);
  }
}

export function unread(key: Key, args?: Arguments): Refusal {
  return new Refusal({ status: "unread", key, args });
}

export function ambiguous(first: string, second: string): Refusal {
  return unread("read.ambiguous", { first, second });
}

export function feedbackOf({ key, args, entry, line, message }: Verdict, lang: string): string {
  const text = message || translate(lang, key, args);
  const placed = entry ? translate(lang, "mark.entry", { entry: entry.join(", "), text }) : text;
  return line ? translate(lang, "mark.line", { line, text: placed }) : placed;
}
