// The timeline: the runs that make up a session, in the order in which they count.
//
// It is a list of steps (`step.ts`), at first one for each cell as the build ran it. The page shows
// what running that list from the top would give. An instance of Giac is only a cache of that, which
// `replay.ts` fills. Nothing here runs Giac.
//
// The order is the document's, not the clock's. A cell's runs stand in the cell's place, so it sees
// what is above it and not what is below. Each step remembers the values that it read, and is
// outdated when the steps above it now give others:
//
//     as built        the reader edits and runs cell 0     after "Update"
//     0  a:=1         0  a:=5                              0  a:=5
//     1  b:=a+1       1  b:=a+1    outdated: read a = 1    1  b:=a+1
//     2  c:=7         2  c:=7                              2  c:=7
//
// A run has two halves. `plan` says which steps come before it and which it would replace, and changes
// nothing, since the run may be stopped. `commit` then edits the list, by these rules:
//
// - A cell's first run replaces its built step, if it defines the same names. A further run is added
//   after that one, so that running `n:=n+1` twice counts twice (`isReplaced`).
// - What the reader defines on the side (a command, or a new name in some cell) moves up as far as
//   it can without changing its value, so that the whole page sees it (`moveUp`).
// - Steps that no longer matter go (`dropOverwritten`, `restartAccumulations`).
// - An `onload` cell also has a copy at the very start, for the cells above it (`copyToStart`).

import type { Effects, Job } from "../model/model.ts";
import {
  AMBIENT,
  accumulated,
  advance,
  assignedBy,
  guessWrites,
  HISTORY,
  isOutdated,
  recordEffects,
  recordInputs,
  redefines,
  type Step,
  sameJob,
  type Values,
  writesAny,
} from "./step.ts";

/** A cell as the author left it. */
export interface Source {
  cell: number;
  job: Job;
  timelimit: number;
  onload: boolean;
  /** False if the first run is the reader's. */
  runs: boolean;
  /** Null if the build did not run it. */
  built: Effects | null;
}

/** A run that may not finish. The timeline is unchanged until it is committed. */
export interface Plan {
  step: Step;
  before: Step[];
  replaced: Step[];
}

/** Why a cell runs. `update` is the page's doing, and `afresh` also forgets the cell's earlier runs. */
export type Cause = "reader" | "slider" | "update" | "afresh";

/** The slots before the first cell and after the last. */
const START = -1;
const END = Number.POSITIVE_INFINITY;

export class Timeline {
  private steps: Step[] = [];
  private sources: Map<number, Source>;
  /** Each cell's step as built, with what it saw then. */
  private originals = new Map<number, Step>();
  /** The copies of `onload` cells that stand at the start, for the cells above them. */
  private readonly onloadCopies = new Map<number, Step>();

  constructor(sources: Source[]) {
    this.sources = new Map(sources.map((source) => [source.cell, source]));
    for (const source of sources.filter(({ runs }) => runs)) {
      const step = this.stepFor(source.cell, source.job);
      if (source.built) {
        recordEffects(step, source.built);
        step.inputs = new Map();
      }
      this.steps.push(step);
    }
    for (const { cell } of sources) this.copyToStart(cell);
    const values: Values = new Map();
    for (const step of this.steps) {
      if (step.inputs) recordInputs(step, values);
      advance(values, step);
      if (step.cell !== undefined) this.originals.set(step.cell, { ...step });
    }
  }

  all(): readonly Step[] {
    return this.steps;
  }

  before(step: Step): Step[] {
    return this.steps.slice(0, Math.max(0, this.steps.indexOf(step)));
  }

  /** The steps that would read other values now than when they ran. */
  outdated(): Set<Step> {
    const values: Values = new Map();
    const found = new Set<Step>();
    for (const step of this.steps) {
      if (isOutdated(step, values)) found.add(step);
      advance(values, step);
    }
    return found;
  }

  /** The later steps that read what `origin` writes, also through other steps. */
  dependents(origin: Step): Step[] {
    const affected = new Set(origin.writes.keys());
    affected.delete(AMBIENT);
    return this.steps.slice(this.steps.indexOf(origin) + 1).filter((step) => {
      const depends = step.reads.some((name) => affected.has(name));
      for (const name of step.writes.keys()) {
        if (depends && name !== AMBIENT) affected.add(name);
        else affected.delete(name);
      }
      return depends;
    });
  }

  /** The earlier steps that give `target` its values, also through other steps. */
  suppliers(target: Step): Set<Step> {
    const wanted = new Set(target.reads);
    const found = new Set<Step>();
    for (const step of this.before(target).reverse()) {
      if (!writesAny(step, wanted)) continue;
      found.add(step);
      for (const name of step.writes.keys()) wanted.delete(name);
      for (const name of step.reads) wanted.add(name);
    }
    return found;
  }

  plan(cell: number, job: Job, cause: Cause): Plan {
    const own = this.steps.filter((step) => step.cell === cell);
    const above = this.steps.filter((step) => step.slot <= cell);
    const step = this.stepFor(cell, job);
    step.reads = own.filter((other) => other.job.code === job.code).pop()?.reads ?? step.reads;
    const last = own.filter(({ writes }) => writes.size > 0).pop();
    const replaces = (other: Step): boolean =>
      other === last ? this.isReplaced(last, above, job, cause) : other.writes.size === 0;
    const replaced = cause === "afresh" ? own : own.filter(replaces);
    return { step, replaced, before: above.filter((other) => !replaced.includes(other)) };
  }

  planCommand(job: Job, timelimit: number): Plan {
    const step: Step = { slot: END, job, timelimit, reads: [], writes: new Map() };
    return { step, replaced: [], before: [...this.steps] };
  }

