// The cells of a page, their sessions and the engine: turns what the reader asks into runs.

import { make } from "../browser/dom.ts";
import type { Files } from "../browser/files.ts";
import type { Found } from "../browser/found.ts";
import { reportLoadFailure } from "../browser/load-failure.ts";
import type { Job, Outcome } from "../model/model.ts";
import { Halt, type Instance } from "../session/instance.ts";
import { Queue, type Task } from "../session/queue.ts";
import { Session } from "../session/session.ts";
import type { Cause } from "../session/timeline.ts";
import { haltText } from "./cell/output.ts";
import { CellView, type ViewListener } from "./cell/view.ts";
import { loadListener } from "./dock/loading.ts";
import { Engine, LoadFailure } from "./engine/engine.ts";
import type { Reader } from "./reader.ts";

export interface NotebookObserver {
  /** What the reader has in a cell changed, or whether it has run. */
  onWork?(view: CellView): void;
  onOutcome?(outcome: Outcome, cause: Cause): void;
  onRefresh?(): void;
}

/** Milliseconds before the dependents that have not yet followed a slider show as stale. */
const GRACE = 250;

export class Notebook implements ViewListener {
  readonly views: CellView[];
  readonly observers: NotebookObserver[] = [];
  /** The cell that the reader was in last. The command line works in its session. */
  active?: CellView;
  private readonly engine: Engine;
  private readonly queue: Queue<CellView>;
  private readonly sessions = new Map<CellView, Session>();
  private interested = false;
  private loading = false;
  private replaying = false;

  constructor(
    found: Found[],
    private readonly files: Files,
    private readonly reader: Reader,
  ) {
    this.engine = new Engine(
      files,
      loadListener(reader, (loading) => this.setActivity({ loading })),
    );
    this.queue = new Queue({
      onChange: () => this.refresh(),
      onError: (error, task) => this.report(error, () => this.queue.add(task)),
    });
    this.views = found.map((each) => new CellView(each, reader, this));
    const host = {
      open: (signal: AbortSignal) => this.engine.open(signal),
      onReplay: (replaying: boolean) => this.setActivity({ replaying }),
    };
    for (const view of this.views) {
      if (this.sessions.has(view)) continue;
      const members = this.views.filter(
        ({ stamp, cell }) => stamp.scope === view.stamp.scope && cell.session === view.cell.session,
      );
      const session = new Session(members, host);
      for (const member of members) this.sessions.set(member, session);
    }
    const shown = this.shownViews();
    this.active = shown.find(({ cell }) => cell.session === "") ?? shown[0];
    this.refresh();
  }

  sessionOf(view: CellView | undefined): Session {
    return this.sessions.get(view as CellView) as Session;
  }

  isBusy(): boolean {
    return this.queue.isBusy();
  }

  names(view: CellView): string[] {
    return this.sessionOf(view).names();
  }

  onInterest(): void {
    if (this.interested) return;
    this.interested = true;
    this.warmUp();
  }

  onFocus(view: CellView): void {
    this.active = view;
    this.refresh();
  }

  onEdit(view: CellView): void {
    for (const observer of this.observers) observer.onWork?.(view);
    // A slider's dependents are about to follow, and must not blink as stale.
    if (view.condition !== "running") this.refresh();
  }

  onResult(view: CellView, outcome: Outcome, cause: Cause): void {
    const { cell, inline } = view;
    if (outcome.error && !cell.error && !cell.include && !inline) {
      const text = this.reader.say("run.hiddenError", { message: outcome.error.message });
      const content = make("span", { class: "castex-example" }, cell.code);
      this.reader.dock.notify("halt", { text, content, urgent: true });
    }
    for (const observer of this.observers) {
      if (cell.output && cell.include) observer.onOutcome?.(outcome, cause);
      if (view.isEdited()) observer.onWork?.(view);
    }
  }

  run(view: CellView, cause: Cause): void {
    const session = this.sessionOf(view);
    const work = async (signal: AbortSignal): Promise<void> => {
      const outcome = await session.run(view, cause, signal);
      const moving = (): boolean => this.queue.isWaiting(view);
      if (view.cell.sliders.length > 0) {
        const timer = setTimeout(() => this.refresh(), GRACE);
        await session.follow(view, moving, signal).finally(() => clearTimeout(timer));
      }
      if (!moving())
        this.announce(view.cell.output ? outcome : { ...outcome, text: null, log: "" });
    };
    this.active = view;
    this.enqueue({ key: view, subjects: new Set([view]), work });
  }

  /** Runs a command in the active session. */
  command(job: Job, timelimit: number): Promise<Outcome> {
    return this.perform((session, signal) => session.command(job, timelimit, signal));
  }

  /** Gives the active session to `work` when the engine is free. */
  perform<T>(work: (session: Session, signal: AbortSignal) => Promise<T>): Promise<T> {
    const session = this.sessionOf(this.active);
    return new Promise((resolve, reject) => {
      this.enqueue({
        subjects: new Set(),
        onDropped: () => reject(new Halt("stopped")),
        work: (signal) =>
          work(session, signal).then(resolve, (error) => {
            reject(error);
            throw error;
          }),
      });
    });
  }

  /** Lets `work` open sessions of its own when the engine is free. */
  borrow<T>(work: (open: () => Promise<Instance>) => Promise<T>): Promise<T> {
    return this.perform((_, signal) => work(() => this.engine.open(signal)));
  }

