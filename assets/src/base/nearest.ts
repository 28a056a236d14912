// Finds the name for a "did you mean" message.

/** The candidate that `word` most likely misspells, if one is close. */
export function nearest(word: string, candidates: string[]): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(typed.length - candidate.length) >= least) continue;
    const cost = distance(typed, candidate);
    if (cost < least) [best, least] = [candidate, cost];
  }
  const overlaps = (candidate: string): boolean =>
    typed.length > 2 && (candidate.includes(typed) || typed.includes(candidate));
  return best ?? candidates.find(overlaps);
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
