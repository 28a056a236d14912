// The exercises of a page: marks them, counts progress, and gives their state to saved work.

import { button, setText } from "../../browser/dom.ts";
import type { Found } from "../../browser/found.ts";
import { inSessions, itemOf } from "../../cell/sheet.ts";
import { mark } from "../../marking/mark.ts";
import { feedbackOf } from "../../marking/verdict.ts";
import type { Attempt } from "../../work/format.ts";
import { digest } from "../../work/match.ts";
import type { Notebook } from "../notebook.ts";
import type { Reader } from "../reader.ts";
import { Examiner } from "./examiner.ts";
import { type Member, Variants } from "./variants.ts";
import { ExerciseView } from "./view.ts";

export interface Problem {
  member: Member;
  variants: Variants;
  view: ExerciseView;
}

export class Worksheet {
  /** In the order of the page. */
  readonly problems: Problem[] = [];
  onWork?: (problem: Problem) => void;
  private readonly examiner: Examiner;
  private readonly progress = button("", () => this.goOn(), "castex-progress");
  /** One thing happens at a time, so that no verdict is for numbers that have gone. */
  private turn = Promise.resolve();
  /** The exercises whose saved numbers are not on the page yet, with their saved work. */
  private readonly waiting = new Map<Problem, Attempt>();

  constructor(
    found: Found[],
    notebook: Notebook,
    private readonly reader: Reader,
  ) {
    this.examiner = new Examiner(notebook);
    const roots = new Map(
      notebook.views.map((view, index) => [view, found[index]?.root as HTMLElement]),
    );
    const members = notebook.views.map((view) => ({ ...itemOf(view.stamp), view }));
    for (const session of inSessions(members)) {
      const variants = new Variants(session, notebook, this.examiner, (member) =>
        this.showSolved(member),
      );
      for (const member of session.filter(({ cell }) => cell.exercise)) {
        const root = roots.get(member.view) as HTMLElement;
        // An exercise on another page of the document is here only for what it defines.
        if (!root.matches(".castex-exercise")) continue;
        const view = new ExerciseView(root, member.view.stamp, reader, {
          onInterest: () => notebook.onInterest(),
          onChange: () => this.changed(problem),
          check: () => this.check(problem),
          redraw: () => this.redraw(problem),
        });
        const problem = { member, variants, view };
        if (variants.fellows(member).length > 0) view.allowRedraw();
        this.problems.push(problem);
      }
      if (!variants.isBuilt()) this.inTurn(() => variants.prepare());
    }
    const rank = ({ member }: Problem): number => notebook.views.indexOf(member.view);
    this.problems.sort((a, b) => rank(a) - rank(b));
    this.progress.title = reader.say("exercise.progressTip");
    if (this.problems.length > 0) reader.dock.corner.prepend(this.progress);
    this.count();
  }

  /** Undefined if the reader has done nothing here. */
  attemptOf(problem: Problem): Attempt | undefined {
    const { member, variants, view } = problem;
    const { answer, hints, solutionSeen, correct } = view;
    const variant = this.waiting.get(problem)?.variant ?? variants.variantOf(member);
    if (!answer && !hints && !solutionSeen && !variant) return undefined;
    const verdict = correct === undefined ? {} : { correct, against: this.standard(problem) };
    return { answer, variant, hints, solutionSeen, lang: this.reader.locale, ...verdict };
  }

  /** A saved verdict counts only if it was reached against this very solution. Else it is reached anew. */
  restore(attempts: Map<Problem, Attempt | undefined>): void {
    const saved = (member: Member): number =>
      [...attempts].find(([each]) => each.member === member)?.[1]?.variant ?? 0;
    for (const [problem, attempt] of attempts) {
      const { member, variants, view } = problem;
      const { answer = "", hints = 0, solutionSeen = false } = attempt ?? {};
      view.fill(answer, hints, solutionSeen);
      const settle = (): void => {
        if (attempt?.correct === undefined || view.answer !== answer) return;
        const status = attempt.correct ? "right" : "wrong";
        if (attempt.against === this.standard(problem))
          view.say(status, this.reader.say(`mark.${status}`));
        else this.check(problem);
      };
      const variant = (): number => Math.max(0, ...variants.fellows(member).map(saved));
      if (variants.isBuilt() && variant() === variants.variantOf(member)) {
        settle();
        continue;
      }
      if (attempt) this.waiting.set(problem, attempt);
      view.say("running", this.reader.say("exercise.drawing"));
      this.inTurn(async () => {
        await variants.prepare();
        if (!(await variants.show(member, variant())))
          return view.say("undecided", this.reader.say("exercise.noVariant"));
        this.waiting.delete(problem);
        view.say(undefined);
        settle();
      });
    }
    this.count();
  }

  private standard({ member }: Problem): string {
    return digest(JSON.stringify([member.solution, { ...member.cell.exercise, hints: [] }]));
  }

  private inTurn(work: () => Promise<void>): void {
    const report = (error: unknown): void =>
      this.reader.dock.notify("halt", {
        text: `${this.reader.say("cell.error")} ${error}`,
        urgent: true,
      });
    this.turn = this.turn
      .then(work)
      .catch(report)
      .then(() => this.count());
  }

  private check(problem: Problem): void {
    const { member, variants, view } = problem;
    const { say, locale } = this.reader;
    const { answer } = view;
    view.say("running", say("exercise.checking"));
    this.inTurn(async () => {
      await variants.prepare();
      const isDrawn = await variants.show(member, this.attemptOf(problem)?.variant ?? 0);
      if (!isDrawn) return view.say("undecided", say("exercise.noVariant"));
      const task = variants.taskOf(member);
      const verdict = task && (await this.examiner.conclude(mark(task, answer, locale)));
      if (view.answer !== answer) return;
      view.say(
        verdict?.status ?? "undecided",
        verdict ? feedbackOf(verdict, locale) : say("exercise.broken"),
      );
      this.changed(problem);
    });
  }

  private redraw({ member, variants, view }: Problem): void {
    const { say } = this.reader;
    if (view.root.dataset.state === "running") return;
    const before = view.correct;
    view.say("running", say("exercise.drawing"));
    this.inTurn(async () => {
      if (!(await variants.next(member))) {
        view.say(
          before === undefined ? "undecided" : before ? "right" : "wrong",
          say("exercise.noVariant"),
        );
        return;
      }
      for (const each of this.problems.filter((other) =>
        variants.fellows(member).includes(other.member),
      )) {
        this.waiting.delete(each);
        each.view.fill("", 0, false);
        this.changed(each);
      }
      view.say(undefined, say("exercise.redrawn"));
    });
  }

  private showSolved(member: Member): void {
    const problem = this.problems.find((each) => each.member === member);
    problem?.view.setSolution(member.solution);
    if (problem?.variants.fellows(member).length) problem.view.allowRedraw();
  }

  private changed(problem: Problem): void {
    this.count();
    this.onWork?.(problem);
  }

  private count(): void {
    const [done, count] = [
      this.problems.filter(({ view }) => view.correct).length,
      this.problems.length,
    ];
    setText(this.progress, this.reader.say("exercise.progress", { done, count }));
    this.progress.style.setProperty("--castex-done", `${(100 * done) / count}%`);
  }

  /** To the first open exercise below the middle of the window, or else above it. */
  private goOn(): void {
    const open = this.problems.map(({ view }) => view).filter(({ correct }) => !correct);
    const below = open.find(({ root }) => root.getBoundingClientRect().top > innerHeight / 2);
    (below ?? open[0])?.focus();
  }
}
