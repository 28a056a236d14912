// An exercise's solution and its markup. Like a cell's, its controls start disabled.

import { type Attributes, escapeHtml, span, tag, VERBATIM, voidTag } from "../base/html.ts";
import { type Key, translate } from "../base/messages.ts";
import { suggestion } from "../base/nearest.ts";
import { CHECKS, checksOf } from "../marking/checks.ts";
import { shownSolution } from "../marking/shown.ts";
import { lacksCheck, solutionFrom } from "../marking/solution.ts";
import { type Formula, typeset } from "../marking/typeset.ts";
import type { Cell, Exercise, Problem } from "../model/model.ts";
import type { Solution } from "../model/solution.ts";

/** `result` is the text that the exercise's job gave, if it did not fail. */
export function solved({ code, exercise }: Cell, result: string | null): Solution | Problem {
  const check = exercise?.check ?? "";
  if (result !== null && lacksCheck(result)) {
    const guess = suggestion(check, CHECKS);
    return {
      message: `\`${check}\` is neither a check nor a function that an earlier cell defines`,
      help: guess ? `did you mean \`${guess}\`?` : `the checks are ${CHECKS.join(", ")}`,
    };
  }
  const isWorking = checksOf({ check }).includes("working");
  const solution = result === null || !exercise ? undefined : solutionFrom(code, result, exercise);
  if (solution && isWorking && !solution.start && !solution.hasOwnCheck)
    return {
      message: "`working` needs a `start`",
      help: "give the question, as in `start: x^2=2*x`",
    };
  return (
    solution ?? {
      message: "the solution is nothing that an answer can be compared with",
      help: result?.includes("rootof(")
        ? "nobody can type a `rootof`: take its `evalf`, with `exercise: approx`"
        : checksOf({ check }).includes("units")
          ? "end with one quantity in usual units, such as `12.5_(m/s)`"
          : "end with a number, an expression, an equation, an inequality, a set, a list or a matrix",
    }
  );
}

export function solutionFormula(exercise: Exercise, solution: Solution, lang: string): Formula {
  const [exact, rounded] = shownSolution(exercise, solution);
  return typeset(exact, lang, rounded);
}

export interface ExerciseParts {
  exercise: Exercise;
  solution?: Solution;
  /** The hints as HTML, where their formulas have been set. */
  hints?: string[];
  varies?: boolean;
  lang: string;
}

/** The content of a `.castex-exercise`. */
export function exerciseHtml({ exercise, solution, hints, varies, lang }: ExerciseParts): string {
  const say = (key: Key, number = 0): string => escapeHtml(translate(lang, key, { number }));
  const button = (name: string, key: Key, hidden = false): string =>
    tag("button", { type: "button", class: `castex-${name}`, disabled: true, hidden }, say(key));
  const aside = (name: string, label: string, content: string): string =>
    tag(
      "span",
      { class: `castex-${name}`, hidden: true },
      span("castex-label", label),
      " ",
      span("castex-body", content),
    );

  const label = translate(lang, solution?.start ? "exercise.working" : "exercise.answer");
  const field: Attributes = { class: "castex-input", rows: 1, readonly: true, ...VERBATIM };
  const input = tag("textarea", { ...field, "aria-label": label, placeholder: label });
  const texts = hints ?? exercise.hints.map(escapeHtml);
  const formula = solution
    ? span("castex-math", solutionFormula(exercise, solution, lang).mathml)
    : "";
  return span(
    "castex-controls",
    span(
      solution?.start ? "castex-entry castex-working" : "castex-entry",
      tag("span", { class: "castex-editor", "data-code": "" }, input),
      " ",
      span("castex-buttons", button("run", "exercise.check")),
    ),
    span("castex-reading"),
    tag("span", { class: "castex-feedback", role: "status" }),
    ...texts.map((text, index) => aside("hint", say("exercise.hintLabel", index + 1), text)),
    aside("solution", say("exercise.solution"), formula),
    span(
      "castex-aids",
      button("more-hints", "exercise.hint", texts.length === 0),
      button("give-up", "exercise.show"),
      // The checkbox shows the solution through CSS alone, for readers without scripts.
      tag(
        "label",
        { class: "castex-peek" },
        voidTag("input", { type: "checkbox" }),
        say("exercise.show"),
      ),
      button("redraw", "exercise.redraw", !varies),
    ),
  );
}
