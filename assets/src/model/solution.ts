// The model solution of an exercise, as the build works it out and writes it into the page.

export interface Solution {
  /** In Giac's syntax, with no name of the set-up left in it. */
  text: string;
  /** The author's last statement. */
  source: string;
  /** The operations that Giac carried out for it, and that an answer may not leave undone. */
  worked: string[];
  assumptions: Record<string, Assumption>;
  /** For `approx`: a single value as a decimal, if it is not one already. */
  rounded?: string;
  series?: Series;
  /** For `units`: what `text` is measured in, as in `m*s^-1`. */
  unit?: string;
  /** For `working`: the line before the first, in Giac's syntax. */
  start?: string;
  /** Whether an author's function has the name of a check, and so replaces it. */
  hasOwnCheck?: boolean;
}

/** The remainder of a solution that is a series. */
export interface Series {
  /** What it is a series in: `x`, `x-1` or `1/x`. */
  step: string;
  /** The power of the step in the remainder. */
  order: number;
  /** The lowest power that may follow the solution's terms. */
  next: number;
}

/** What the author's `assume` says of a variable. */
export interface Assumption {
  integer: boolean;
  /** Closed intervals, with null for an infinite end. With none, any value will do. */
  ranges: [from: number | null, to: number | null][];
  excluded: number[];
}
