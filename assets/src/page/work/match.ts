// Finds the cell that a saved entry belongs to. In doubt it finds none: work that is offered back
// costs the reader a moment, and work in the wrong cell misleads.

import type { Anchor, Entry } from "./format.ts";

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
  const pairs = entries.flatMap((entry) => {
    const key = codeKey(entry);
    const scores = homes.map((home) => likeness(entry, key, home));
    const best = Math.max(0, ...scores);
    const home = homes[scores.indexOf(best)];
    const clear = best > 0 && scores.indexOf(best) === scores.lastIndexOf(best);
    return home && clear ? [{ entry, home, best }] : [];
  });
  // The surest comes last, and so wins its cell.
  return new Map(pairs.sort((a, b) => a.best - b.best).map(({ home, entry }) => [home, entry]));
}
