// Finds the cell that a saved entry belongs to. In doubt it finds none: work that is offered back
// costs the reader a moment, and work in the wrong cell misleads.

import { randomStream } from "../base/random.ts";
import type { Cell } from "../model/model.ts";
import type { Anchor, Answer, Entry, Post } from "./format.ts";

/** A cell that can take work. */
export interface Home extends Anchor {
  /** Its `codeKey`. */
  key: string;
  editable: boolean;
  sliders: string[];
}

/** The author's code, in a form that a change of layout leaves alone. */
export function codeKey({ original, command = "" }: Pick<Anchor, "original" | "command">): string {
  return `${command}(${original.replace(/\s+/g, "")})`;
}

/** How sure it is that the entry was made in this cell. 0 is no. */
function likeness(entry: Entry, key: string, home: Home): number {
  const fits =
    entry.scope === home.scope &&
    (entry.code === undefined || home.editable) &&
    Object.keys(entry.sliders ?? {}).every((name) => home.sliders.includes(name));
  if (!fits) return 0;
  const sameLabel = entry.label !== undefined && entry.label === home.label;
  const relabelled = entry.label !== undefined && home.label !== undefined && !sameLabel;
  if (relabelled || key !== home.key) return sameLabel ? 4 : 0;

  const [rank, count] = entry.twin;
  const sameRank = rank === home.twin[0] && count === home.twin[1];
  const sameContext = entry.context !== "" && entry.context === home.context;
  return (sameLabel ? 4 : 0) + (sameContext ? 2 : 0) + (sameRank ? 1 : 0);
}

/** Gives each home at most one entry. The entries that are left over have lost their cell. */
export function match(entries: Entry[], homes: Home[]): Map<Home, Entry> {
  return pair(entries, homes, (entry) => {
    const key = codeKey(entry);
    return homes.map((home) => likeness(entry, key, home));
  });
}

export function digest(text: string): string {
  return Math.floor(randomStream(text)() * 2 ** 32).toString(36);
}

export function anchorsOf(exercises: [cell: Cell, scope: string][]): Post[] {
  return exercises.map((exercise) => {
    const [{ label, code }, scope] = exercise;
    const all = exercises.filter(([, other]) => other === scope);
    const rank = [all.indexOf(exercise), all.length];
    return { scope, label, solution: digest(codeKey({ original: code })), rank };
  });
}

/** An exercise whose solution was corrected is still the same one, if it stands where it stood. */
export function matchAnswers(answers: Answer[], posts: Post[]): Map<Post, Answer> {
  const score = (answer: Answer, post: Post): number => {
    const [label, solution, context, rank] = (
      ["label", "solution", "context", "rank"] as const
    ).map((field) =>
      Number(post[field] !== undefined && String(answer[field]) === String(post[field])),
    ) as [number, number, number, number];
    const relabelled = answer.label !== undefined && post.label !== undefined && !label;
    const isSure = label || solution || (rank && (context || post.context === undefined));
    return answer.scope === post.scope && isSure && !relabelled
      ? 8 * label + 4 * solution + 2 * context + rank
      : 0;
  };
  return pair(answers, posts, (answer) => posts.map((post) => score(answer, post)));
}

function pair<Saved, Place>(
  entries: Saved[],
  homes: Place[],
  scoresOf: (entry: Saved) => number[],
): Map<Place, Saved> {
  const pairs = entries.flatMap((entry) => {
    const scores = scoresOf(entry);
    const best = Math.max(0, ...scores);
    const home = homes[scores.indexOf(best)];
    const clear = best > 0 && scores.indexOf(best) === scores.lastIndexOf(best);
    return home && clear ? [{ entry, home, best }] : [];
  });
  // The surest comes last, and so wins its cell.
  return new Map(pairs.sort((a, b) => a.best - b.best).map(({ home, entry }) => [home, entry]));
}
