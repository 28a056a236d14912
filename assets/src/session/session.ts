// The cells that share their variables: runs them, and tells each whether its result still holds.

import type { Job, Outcome } from "../model/model.ts";
import type { Variable } from "./instance.ts";
import { Halt, type Instance } from "./instance.ts";
import { Replayer, type ReplayOptions } from "./replay.ts";
import type { Step } from "./step.ts";
import { type Cause, type Source, Timeline } from "./timeline.ts";

/** What a session needs of a cell on the page. */
export interface Member {
  /** Set if another page of the site shows it. */
  readonly elsewhere?: unknown;
  readonly source: Source;
  /** A result in prose. */
  readonly inline: boolean;
  /** The step whose result it shows, or is waiting for. */
  step?: Step;
  /** With the reader's code and slider values. */
  job(): Job;
  show(job: Job, outcome: Outcome, cause: Cause): void;
  showHalt(job: Job, halt: Halt): void;
  showBuilt(): void;
}

export interface SessionHost {
  open(signal: AbortSignal): Promise<Instance>;
  /** Hears whether the engine is busy with an earlier cell. */
  onReplay(replaying: boolean): void;
}

/** The longest run, in milliseconds, that is repeated while a slider moves, and once it rests. */
const CHEAP = { moving: 100, resting: 1000 };
/** The seconds that a slider waits for a dependent before it leaves it stale. */
const SLIDER_WAIT = { cell: 1.5, inline: 5 };

const SNAPSHOT_SECONDS = 30;

export class Session {
  private readonly timeline: Timeline;
  private readonly replayer: Replayer;
  private latest?: Step;

  constructor(
    readonly members: Member[],
    host: SessionHost,
  ) {
    this.timeline = new Timeline(members.map(({ source }) => source));
    for (const member of members) {
      member.step = this.timeline.all().find(({ cell }) => cell === member.source.cell);
    }
    this.replayer = new Replayer((signal) => host.open(signal), {
      onReplay: (replaying) => host.onReplay(replaying),
      onResult: (step, outcome) => this.showing(step)?.show(step.job, outcome, "update"),
      onFailure: (step, halt) => this.showing(step)?.showHalt(step.job, halt),
    });
  }

  outdated(): Set<Step> {
    return this.timeline.outdated();
  }

  /** The names that have a value somewhere in the session. */
  names(): string[] {
    const written = this.timeline.all().flatMap((step) => [...step.writes.keys()]);
    return [...new Set(written)].filter((name) => !name.startsWith("("));
  }

  async run(member: Member, cause: Cause, signal: AbortSignal): Promise<Outcome> {
    const job = member.job();
    const plan = this.timeline.plan(member.source.cell, job, cause);
    try {
      const outcome = await this.replayer.reach(plan.before, plan.step, { signal });
      this.timeline.commit(plan, cause, outcome.error !== null);
      member.step = this.latest = plan.step;
      member.show(job, outcome, cause);
      return outcome;
    } catch (error) {
      if (error instanceof Halt && !error.earlier) {
        member.step = undefined;
        member.showHalt(job, error);
      }
      throw error;
    }
  }

  async command(job: Job, timelimit: number, signal: AbortSignal): Promise<Outcome> {
    const plan = this.timeline.planCommand(job, timelimit);
    // A replay would become the result that `ans()` gives.
    const only =
      /\bans\s*\(/.test(job.code) && this.replayer.isAlive() ? new Set<Step>() : undefined;
    const outcome = await this.replayer.reach(plan.before, plan.step, { signal, only });
    this.timeline.commit(plan, "reader", outcome.error !== null);
    this.latest = plan.step;
    return outcome;
  }

  /** Runs a cell's step again in its place, if it is outdated. */
  async update(member: Member, signal: AbortSignal): Promise<void> {
    const { step } = member;
    if (step && this.outdated().has(step)) await this.redo(step, { signal }, "update");
  }

  /** Updates the inline results and the cheap cells that depend on a slider's cell. */
  async follow(member: Member, isMoving: () => boolean, signal: AbortSignal): Promise<void> {
    for (const step of member.step ? this.timeline.dependents(member.step) : []) {
      const follower = this.showing(step);
      const outdated = this.outdated();
      if (!follower || follower.elsewhere || !outdated.has(step)) continue;
      const only = this.timeline.suppliers(step);
      const costs = [step, ...only].map((each) => (outdated.has(each) ? (each.cost ?? 0) : 0));
      const resting = follower.inline ? SLIDER_WAIT.inline * 1000 : CHEAP.resting;
      if (Math.max(...costs) > (isMoving() ? CHEAP.moving : resting)) continue;

      const giveUpAfter = follower.inline ? SLIDER_WAIT.inline : SLIDER_WAIT.cell;
      await this.redo(step, { signal, only, giveUpAfter }, "slider").catch((error) => {
        if (!(error instanceof Halt) || error.reason === "stopped") throw error;
      });
    }
  }

  /** Takes a cell's code as run, to be replayed when something needs it. */
  expect(member: Member): void {
    member.step = this.timeline.expect(member.source.cell, member.job());
  }

  reset(member: Member): void {
    member.step = this.timeline.reset(member.source.cell);
    member.showBuilt();
  }

  /** Takes the members' sources as they now are, and returns `unedited` to theirs. */
  rebase(unedited: Member[]): void {
    this.timeline.rebase(this.members.map(({ source }) => source));
    for (const member of unedited) this.reset(member);
  }

  restart(): void {
    this.timeline.dropCommands();
    for (const member of this.members) this.reset(member);
    this.latest = undefined;
    this.replayer.discard();
  }

  /** Makes the next run start from a new instance. */
  discardInstance(): void {
    this.replayer.discard();
  }

  /** The code that the reader ran last, and the variables as it left them. */
  async snapshot(signal: AbortSignal): Promise<{ code: string; variables: Variable[] }> {
    const { latest } = this;
    const plan = this.timeline.planCommand(
      { setup: "", code: "", python: false },
      SNAPSHOT_SECONDS,
    );
    const before = plan.before.filter(({ slot }) => slot <= (latest?.cell ?? plan.step.slot));
    plan.step.reads = this.names();
    await this.replayer.reach(before, plan.step, { signal });
    return { code: latest?.job.code ?? "", variables: await this.replayer.variables() };
  }

  private async redo(step: Step, options: ReplayOptions, cause: Cause): Promise<void> {
    const outcome = await this.replayer.reach(this.timeline.before(step), step, options);
    this.showing(step)?.show(step.job, outcome, cause);
  }

  private showing(step: Step): Member | undefined {
    return this.members.find((member) => member.step === step);
  }
}
