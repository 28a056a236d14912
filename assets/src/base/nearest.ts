// Finds the name for a "did you mean" message.

const MOST_EDITS = 2;
/** A shorter word is a part of too many names. */
const SHORTEST_PART = 3;

/**
 * The candidate that `word` most likely misspells, if one is close. Rust's `nearest` has the same
 * rule, and `nearest.cases.json` tests both.
 */
export function nearest(word: string, candidates: string[]): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.min(MOST_EDITS, Math.floor(typed.length / 2)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(typed.length - candidate.length) >= least) continue;
    const cost = distance(typed, candidate.toLowerCase());
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best;
}

/** For a word that is known to be wrong: the nearest name, or else one that it holds or is part of. */
export function suggestion(word: string, candidates: string[]): string | undefined {
  const typed = word.toLowerCase();
  const overlaps = (candidate: string): boolean =>
    typed.length >= SHORTEST_PART && (candidate.includes(typed) || typed.includes(candidate));
  return nearest(word, candidates) ?? candidates.find(overlaps);
}

/** Edit distance, where swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Number.POSITIVE_INFINITY;
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const replace = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? at(i - 2, j - 2) + 1 : replace;
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replace, swap));
    }
  }
  return at(a.length, b.length);
}