  /** Hears that these cells of one session have other results as built. */
  rebase(views: CellView[]): void {
    const unedited = views.filter((view) => !view.isEdited());
    this.sessionOf(views[0]).rebase(unedited);
    this.refresh();
  }

  update(): void {
    this.refresh();
    const stale = this.views.filter((view) => view.isStale() && !view.elsewhere?.isLater);
    this.runEach(stale, async (view, session, signal) => {
      if (view.hasRun()) await session.update(view, signal);
      else if (view.controls) await session.run(view, "update", signal);
    });
  }

  runAll(): void {
    const started = new Set<Session>();
    this.runEach(this.shownViews(), async (view, session, signal) => {
      if (!started.has(session)) session.discardInstance();
      started.add(session);
      await session.run(view, "afresh", signal);
    });
  }

  stop(): void {
    for (const view of this.views) view.controls?.pause();
    this.queue.clear();
    this.engine.stop();
  }

  /** Frees the engine's memory, once the page has gone. */
  close(): void {
    this.stop();
    this.engine.shutDown();
  }

  reset(view: CellView): void {
    const reset = (): void => {
      this.sessionOf(view).reset(view);
      this.onEdit(view);
    };
    if (view.condition === "running") this.stopThen(reset);
    else reset();
  }

  /** Forgets every run. What the reader has typed stays in the cells. */
  restart(): void {
    this.stopThen(() => {
      for (const session of new Set(this.sessions.values())) session.restart();
      for (const view of this.views.filter((each) => each.isEdited())) this.onEdit(view);
    });
  }

  refresh(): void {
    const { say, dock } = this.reader;
    const running = this.queue.subjects();
    const key = this.loading ? "run.loading" : this.replaying ? "run.replaying" : "run.running";
    for (const session of new Set(this.sessions.values())) {
      const outdated = session.outdated();
      for (const view of session.members as CellView[])
        view.refresh(running.has(view), outdated, say(key));
    }
    if (!this.isBusy()) dock.showStale(this.staleCount(), () => this.update());
    for (const observer of this.observers) observer.onRefresh?.();
  }

  /** Says what a run gave, for those who cannot see it. */
  announce({ error, text, log, scene }: Outcome): void {
    const { say, dock } = this.reader;
    const result =
      text === null ? say(scene ? "run.picture" : "run.done") : say("run.result", { text });
    dock.announce(`${log} ${error ? `${say("cell.error")} ${error.message}` : result}`);
  }

  private shownViews(): CellView[] {
    return this.views.filter(({ elsewhere }) => !elsewhere);
  }

  /** The action waits in the queue, so that it has the last word over the stopped run. */
  private stopThen(action: () => void): void {
    this.stop();
    this.queue.add({ subjects: new Set(), work: async () => action() });
  }

  /** Leaves out what the reader cannot see, and the cell being typed in. */
  private staleCount(): number {
    const typing = (view: CellView): boolean =>
      view.condition === "edited" && view.root.contains(document.activeElement);
    return this.views.filter((view) => view.isStale() && !view.root.hidden && !typing(view)).length;
  }

  private warmUp(): void {
    const unrun = this.shownViews().filter((view) => view.inline && view.step && !view.hasResult());
    this.engine.load().then(
      // A site that castex did not build shows inline code, which has no button of its own.
      () =>
        unrun.length > 0 &&
        this.runEach(unrun, (view, session, signal) => session.update(view, signal)),
      (error) => this.isBusy() || this.report(error, () => this.warmUp()),
    );
  }

  private runEach(
    views: CellView[],
    run: (view: CellView, session: Session, signal: AbortSignal) => Promise<void>,
  ): void {
    const subjects = new Set(views);
    const work = async (signal: AbortSignal): Promise<void> => {
      for (const view of views) {
        await run(view, this.sessionOf(view), signal).catch((error) => {
          // A cell that crashes or runs out of time shows it, and the others still run.
          if (!(error instanceof Halt) || error.reason === "stopped") throw error;
        });
        subjects.delete(view);
        this.refresh();
      }
      this.reader.dock.announce(this.reader.say("run.done"));
    };
    this.enqueue({ subjects, work });
  }

  private enqueue(task: Task<CellView>): void {
    this.reader.dock.dismiss("halt");
    this.queue.add(task);
    this.onInterest();
  }

  private setActivity({ loading = this.loading, replaying = false }): void {
    if (loading === this.loading && replaying === this.replaying) return;
    this.loading = loading;
    this.replaying = replaying;
    if (this.isBusy()) setTimeout(() => this.refresh(), GRACE);
  }

  private report(error: unknown, retry: () => void): void {
    const { dock, say } = this.reader;
    this.replaying = false;
    if (error instanceof LoadFailure) {
      this.stop();
      reportLoadFailure(error, this.files.address("engine"), this.reader, retry);
    } else if (!(error instanceof Halt)) {
      dock.notify("halt", { text: `${say("cell.error")} ${error}`, urgent: true });
    } else if (error.earlier && error.reason !== "stopped") {
      const text = `${say("halt.earlier")} ${haltText(error, this.reader)}`;
      dock.notify("halt", { text, urgent: true, actions: [[say("load.retry"), retry]] });
    } else {
      dock.announce(haltText(error, this.reader));
    }
  }
}
