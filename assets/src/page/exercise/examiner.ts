// Answers marking's questions with Giac, in sessions that none of the reader's cells can reach.

import type { Asking, TimedJob } from "../../marking/engine.ts";
import type { Outcome } from "../../model/model.ts";
import { Halt, type Instance } from "../../session/instance.ts";
import type { Notebook } from "../notebook.ts";

/** A factor on time limits. The build finished the set-up within them, but a phone is slower. */
const ALLOWANCE = 4;

export class Examiner {
  private scratch?: Instance;

  constructor(private readonly notebook: Notebook) {}

  async answerAll<T>(asking: Asking<T>): Promise<T> {
    for (let step = asking.next(null); ; ) {
      if (step.done) return step.value;
      const { run, before } = step.value;
      const outcome = before
        ? (await this.runApart(before, run))?.pop()
        : await this.runInScratch(run);
      step = asking.next(outcome && !outcome.error ? outcome.text : null);
    }
  }

  /** In a new session. Undefined if a run did not end. */
  runApart(setup: TimedJob[], last?: TimedJob): Promise<Outcome[] | undefined> {
    const jobs = setup.map((job) => ({ ...job, timelimit: job.timelimit * ALLOWANCE }));
    return this.attempt(async (open) => {
      const instance = await open();
      const outcomes: Outcome[] = [];
      for (const job of last ? [...jobs, last] : jobs)
        outcomes.push(await instance.run(job, job.timelimit));
      instance.close();
      return outcomes;
    });
  }

  private runInScratch(job: TimedJob): Promise<Outcome | undefined> {
    return this.attempt(async (open) => {
      if (!this.scratch?.isAlive()) this.scratch = await open();
      return this.scratch.run(job, job.timelimit);
    });
  }

  /** The notebook tells the reader of an engine that cannot be loaded. */
  private attempt<T>(work: (open: () => Promise<Instance>) => Promise<T>): Promise<T | undefined> {
    const halted = (error: unknown): undefined => {
      if (!(error instanceof Halt)) throw error;
    };
    return this.notebook.borrow((open) => work(open).catch(halted)).catch(() => undefined);
  }
}
