// Replay: brings an instance of Giac to the state that a step must see, and runs the step there.
//
// The timeline says which steps come before the target. The instance holds whatever ran in it last,
// perhaps out of order, or nothing at all after Stop. `reach` makes at most two attempts:
//
// 1. With the instance as it is. Going down the earlier steps, it works out what each name should
//    hold (`values`), compares that with what the instance does hold (`inInstance`), and runs only
//    the steps whose writes are missing. A name that should have no value yet is purged.
// 2. With a new instance (`fresh`), if a step of the first attempt read, or would read, a value that
//    the timeline does not give it. The steps then run in order, so nothing needs comparing.
//
// Values are compared by the fingerprints that the engine returns. What new code reads is known only
// once it has run, so the first attempt may be given up even after the target itself.
//
// An earlier step that crashes or times out is marked as failed and left out from then on. Otherwise
// it would block every cell below it.

import type { Outcome } from "../model/model.ts";
import type { Variable } from "./instance.ts";
import { Halt, type Instance } from "./instance.ts";
import {
  advance,
  assignedBy,
  HISTORY,
  isOutdated,
  recordEffects,
  recordInputs,
  type Step,
  type Values,
} from "./step.ts";

export interface ReplayListener {
  /** Hears whether the engine is busy with an earlier step. */
  onReplay(replaying: boolean): void;
  /** An earlier step gave another result than the one it had. */
  onResult(step: Step, outcome: Outcome): void;
  /** A step of the timeline did not finish, and is left out from now on. */
  onFailure(step: Step, halt: Halt): void;
}

export interface ReplayOptions {
  signal: AbortSignal;
  /** Replays only these, if that turns out to be enough. */
  only?: Set<Step>;
  /** The seconds that an outdated step may take before the attempt ends. It is not marked as failed. */
  giveUpAfter?: number;
}

/** A factor on the time limit. The build finished these steps within it, but a phone is slower. */
const REPLAY_ALLOWANCE = 4;
/** A step that the reader stops after this many milliseconds is taken to be endless. */
const SUSPICIOUSLY_LONG = 2000;

function rethrowAsEarlier(error: unknown): never {
  if (error instanceof Halt) error.earlier = true;
  throw error;
}

export class Replayer {
  private instance?: Instance;
  /** What the instance holds, which after runs out of order is no state of the timeline. */
  private inInstance: Values = new Map();
  private ranHere = new WeakSet<Step>();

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
  async reach(before: Step[], target: Step, options: ReplayOptions): Promise<Outcome> {
    for (let fresh = false; ; fresh = true) {
      const outcome = await this.replayTo(before, target, options, fresh);
      if (outcome) return outcome;
      this.discard();
    }
  }

  /** One attempt. Undefined if it must be made again with a new instance. */
  private async replayTo(
    before: Step[],
    target: Step,
    options: ReplayOptions,
    fresh: boolean,
  ): Promise<Outcome | undefined> {
    if (!this.isAlive()) {
      this.instance = await this.open(options.signal).catch(rethrowAsEarlier);
      this.inInstance = new Map();
      this.ranHere = new WeakSet();
    }
    // `ans()` counts every run, so none above it can be skipped.
    const usesHistory = [...before, target].map(({ reads }) => fresh && reads.includes(HISTORY));
    const lastHistoryUse = usesHistory.lastIndexOf(true);
    const values: Values = new Map();
    for (const [index, step] of before.entries()) {
      const wanted = fresh || (options.only?.has(step) ?? true);
      if (!step.failed && wanted && (index < lastHistoryUse || this.needsReplay(step, values))) {
        if (!(await this.replay(step, values, options, fresh))) return undefined;
      }
      advance(values, step);
    }
    this.listener.onReplay(false);
    return this.execute(target, values, options, fresh);
  }

