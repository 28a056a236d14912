import type { Cell, Failure, Job } from "./model.ts";
import { writeNumber } from "./number.ts";

/** What the engine is asked to do for a cell, with the code and slider values that it holds. */
export function jobOf({ cell }: { cell: Cell }): Job {
  const setup = cell.sliders.map(({ name, value }) => `${name}:=${writeNumber(value)};`).join("");
  return { setup, code: composed(wrapped(cell)), python: cell.python };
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
