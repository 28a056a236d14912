// Saves and restores the answers to exercises.

import type { Store } from "../../browser/store.ts";
import type { Answer, Attempt, ExerciseAnchor } from "../../work/format.ts";
import { anchorsOf, matchAnswers } from "../../work/match.ts";
import type { SheetCell } from "../exercise/variants.ts";
import type { LiveExercise, Worksheet } from "../exercise/worksheet.ts";
import { contextsOf } from "./targets.ts";

function comparable(attempt?: Attempt): string {
  const {
    answer = "",
    variant = 0,
    hints = 0,
    solutionSeen = false,
    correct,
    against,
  } = attempt ?? {};
  return JSON.stringify([answer, variant, hints, solutionSeen, correct, against]);
}

export class AnswerKeeper {
  private readonly byAnchor = new Map<ExerciseAnchor, LiveExercise>();
  /** The exercises on the other pages of a site, and the answers as they were last read. */
  private readonly distant = new Map<ExerciseAnchor, SheetCell>();
  private distantAnswers = new Map<ExerciseAnchor, Answer>();

  constructor(
    private readonly worksheet: Worksheet,
    private readonly store: Store,
  ) {
    const { exercises } = worksheet;
    const contexts = contextsOf(new Set(exercises.map(({ view }) => view.root)));
    const members = [...exercises.map(({ member }) => member), ...worksheet.distant];
    members.sort((a, b) => worksheet.rankOf(a) - worksheet.rankOf(b));
    const anchors = anchorsOf(members.map(({ cell, view }) => [cell, view.stamp.scope]));
    for (const [index, member] of members.entries()) {
      const anchor = anchors[index] as ExerciseAnchor;
      const exercise = exercises.find((each) => each.member === member);
      if (!exercise) this.distant.set(anchor, member);
      else
        this.byAnchor.set({ ...anchor, context: contexts.get(exercise.view.root) ?? "" }, exercise);
    }
    worksheet.onWork = (exercise) => this.save(exercise);
  }

  place(answers: Answer[]): Map<ExerciseAnchor, Answer> {
    return matchAnswers(answers, [...this.byAnchor.keys(), ...this.distant.keys()]);
  }

  /** How many exercises hold an answer that these would replace. */
  conflicts(answers: Answer[]): number {
    const replaces = ([anchor, { answer }]: [ExerciseAnchor, Answer]): boolean =>
      !["", answer].includes(
        (this.byAnchor.get(anchor)?.view ?? this.distantAnswers.get(anchor))?.answer ?? "",
      );
    return [...this.place(answers)].filter(replaces).length;
  }

  /** Gives the answers whose exercise is gone. */
  restore(answers: Answer[]): Answer[] {
    const placed = this.place(answers);
    const saved = [...this.byAnchor].map(
      ([anchor, exercise]) => [exercise, placed.get(anchor)] as const,
    );
    const differs = saved.some(
      ([exercise, answer]) => comparable(answer) !== comparable(this.worksheet.attemptOf(exercise)),
    );
    this.distantAnswers = placed;
    this.worksheet.countDistant(
      [...this.distant].map(([anchor, member]) => [member, placed.get(anchor)]),
    );
    if (differs) this.worksheet.restore(new Map(saved));
    return answers.filter((each) => each.answer.trim() && ![...placed.values()].includes(each));
  }

  private save(exercise: LiveExercise): void {
    const [anchor] = [...this.byAnchor].find(([, each]) => each === exercise) as [
      ExerciseAnchor,
      LiveExercise,
    ];
    const attempt = this.worksheet.attemptOf(exercise);
    this.store.change(anchor.scope, (work) => {
      const old = this.place(work.answers).get(anchor);
      const others = work.answers.filter((each) => each !== old);
      return { ...work, answers: attempt ? [...others, { ...anchor, ...attempt }] : others };
    });
  }
}
