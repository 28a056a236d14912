// Saves and restores the answers to exercises.

import type { Store } from "../../browser/store.ts";
import type { Answer, Attempt, ExerciseAnchor } from "../../work/format.ts";
import { anchorsOf, matchAnswers } from "../../work/match.ts";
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
  private readonly byAnchor: Map<ExerciseAnchor, LiveExercise>;

  constructor(
    private readonly worksheet: Worksheet,
    private readonly store: Store,
  ) {
    const { exercises } = worksheet;
    const contexts = contextsOf(new Set(exercises.map(({ view }) => view.root)));
    const anchors = anchorsOf(
      exercises.map(({ member }) => [member.cell, member.view.stamp.scope]),
    );
    this.byAnchor = new Map(
      exercises.map((exercise, index) => [
        { ...(anchors[index] as ExerciseAnchor), context: contexts.get(exercise.view.root) ?? "" },
        exercise,
      ]),
    );
    worksheet.onWork = (exercise) => this.save(exercise);
  }

  place(answers: Answer[]): Map<ExerciseAnchor, Answer> {
    return matchAnswers(answers, [...this.byAnchor.keys()]);
  }

  /** How many exercises hold an answer that these would replace. */
  conflicts(answers: Answer[]): number {
    const replaces = ([anchor, { answer }]: [ExerciseAnchor, Answer]): boolean =>
      !["", answer].includes(this.byAnchor.get(anchor)?.view.answer ?? "");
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
