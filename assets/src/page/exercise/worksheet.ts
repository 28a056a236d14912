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
import { type SheetCell, Variants } from "./variants.ts";
import { ExerciseView } from "./view.ts";

export interface LiveExercise {
  member: SheetCell;
  variants: Variants;
  view: ExerciseView;
}

export class Worksheet {
  /** In the order of the page. */
  readonly exercises: LiveExercise[] = [];
  /** Those on the other pages of a site. */
  readonly distant: SheetCell[] = [];
  private distantOpen: SheetCell[] = [];
  onWork?: (exercise: LiveExercise) => void;
  private readonly examiner: Examiner;
  private readonly progress = button("", () => this.goToNext(), "castex-progress");
  /** One thing happens at a time, so that no verdict is for numbers that have gone. */
  private turn = Promise.resolve();
  /** The exercises whose saved numbers are not on the page yet, with their saved work. */
  private readonly waiting = new Map<LiveExercise, Attempt>();

  constructor(
    found: Found[],
    private readonly notebook: Notebook,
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
        if (member.view.elsewhere) this.distant.push(member);
        if (!root.matches(".castex-exercise")) continue;
        const view = new ExerciseView(root, member.view.stamp, reader, {
          onInterest: () => notebook.onInterest(),
          onChange: () => this.changed(exercise),
          check: () => this.check(exercise),
          redraw: () => this.redraw(exercise),
        });
        const exercise = { member, variants, view };
        if (variants.redrawnWith(member).length > 0) view.allowRedraw();
        this.exercises.push(exercise);
      }
      const isShown = session.some(({ view }) => !view.elsewhere);
      if (isShown && !variants.isBuilt()) this.inTurn(() => variants.prepare());
    }
    this.exercises.sort((a, b) => this.rankOf(a.member) - this.rankOf(b.member));
    this.progress.title = reader.say("exercise.progressTip");
    if (this.exercises.length + this.distant.length > 0) reader.dock.corner.prepend(this.progress);
    this.count();
  }

  /** Its place among all cells. */
  rankOf({ view }: SheetCell): number {
    return this.notebook.views.indexOf(view);
  }

  /** Takes the saved work of the other pages. A verdict from a file counts once its page has been opened. */
  countDistant(attempts: [SheetCell, Attempt | undefined][]): void {
    const open = attempts.filter(
      ([, attempt]) => !attempt?.correct || attempt.against === undefined,
    );
    this.distantOpen = open.map(([member]) => member);
    this.count();
  }

  /** Undefined if the reader has done nothing here. */
  attemptOf(exercise: LiveExercise): Attempt | undefined {
    const { member, variants, view } = exercise;
    const { answer, hints, solutionSeen, correct } = view;
    const variant = this.waiting.get(exercise)?.variant ?? variants.variantOf(member);
    if (!answer && !hints && !solutionSeen && !variant) return undefined;
    const verdict =
      correct === undefined ? {} : { correct, against: this.solutionDigest(exercise) };
    return { answer, variant, hints, solutionSeen, lang: this.reader.locale, ...verdict };
  }

  /** A saved verdict counts only if it was reached against this very solution. Else it is reached anew. */
  restore(attempts: Map<LiveExercise, Attempt | undefined>): void {
    const saved = (member: SheetCell): number =>
      [...attempts].find(([each]) => each.member === member)?.[1]?.variant ?? 0;
    for (const [exercise, attempt] of attempts) {
      const { member, variants, view } = exercise;
      const { answer = "", hints = 0, solutionSeen = false } = attempt ?? {};
      view.fill(answer, hints, solutionSeen);
      const settle = (): void => {
        if (attempt?.correct === undefined || view.answer !== answer) return;
        const status = attempt.correct ? "right" : "wrong";
        if (attempt.against === this.solutionDigest(exercise))
          view.say(status, this.reader.say(`mark.${status}`));
        else this.check(exercise);
      };
      const variant = (): number => Math.max(0, ...variants.redrawnWith(member).map(saved));
      if (variants.isBuilt() && variant() === variants.variantOf(member)) {
        settle();
        continue;
      }
      if (attempt) this.waiting.set(exercise, attempt);
      view.say("running", this.reader.say("exercise.drawing"));
      this.inTurn(async () => {
        await variants.prepare();
        if (!(await variants.show(member, variant())))
          return view.say("undecided", this.reader.say("exercise.noVariant"));
        this.waiting.delete(exercise);
        view.say(undefined);
        settle();
      });
    }
    this.count();
  }

  private solutionDigest({ member }: LiveExercise): string {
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

  private check(exercise: LiveExercise): void {
    const { member, variants, view } = exercise;
    const { say, locale } = this.reader;
    const { answer } = view;
    view.say("running", say("exercise.checking"));
    this.inTurn(async () => {
      await variants.prepare();
      const isDrawn = await variants.show(member, this.attemptOf(exercise)?.variant ?? 0);
      if (!isDrawn) return view.say("undecided", say("exercise.noVariant"));
      const task = variants.taskOf(member);
      const verdict = task && (await this.examiner.answerAll(mark(task, answer, locale)));
      if (view.answer !== answer) return;
      view.say(
        verdict?.status ?? "undecided",
        verdict ? feedbackOf(verdict, locale) : say("exercise.broken"),
      );
      this.changed(exercise);
    });
  }

  private redraw({ member, variants, view }: LiveExercise): void {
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
      for (const each of this.exercises.filter((other) =>
        variants.redrawnWith(member).includes(other.member),
      )) {
        this.waiting.delete(each);
        each.view.fill("", 0, false);
        this.changed(each);
      }
      view.say(undefined, say("exercise.redrawn"));
    });
  }

  private showSolved(member: SheetCell): void {
    const exercise = this.exercises.find((each) => each.member === member);
    exercise?.view.setSolution(member.solution);
    if (exercise?.variants.redrawnWith(member).length) exercise.view.allowRedraw();
  }

  private changed(exercise: LiveExercise): void {
    this.count();
    this.onWork?.(exercise);
  }

  private count(): void {
    const [done, count] = [
      this.exercises.filter(({ view }) => view.correct).length +
        this.distant.length -
        this.distantOpen.length,
      this.exercises.length + this.distant.length,
    ];
    setText(this.progress, this.reader.say("exercise.progress", { done, count }));
    this.progress.style.setProperty("--castex-done", `${(100 * done) / count}%`);
  }

  /** To the first open exercise below the middle of the window, or else above it, or else on another page. */
  private goToNext(): void {
    const open = this.exercises.map(({ view }) => view).filter(({ correct }) => !correct);
    const below = open.find(({ root }) => root.getBoundingClientRect().top > innerHeight / 2);
    const away = this.distantOpen.flatMap(({ view }) => view.elsewhere ?? []);
    const next = away.find(({ isLater }) => isLater) ?? away[0];
    if (open.length > 0) (below ?? open[0])?.focus();
    else if (next) location.assign(encodeURIComponent(next.file));
  }
}