  commit({ step, replaced }: Plan, cause: Cause, failed: boolean): void {
    step.committed = true;
    // A typing mistake takes no definition away.
    const harmless = failed && step.writes.size === 0 && cause !== "afresh";
    this.remove(harmless ? replaced.filter(({ writes }) => writes.size === 0) : replaced);
    this.insert(step);
    if (cause === "reader" && this.isSideDefinition(step)) this.moveUp(step);
    if (step.cell === undefined) return;
    this.dropOverwritten(step);
    this.restartAccumulations(step);
    this.copyToStart(step.cell);
  }

  /** Puts a job from saved work in place of a cell's runs. It runs when a later step needs it. */
  expect(cell: number, job: Job): Step {
    const step = this.stepFor(cell, job);
    const original = this.originals.get(cell);
    const stays = original && !redefines(job, original);
    if (stays) step.writes = guessWrites(job);
    this.replaceAll(cell, stays ? [{ ...original }, step] : [step]);
    return step;
  }

  /** Returns a cell to what the author left. */
  reset(cell: number): Step | undefined {
    const original = this.originals.get(cell);
    const step = original && { ...original };
    this.replaceAll(cell, step ? [step] : []);
    return step;
  }

  /** Changes what the author left. No step changes until its cell is reset. */
  rebase(sources: Source[]): void {
    const other = new Timeline(sources);
    this.sources = other.sources;
    this.originals = other.originals;
  }

  dropCommands(): void {
    const copies = [...this.onloadCopies.values()];
    this.remove(this.steps.filter((step) => step.cell === undefined && !copies.includes(step)));
  }

  private stepFor(cell: number, job: Job): Step {
    const source = this.sources.get(cell);
    const writes = guessWrites(job, source?.built?.writes);
    const reads = /\b(ans|quest)\s*\(/.test(job.code) ? [HISTORY] : [];
    return { cell, slot: cell, job, timelimit: source?.timelimit ?? 0, reads, writes };
  }

  /** Whether a cell's new run takes the place of its last one, rather than building on it. */
  private isReplaced(last: Step, above: Step[], job: Job, cause: Cause): boolean {
    if (!redefines(job, last)) return false;
    const later = above.slice(above.indexOf(last) + 1);
    if (later.some((step) => writesAny(last, step.reads))) return false;
    if (!last.inputs || (last.job.code === job.code && this.outdated().has(last))) return true;
    // A slider that leaves a trace goes on from the picture that is shown.
    const traces = cause === "slider" && accumulated(last).some((name) => name !== AMBIENT);
    return !last.committed && !traces;
  }

  /** Whether the reader defines something that the step's cell was not written to define. */
  private isSideDefinition(step: Step): boolean {
    if (step.writes.size === 0 || step.reads.includes(HISTORY)) return false;
    const source = step.cell === undefined ? undefined : this.sources.get(step.cell);
    if (!source) return true;
    if (source.job.code === step.job.code) return false;
    return !writesAny(step, source.built?.writes ?? assignedBy(source.job));
  }

  /** To just after the last step that writes a name which this one reads or writes. */
  private moveUp(step: Step): void {
    const touched = [...step.reads, ...step.writes.keys()];
    const blockers = this.before(step).filter((other) => writesAny(other, touched));
    const slot = blockers.pop()?.slot ?? START;
    this.remove([step]);
    step.slot = slot;
    this.insert(step);
  }

  /** Keeps a slider from leaving a step for each of its positions. */
  private dropOverwritten(step: Step): void {
    const previous = this.before(step).pop();
    if (!previous || previous.cell !== step.cell || writesAny(previous, step.reads)) return;
    if ([...previous.writes.keys()].every((name) => step.writes.has(name))) this.remove([previous]);
  }

  /** Running `n:=0` again makes a later `n:=n+1` count from there, however often it has run. */
  private restartAccumulations(origin: Step): void {
    const latest = new Map<number, Step>();
    for (const step of this.steps.slice(this.steps.indexOf(origin) + 1)) {
      const counts = accumulated(step).some((name) => name !== AMBIENT && origin.writes.has(name));
      if (step.cell === undefined || !counts) continue;
      const previous = latest.get(step.cell);
      if (previous) this.remove([previous]);
      latest.set(step.cell, step);
      step.committed = false;
    }
  }

  /** Keeps the copy of an `onload` cell's last definitions at the start up to date. */
  private copyToStart(cell: number): void {
    const sources = [...this.sources.values()];
    if (!this.sources.get(cell)?.onload) return;
    if (sources.every((source) => source.onload || source.cell > cell)) return;
    const last = this.steps.filter((step) => step.cell === cell && step.writes.size > 0).pop();
    const old = this.onloadCopies.get(cell);
    if (old && last && sameJob(old.job, last.job)) return;
    if (old) this.remove([old]);
    this.onloadCopies.delete(cell);
    if (!last) return;

    const copy: Step = { ...last, cell: undefined, slot: START };
    const place = [...this.onloadCopies.keys()].filter((other) => other < cell).length;
    this.steps.splice(place, 0, copy);
    this.onloadCopies.set(cell, copy);
    const values: Values = new Map();
    for (const step of this.before(copy)) advance(values, step);
    if (copy.inputs) recordInputs(copy, values);
  }

  private replaceAll(cell: number, steps: Step[]): void {
    this.remove(this.steps.filter((other) => other.cell === cell));
    // They go before the commands that moved up to this cell, which may rest on them.
    this.steps.splice(this.steps.filter(({ slot }) => slot < cell).length, 0, ...steps);
    this.copyToStart(cell);
  }

  private insert(step: Step): void {
    this.steps.splice(this.steps.filter(({ slot }) => slot <= step.slot).length, 0, step);
  }

  private remove(steps: Step[]): void {
    this.steps = this.steps.filter((step) => !steps.includes(step));
  }
}