  /** Whether the step writes something that the instance does not hold. */
  private needsReplay(step: Step, values: Values): boolean {
    if (!step.inputs) return true;
    if (isOutdated(step, values)) return step.writes.size + assignedBy(step.job).length > 0;
    if (this.ranHere.has(step)) return false;
    return [...step.writes].some(([name, value]) => this.inInstance.get(name) !== value);
  }

  private async replay(
    step: Step,
    values: Values,
    options: ReplayOptions,
    fresh: boolean,
  ): Promise<boolean> {
    const outdated = isOutdated(step, values);
    const { writes } = step;
    this.listener.onReplay(true);
    const outcome = await this.execute(step, values, options, fresh).catch(rethrowAsEarlier);
    const differs = [...step.writes].some(([name, value]) => writes.get(name) !== value);
    if (outcome && (outdated || differs)) this.listener.onResult(step, outcome);
    return outcome !== undefined;
  }

  /** Gives nothing if the instance does not hold what the step reads. */
  private async execute(
    step: Step,
    values: Values,
    options: ReplayOptions,
    fresh: boolean,
  ): Promise<Outcome | undefined> {
    if (!fresh && !(await this.purgeFor(step, values, options))) return undefined;
    const start = performance.now();
    const outcome = await this.run(step, isOutdated(step, values), options);
    const ran = { ...step, cost: performance.now() - start };
    recordEffects(ran, outcome);
    // What new code reads is known only now.
    if (!fresh && this.mismatches(ran, values).length > 0) {
      if (!step.inputs) step.reads = ran.reads;
      return undefined;
    }
    Object.assign(step, ran);
    recordInputs(step, values);
    for (const [name, value] of step.writes) this.inInstance.set(name, value);
    this.ranHere.add(step);
    return outcome;
  }

  /** The names that the step reads, and for which the instance holds another value than it should. */
  private mismatches(step: Step, values: Values): string[] {
    // A command's `ans()` is whatever ran last.
    return step.reads.filter((name) =>
      name === HISTORY ? step.cell !== undefined : this.inInstance.get(name) !== values.get(name),
    );
  }

  /** Variables that only later steps define can be purged, which saves starting anew. */
  private async purgeFor(step: Step, values: Values, { signal }: ReplayOptions): Promise<boolean> {
    const names = this.mismatches(step, values);
    if (names.length === 0) return true;
    const purgeable = (name: string): boolean =>
      values.get(name) === undefined && name !== HISTORY && /^\w+$/.test(name);
    if (!names.every(purgeable)) return false;
    const job = { setup: "", code: `purge(${names.join()}):;`, python: false };
    const outcome = await this.liveInstance(signal).run(job, step.timelimit);
    for (const name of names) this.inInstance.delete(name);
    return names.every((name) => outcome.writes.includes(name) && !outcome.hashes[name]);
  }

  private async run(
    step: Step,
    outdated: boolean,
    { signal, giveUpAfter }: ReplayOptions,
  ): Promise<Outcome> {
    const mayGiveUp = outdated && giveUpAfter !== undefined;
    const limit = outdated ? step.timelimit : step.timelimit * REPLAY_ALLOWANCE;
    const start = performance.now();
    try {
      return await this.liveInstance(signal).run(
        step.job,
        mayGiveUp ? Math.min(giveUpAfter, limit) : limit,
      );
    } catch (halt) {
      if (!(halt instanceof Halt)) throw halt;
      const long = outdated && performance.now() - start > SUSPICIOUSLY_LONG;
      if (mayGiveUp) {
        step.cost = Number.POSITIVE_INFINITY;
      } else if (halt.reason !== "stopped" || long) {
        Object.assign(step, { failed: true, reads: [], writes: new Map(), inputs: new Map() });
        this.listener.onFailure(step, halt);
      }
      throw halt;
    }
  }

  private liveInstance(signal: AbortSignal): Instance {
    if (signal.aborted || !this.instance?.isAlive()) throw new Halt("stopped");
    return this.instance;
  }
}
