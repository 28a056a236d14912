// Finds the cell or exercise that saved work belongs to, after the author may have changed the page.
//
// In doubt it finds none. The work is then offered back to the reader, which is better than showing
// it in the wrong cell.

import { randomStream } from "../base/random.ts";
import type { Cell } from "../model/model.ts";
import type { Anchor, Answer, Entry, ExerciseAnchor } from "./format.ts";

/** A cell of the page as it is now, described so that saved work can be matched to it. */
export interface CellTarget extends Anchor {
  /** Its `codeKey`. */
  key: string;
  editable: boolean;
  sliders: string[];
}

/** The author's code, in a form that a change of layout leaves alone. */
export function codeKey({ original, command = "" }: Pick<Anchor, "original" | "command">): string {
  return `${command}(${original.replace(/\s+/g, "")})`;
}

/** What each kind of agreement adds to a score. Each outweighs all those after it together. */
const CELL_WEIGHT = { label: 4, context: 2, rank: 1 };
const ANSWER_WEIGHT = { label: 8, solution: 4, context: 2, rank: 1 };

/** How sure it is that the entry was made in this cell. 0 is no. */
function cellScore(entry: Entry, key: string, target: CellTarget): number {
  const fits =
    entry.scope === target.scope &&
    (entry.code === undefined || target.editable) &&
    Object.keys(entry.sliders ?? {}).every((name) => target.sliders.includes(name));
  if (!fits) return 0;
  const sameLabel = entry.label !== undefined && entry.label === target.label;
  const byLabel = sameLabel ? CELL_WEIGHT.label : 0;
  const relabelled = entry.label !== undefined && target.label !== undefined && !sameLabel;
  if (relabelled || key !== target.key) return byLabel;

  const [rank, count] = entry.twin;
  const sameRank = rank === target.twin[0] && count === target.twin[1];
  const sameContext = entry.context !== "" && entry.context === target.context;
  return byLabel + (sameContext ? CELL_WEIGHT.context : 0) + (sameRank ? CELL_WEIGHT.rank : 0);
}

/** Gives each cell at most one entry. The entries that are left over have lost their cell. */
export function match(entries: Entry[], targets: CellTarget[]): Map<CellTarget, Entry> {
  return pair(entries, targets, (entry) => {
    const key = codeKey(entry);
    return targets.map((target) => cellScore(entry, key, target));
  });
}

/** A short checksum. Saved work holds these, so it must never change. */
export function digest(text: string): string {
  return Math.floor(randomStream(text)() * 2 ** 32).toString(36);
}

export function anchorsOf(
  exercises: [cell: Pick<Cell, "label" | "code">, scope: string][],
): ExerciseAnchor[] {
  return exercises.map((exercise) => {
    const [{ label, code }, scope] = exercise;
    const all = exercises.filter(([, other]) => other === scope);
    const rank = [all.indexOf(exercise), all.length];
    return { scope, label, solution: digest(codeKey({ original: code })), rank };
  });
}

/** An exercise whose solution was corrected is still the same one, if it stands where it stood. */
export function matchAnswers(
  answers: Answer[],
  anchors: ExerciseAnchor[],
): Map<ExerciseAnchor, Answer> {
  const score = (answer: Answer, anchor: ExerciseAnchor): number => {
    const [label, solution, context, rank] = (
      ["label", "solution", "context", "rank"] as const
    ).map((field) =>
      anchor[field] !== undefined && String(answer[field]) === String(anchor[field])
        ? ANSWER_WEIGHT[field]
        : 0,
    ) as [number, number, number, number];
    const relabelled = answer.label !== undefined && anchor.label !== undefined && !label;
    const isSure = label || solution || (rank && (context || anchor.context === undefined));
    return answer.scope === anchor.scope && isSure && !relabelled
      ? label + solution + context + rank
      : 0;
  };
  return pair(answers, anchors, (answer) => anchors.map((anchor) => score(answer, anchor)));
}

/** Gives each entry to its best place, unless two places are equally good. */
function pair<Saved, Place>(
  entries: Saved[],
  targets: Place[],
  scoresOf: (entry: Saved) => number[],
): Map<Place, Saved> {
  const pairs = entries.flatMap((entry) => {
    const scores = scoresOf(entry);
    const best = Math.max(0, ...scores);
    const target = targets[scores.indexOf(best)];
    const clear = best > 0 && scores.indexOf(best) === scores.lastIndexOf(best);
    return target && clear ? [{ entry, target, best }] : [];
  });
  // The surest comes last, and so wins its cell.
  return new Map(pairs.sort((a, b) => a.best - b.best).map(({ target, entry }) => [target, entry]));
}
