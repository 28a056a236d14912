// A cell on the page: what it shows, and whether that is still true.

import { make, setAttribute } from "../../browser/dom.ts";
import type { Found } from "../../browser/found.ts";
import { jobOf } from "../../cell/job.ts";
import { PLAIN_CELL } from "../../cell/options.ts";
import type { Cell, Job, Outcome, Stamp } from "../../model/model.ts";
import type { Halt } from "../../session/instance.ts";
import type { Member } from "../../session/session.ts";
import { type Step, sameJob } from "../../session/step.ts";
import type { Cause, Source } from "../../session/timeline.ts";
import type { Reader } from "../reader.ts";
import { type CellActions, Controls } from "./controls.ts";
import { InlineResult } from "./inline.ts";
import { Output } from "./output.ts";
import type { Condition, ShownCell } from "./shown.ts";

export interface ViewListener extends CellActions<CellView> {
  onResult(view: CellView, outcome: Outcome, cause: Cause): void;
}

export class CellView implements Member, ShownCell {
  readonly root: HTMLElement;
  readonly stamp: Stamp;
  readonly elsewhere: Found["elsewhere"];
  /** As the author wrote it. */
  cell: Cell;
  source: Source;
  readonly inline: boolean;
  readonly output: Output;
  readonly controls?: Controls<CellView>;
  private readonly inlineResult?: InlineResult;
  step?: Step;
  /** It states a question, and so shows the author's value whatever the reader runs. */
  pinned = false;
  condition: Condition = "ready";
  /** The job that the output belongs to. Absent while the cell has no result. */
  private answered?: Job;
  private failed = false;

  constructor(
    { root, stamp, elsewhere }: Found,
    reader: Reader,
    private readonly listener: ViewListener,
  ) {
    // To the reader's session, an exercise is a hidden cell that may define something.
    const unseen = stamp.cell.exercise && { include: false, error: true };
    const cell = { ...PLAIN_CELL, ...stamp.cell, ...unseen };
    this.root = unseen ? make("span", { hidden: true }) : root;
    this.stamp = stamp;
    this.elsewhere = elsewhere;
    this.cell = cell;
    this.inline = cell.kind === "value";
    this.source = this.authored();

    const place = this.inline ? root : root.querySelector<HTMLElement>(".castex-output");
    this.output = new Output(place ?? make("span"), reader, stamp.built?.latex);
    if (this.inline && !elsewhere)
      this.inlineResult = new InlineResult(this, reader.say, !reader.typesetter.needed);
    if (!this.inline && cell.include)
      this.controls = new Controls<CellView>(this, reader, listener);
    this.showBuilt();
  }

  private authored(): Source {
    const { cell, stamp } = this;
    const { timelimit, onload } = cell;
    const runs = cell.exercise ? Boolean(stamp.built?.writes.length) : cell.eval || onload;
    return { cell: stamp.index, job: jobOf({ cell }), timelimit, onload, runs, built: stamp.built };
  }

  /** Shows another variant's outcome, and from now on treats it as the built one. */
  rebase(seed: number | undefined, outcome: Outcome): void {
    this.cell = { ...this.cell, seed };
    this.stamp.built = outcome;
    this.source = this.authored();
    if (!this.cell.exercise) this.output.rebuild(this.cell, outcome);
    this.showBuilt();
  }

  job(): Job {
    return jobOf({ cell: { ...this.cell, ...this.controls?.state() } });
  }

  isEdited(): boolean {
    return !sameJob(this.job(), this.source.job);
  }

  /** Whether the session has the code as it stands. */
  hasRun(): boolean {
    return this.step !== undefined && !this.step.failed && sameJob(this.job(), this.step.job);
  }

  hasResult(): boolean {
    return this.answered !== undefined;
  }

  isStale(): boolean {
    return this.condition === "edited" || this.condition === "outdated";
  }

  show(job: Job, outcome: Outcome, cause: Cause): void {
    if (this.pinned || this.cell.exercise) return;
    this.answered = job;
    this.failed = outcome.error !== null;
    // A picture's description is made from the code that drew it, which is the job's.
    const drawn = outcome.scene ? { code: job.code, command: undefined } : {};
    this.output.show({ ...this.cell, ...drawn }, outcome, cause === "slider");
    this.controls?.markError(sameJob(job, this.job()) ? outcome.error : null);
    if (outcome.scene && this.controls) this.root.classList.add("castex-wide");
    if (cause === "reader") this.controls?.acknowledge();
    this.listener.onResult(this, outcome, cause);
  }

  showHalt(job: Job, halt: Halt): void {
    if (this.pinned) return;
    this.answered = job;
    this.failed = true;
    this.output.showHalt(halt);
    this.controls?.pause();
    // Saved work must not go on saying that this code ran.
    this.listener.onEdit(this);
  }

  showBuilt(): void {
    const { built } = this.stamp;
    this.answered = built ? this.source.job : undefined;
    this.failed = Boolean(built?.error);
    this.output.showBuilt();
    this.controls?.markError(this.isEdited() ? null : (built?.error ?? null));
  }

  /** `activity` says what a running cell is waiting for. */
  refresh(running: boolean, outdated: Set<Step>, activity: string): void {
    this.condition = running && this.controls ? "running" : this.judge(outdated);
    setAttribute(this.root, "data-state", this.isStale() ? "stale" : this.condition);
    this.controls?.refresh(activity);
    this.inlineResult?.refresh();
  }

  private judge(outdated: Set<Step>): Condition {
    if (!this.answered || this.pinned) return "ready";
    if (!sameJob(this.job(), this.answered) && !this.hasRun()) return "edited";
    const behind = this.step && (outdated.has(this.step) || !sameJob(this.step.job, this.answered));
    if (behind) return "outdated";
    return this.failed ? "error" : "ready";
  }
}
