// Brings an instance of Giac to the state that a step must see, and runs the step there.

import type { Outcome } from "../model/model.ts";
import type { Variable } from "./instance.ts";
import { Halt, type Instance } from "./instance.ts";
import {
  adopt,
  advance,
  assignedBy,
  HISTORY,
  isOutdated,
  type Step,
  type Values,
  witness,
} from "./step.ts";

export interface ReplayListener {
  /** Hears whether the engine is busy with an earlier step. */
  onReplay(replaying: boolean): void;
  /** An earlier step gave another result than the one it had. */
  onResult(step: Step, outcome: Outcome): void;
  /** A step of the timeline did not finish, and is left out from now on. */
  onFailure(step: Step, halt: Halt): void;
}

export interface Attempt {
  signal: AbortSignal;
  /** Replays only these, if that turns out to be enough. */
  only?: Set<Step>;
  /** The seconds that an outdated step may take before the attempt is dropped without blame. */
  patience?: number;
}

/** The build finished these steps within their limit, but a phone is slower. */
const REPLAY_ALLOWANCE = 4;
/** A step that the reader stops after this many milliseconds is taken for the endless one. */
const SUSPICIOUSLY_LONG = 2000;

function beforeTarget(error: unknown): never {
  if (error instanceof Halt) error.earlier = true;
  throw error;
}

export class Replayer {
  private instance?: Instance;
  /** What the instance holds, which after runs out of order is no state of the timeline. */
  private held: Values = new Map();
  private done = new WeakSet<Step>();

  constructor(
    private readonly open: (signal: AbortSignal) => Promise<Instance>,
    private readonly listener: ReplayListener,
  ) {}

  isAlive(): boolean {
    return this.instance?.isAlive() ?? false;
  }

  async variables(): Promise<Variable[]> {
    return this.instance?.isAlive() ? this.instance.variables() : [];
  }

  discard(): void {
    this.instance?.close();
    this.instance = undefined;
  }

  /** Runs `target` after `before`. It starts from the instance as it is, and from a new one if not. */
  async reach(before: Step[], target: Step, attempt: Attempt): Promise<Outcome> {
    for (let fresh = false; ; fresh = true) {
      const outcome = await this.walk(before, target, attempt, fresh);
      if (outcome) return outcome;
      this.discard();
    }
  }

  private async walk(
    before: Step[],
    target: Step,
    attempt: Attempt,
    fresh: boolean,
  ): Promise<Outcome | undefined> {
    if (!this.isAlive()) {
      this.instance = await this.open(attempt.signal).catch(beforeTarget);
      this.held = new Map();
      this.done = new WeakSet();
    }
    // `ans()` counts every run, so none above it can be skipped.
    const usesHistory = [...before, target].map(({ reads }) => fresh && reads.includes(HISTORY));
    const unskippable = usesHistory.lastIndexOf(true);
    const values: Values = new Map();
    for (const [index, step] of before.entries()) {
      const wanted = fresh || (attempt.only?.has(step) ?? true);
      if (!step.failed && wanted && (index < unskippable || this.lacks(step, values))) {
        if (!(await this.replay(step, values, attempt, fresh))) return undefined;
      }
      advance(values, step);
    }
    this.listener.onReplay(false);
    return this.execute(target, values, attempt, fresh);
  }

  private lacks(step: Step, values: Values): boolean {
    if (!step.seen) return true;
    if (isOutdated(step, values)) return step.writes.size + assignedBy(step.job).length > 0;
    if (this.done.has(step)) return false;
    return [...step.writes].some(([name, value]) => this.held.get(name) !== value);
  }

  private async replay(
    step: Step,
    values: Values,
    attempt: Attempt,
    fresh: boolean,
  ): Promise<boolean> {
    const outdated = isOutdated(step, values);
    const { writes } = step;
    this.listener.onReplay(true);
    const outcome = await this.execute(step, values, attempt, fresh).catch(beforeTarget);
    const differs = [...step.writes].some(([name, value]) => writes.get(name) !== value);
    if (outcome && (outdated || differs)) this.listener.onResult(step, outcome);
    return outcome !== undefined;
  }

  /** Gives nothing if the instance does not hold what the step reads. */
  private async execute(
    step: Step,
    values: Values,
    attempt: Attempt,
    fresh: boolean,
  ): Promise<Outcome | undefined> {
    if (!fresh && !(await this.prepare(step, values, attempt))) return undefined;
    const start = performance.now();
    const outcome = await this.run(step, isOutdated(step, values), attempt);
    const ran = { ...step, cost: performance.now() - start };
    adopt(ran, outcome);
    // What new code reads is known only now.
    if (!fresh && this.mismatches(ran, values).length > 0) {
      if (!step.seen) step.reads = ran.reads;
      return undefined;
    }
    Object.assign(step, ran);
    witness(step, values);
    for (const [name, value] of step.writes) this.held.set(name, value);
    this.done.add(step);
    return outcome;
  }

  private mismatches(step: Step, values: Values): string[] {
    // A command's `ans()` is whatever ran last.
    return step.reads.filter((name) =>
      name === HISTORY ? step.cell !== undefined : this.held.get(name) !== values.get(name),
    );
  }

  /** Variables that only later steps define can be purged, which saves starting anew. */
  private async prepare(step: Step, values: Values, { signal }: Attempt): Promise<boolean> {
    const names = this.mismatches(step, values);
    if (names.length === 0) return true;
    const purgeable = (name: string): boolean =>
      values.get(name) === undefined && name !== HISTORY && /^\w+$/.test(name);
    if (!names.every(purgeable)) return false;
    const job = { setup: "", code: `purge(${names.join()}):;`, python: false };
    const outcome = await this.ask(signal).run(job, step.timelimit);
    for (const name of names) this.held.delete(name);
    return names.every((name) => outcome.writes.includes(name) && !outcome.hashes[name]);
  }

  private async run(
    step: Step,
    outdated: boolean,
    { signal, patience }: Attempt,
  ): Promise<Outcome> {
    const hurried = outdated && patience !== undefined;
    const limit = outdated ? step.timelimit : step.timelimit * REPLAY_ALLOWANCE;
    const start = performance.now();
    try {
      return await this.ask(signal).run(step.job, hurried ? Math.min(patience, limit) : limit);
    } catch (halt) {
      if (!(halt instanceof Halt)) throw halt;
      const long = outdated && performance.now() - start > SUSPICIOUSLY_LONG;
      if (hurried) {
        step.cost = Number.POSITIVE_INFINITY;
      } else if (halt.reason !== "stopped" || long) {
        Object.assign(step, { failed: true, reads: [], writes: new Map(), seen: new Map() });
        this.listener.onFailure(step, halt);
      }
      throw halt;
    }
  }

  private ask(signal: AbortSignal): Instance {
    if (signal.aborted || !this.instance?.isAlive()) throw new Halt("stopped");
    return this.instance;
  }
}
