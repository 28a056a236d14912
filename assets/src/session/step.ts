// A step is one run of a cell or of a command, with what it read and what it wrote.

import type { Effects, Job } from "../model/model.ts";

/** The fingerprint of each name's value. A name without a value is absent or undefined. */
export type Values = Map<string, unknown>;

/** A made-up name for the random stream and the turtle. It orders replays, but makes nothing stale. */
export const AMBIENT = "(ambient)";
/** A made-up name for the result of the step before, which `ans()` reads. */
export const HISTORY = "ans";

export interface Step {
  /** The cell that it comes from. Absent for a command. */
  cell?: number;
  /** Its place in the timeline: the number of the cell with whose runs it stands. */
  slot: number;
  job: Job;
  timelimit: number;
  reads: string[];
  writes: Values;
  /** What `reads` held when it ran. Absent until it has run: `writes` is then only a guess. */
  inputs?: Values;
  /** Set when it runs on this page. While it is set, the cell's next run builds on this one. */
  committed?: boolean;
  /** It did not finish, and is not tried again. */
  failed?: boolean;
  /** How long it took last, in milliseconds. */
  cost?: number;
}

export function sameJob(a: Job, b: Job): boolean {
  return a.code === b.code && a.setup === b.setup;
}

/** Replaces the guesses of what a step reads and writes with what a run of it has shown. */
export function recordEffects(step: Step, { reads, writes, hashes, ambient }: Effects): void {
  const known = new Map(Object.entries(hashes));
  const ambientMark = step.writes.get(AMBIENT) ?? Symbol();
  step.reads = ambient ? [...reads, AMBIENT] : reads;
  step.writes = new Map(writes.map((name) => [name, known.get(name)]));
  if (ambient) step.writes.set(AMBIENT, ambientMark);
}

/** Notes the values that the step has read, so that a later change of one shows. */
export function recordInputs(step: Step, values: Values): void {
  step.inputs = new Map(step.reads.map((name) => [name, values.get(name)]));
}

/** Whether the step would read other values now than it did. */
export function isOutdated({ reads, inputs }: Step, values: Values): boolean {
  return !inputs || reads.some((name) => name !== AMBIENT && inputs.get(name) !== values.get(name));
}

/** Updates `values` to after the step. What an outdated step writes is unknown: a new symbol. */
export function advance(values: Values, step: Step): void {
  const outdated = isOutdated(step, values);
  const read = outdated ? [] : step.reads.map((name) => String(values.get(name)));
  for (const [name, value] of step.writes) values.set(name, outdated ? Symbol() : value);
  // With other inputs, an assignment that failed or was skipped may happen.
  for (const name of outdated ? assignedBy(step.job) : []) values.set(name, Symbol());
  values.set(HISTORY, outdated ? Symbol() : [step.job.setup, step.job.code, ...read].join());
}

export function writesAny(step: Step, names: Iterable<string>): boolean {
  return [...names].some((name) => step.writes.has(name));
}

/** The names that a step both reads and writes, as `n:=n+1` does. */
export function accumulated(step: Step): string[] {
  return step.reads.filter((name) => step.writes.has(name));
}

/** The names that code plainly assigns: a guess for code that has not run. */
export function assignedBy({ setup, code }: Job): string[] {
  const assignment =
    /([\p{L}_][\p{L}\d_]*)\s*(?:\([^()]*\)\s*)?:=|\b(?:def|function|fonction)\s+(\w+)/gu;
  return Array.from((setup + code).matchAll(assignment), (match) => match[1] ?? match[2] ?? "");
}

export function guessWrites(job: Job, likely: string[] = []): Values {
  return new Map([...likely, ...assignedBy(job)].map((name) => [name, undefined]));
}

/** Whether a job does anew what a step did. A reader who types `det(A)` over `A:=…` means that `A`. */
export function redefines(job: Job, step: Step): boolean {
  return step.job.code === job.code || writesAny(step, assignedBy(job));
}
