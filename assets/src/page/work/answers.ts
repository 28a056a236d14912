// Keeps the exercises and the stored answers in step.

import type { Store } from "../../browser/store.ts";
import type { Answer, Attempt, Post } from "../../work/format.ts";
import { anchorsOf, matchAnswers } from "../../work/match.ts";
import type { Problem, Worksheet } from "../exercise/worksheet.ts";
import { contextsOf } from "./targets.ts";

function essence(attempt?: Attempt): string {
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
  private readonly posts: Map<Post, Problem>;

  constructor(
    private readonly worksheet: Worksheet,
    private readonly store: Store,
  ) {
    const { problems } = worksheet;
    const contexts = contextsOf(new Set(problems.map(({ view }) => view.root)));
    const anchors = anchorsOf(problems.map(({ member }) => [member.cell, member.view.stamp.scope]));
    this.posts = new Map(
      problems.map((problem, index) => [
        { ...(anchors[index] as Post), context: contexts.get(problem.view.root) ?? "" },
        problem,
      ]),
    );
    worksheet.onWork = (problem) => this.save(problem);
  }

  place(answers: Answer[]): Map<Post, Answer> {
    return matchAnswers(answers, [...this.posts.keys()]);
  }

  /** How many exercises hold an answer that these would replace. */
  conflicts(answers: Answer[]): number {
    const replaces = ([post, { answer }]: [Post, Answer]): boolean =>
      !["", answer].includes(this.posts.get(post)?.view.answer ?? "");
    return [...this.place(answers)].filter(replaces).length;
  }

  /** Gives the answers whose exercise is gone. */
  restore(answers: Answer[]): Answer[] {
    const placed = this.place(answers);
    const saved = [...this.posts].map(([post, problem]) => [problem, placed.get(post)] as const);
    const differs = saved.some(
      ([problem, answer]) => essence(answer) !== essence(this.worksheet.attemptOf(problem)),
    );
    if (differs) this.worksheet.restore(new Map(saved));
    return answers.filter((each) => each.answer.trim() && ![...placed.values()].includes(each));
  }

  private save(problem: Problem): void {
    const [post] = [...this.posts].find(([, each]) => each === problem) as [Post, Problem];
    const attempt = this.worksheet.attemptOf(problem);
    this.store.change(post.scope, (work) => {
      const old = this.place(work.answers).get(post);
      const others = work.answers.filter((each) => each !== old);
      return { ...work, answers: attempt ? [...others, { ...post, ...attempt }] : others };
    });
  }
}
