// Turns a cell into the job that the engine runs, and places in that job back into the cell.

import { solutionCode } from "../marking/solution.ts";
import type { Cell, Failure, Job } from "../model/model.ts";
import { writeNumber } from "./number.ts";

/** What the engine is asked to do for a cell, with the code and slider values that it holds. */
export function jobOf({ cell }: { cell: Cell }): Job {
  const setup = cell.sliders.map(({ name, value }) => `${name}:=${writeNumber(value)};`).join("");
  const { exercise, seed, python } = cell;
  const code = composed(exercise ? solutionCode(cell.code, exercise) : wrapped(cell));
  // Python's syntax has no way to ask for a solution's parts.
  if (seed === undefined) return { setup, code, python: python && !exercise };
  // A bare `srand` takes its seed from the clock, and could not draw a variant again.
  const seeding = `srand(${seed})`;
  const seeded = code.replace(/\b(srand|randseed)\b\s*(\(\s*\))?(?!\s*\()/g, seeding);
  return { setup: `${seeding};${setup}`, code: seeded, python: python && !exercise };
}

/** Some systems write an accent apart from its letter, which would make another name of a word. */
export function composed(text: string): string {
  return /[\u0300-\u036f]/.test(text) ? text.normalize("NFC") : text;
}

function wrapped({ command, code }: Cell): string {
  if (!command) return code;
  // A comment on the last line would swallow the closing bracket.
  return `${command}(${code}${/(\/\/|#).*$/.test(code) ? "\n" : ""})`;
}

/** The failure, with its place counted in the cell's own code rather than in the job's. */
export function failureInCell(cell: Cell, failure: Failure): Failure {
  if (!cell.command || failure.line !== 1 || !failure.column) return failure;
  return { ...failure, column: Math.max(1, failure.column - cell.command.length - 1) };
}
