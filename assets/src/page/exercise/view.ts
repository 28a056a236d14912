// One exercise on the page: its field, the reading of what is typed, feedback, hints and solution.

import { keepKeys, make, setAttribute, setShown, setText } from "../../browser/dom.ts";
import { enableControls } from "../../browser/enable.ts";
import { exerciseHtml, solutionFormula } from "../../cell/exercise.ts";
import { readLines } from "../../marking/mark.ts";
import { typeset } from "../../marking/typeset.ts";
import { feedbackOf, Refusal, type Status } from "../../marking/verdict.ts";
import type { Exercise, Stamp } from "../../model/model.ts";
import type { Solution } from "../../model/solution.ts";
import type { Reader } from "../reader.ts";

export interface ExerciseActions {
  onInterest(): void;
  /** What the reader has typed or asked to see has changed. */
  onChange(): void;
  check(): void;
  redraw(): void;
}

/** Half-typed input is often unreadable. Milliseconds of rest before that is worth saying. */
const PAUSE = 900;

export class ExerciseView {
  hints = 0;
  solutionSeen = false;
  /** Undefined until the answer as it stands has been found right or wrong. */
  correct?: boolean;
  private solution?: Solution;
  private readonly input: HTMLTextAreaElement;
  private timer?: number;

  constructor(
    readonly root: HTMLElement,
    stamp: Stamp,
    private readonly reader: Reader,
    private readonly actions: ExerciseActions,
    private readonly exercise = stamp.cell.exercise as Exercise,
  ) {
    this.solution = stamp.solution;
    // A template may set the page's language where the build cannot see it.
    if (stamp.lang !== reader.lang) {
      const hints = this.all(".castex-hint .castex-body").map(({ innerHTML }) => innerHTML);
      const parts = { exercise, solution: this.solution, hints, lang: reader.locale };
      this.part("controls").outerHTML = exerciseHtml(parts);
    }
    enableControls(root);
    keepKeys(root);
    this.input = this.part("input") as HTMLTextAreaElement;
    this.input.readOnly = false;
    this.input.enterKeyHint = this.isWorking ? "enter" : "go";
    this.listen();
  }

  get answer(): string {
    return this.input.value;
  }

  /** Whether the answer has several lines. */
  private get isWorking(): boolean {
    return this.solution?.start !== undefined;
  }

  focus(): void {
    this.input.focus({ preventScroll: true });
    this.root.scrollIntoView({ block: "center" });
  }

  /** Shows saved work, unmarked. */
  fill(answer: string, hints: number, solutionSeen: boolean): void {
    if (answer !== this.answer) this.input.value = answer;
    this.hints = Math.min(hints, this.exercise.hints.length);
    this.solutionSeen = solutionSeen;
    this.showAids();
    this.showTyped();
  }

  setSolution(solution: Solution | undefined): void {
    this.solution = solution;
    const body = this.all(".castex-solution .castex-body")[0] as HTMLElement;
    const formula = solution && solutionFormula(this.exercise, solution, this.reader.locale);
    body.replaceChildren(formula ? this.formula(formula.mathml) : "");
    this.showTyped();
  }

  allowRedraw(): void {
    this.part("redraw").hidden = false;
  }

  /** `running` says what is being waited for. */
  say(status: Status | "running" | undefined, text = ""): void {
    this.correct = status === "right" ? true : status === "wrong" ? false : undefined;
    setAttribute(this.root, "data-correct", this.correct?.toString());
    setAttribute(this.root, "data-state", status === "running" ? "running" : "ready");
    setAttribute(this.part("feedback"), "data-verdict", status);
    setText(this.part("feedback"), text);
    // The feedback may be the very remark that the reading was about to make.
    if (status === "unread") this.showRemark("");
  }

  private part(name: string): HTMLElement {
    return this.root.querySelector(`.castex-${name}`) as HTMLElement;
  }

  private all(selector: string): HTMLElement[] {
    return [...this.root.querySelectorAll<HTMLElement>(selector)];
  }

  private listen(): void {
    const { input, actions, root } = this;
    root.addEventListener("focusin", () => actions.onInterest());
    input.addEventListener("input", () => {
      this.showTyped();
      actions.onChange();
    });
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      if (this.isWorking && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      actions.check();
    });
    const reveal = (change: () => HTMLElement | undefined) => (): void => {
      const shown = change();
      this.showAids();
      actions.onChange();
      this.reader.dock.announce(shown?.textContent ?? "");
    };
    const presses = {
      run: () => actions.check(),
      redraw: () => actions.redraw(),
      "more-hints": reveal(() => this.all(".castex-hint")[this.hints++]),
      "give-up": reveal(() => {
        this.solutionSeen = true;
        return make(
          "span",
          {},
          `${this.reader.say("exercise.solution")} ${this.solution?.text ?? ""}`,
        );
      }),
    };
    for (const [name, press] of Object.entries(presses))
      this.part(name).addEventListener("click", press);
  }

  private showAids(): void {
    const hints = this.all(".castex-hint");
    for (const [index, hint] of hints.entries()) hint.hidden = index >= this.hints;
    this.part("solution").hidden = !this.solutionSeen;
    const [more, giveUp, run] = ["more-hints", "give-up", "run"].map((name) => this.part(name));
    setText(
      more as HTMLElement,
      this.reader.say(this.hints > 0 ? "exercise.nextHint" : "exercise.hint"),
    );
    // The focus goes to a button, since the field would bring up a phone's keyboard.
    setShown(more as HTMLElement, this.hints < hints.length, run);
    setShown(giveUp as HTMLElement, !this.solutionSeen, run);
    if (this.solutionSeen) this.reader.typesetter.typeset(this.part("solution"));
  }

  private showTyped(): void {
    const { answer, solution } = this;
    const { say, locale, typesetter } = this.reader;
    const reading = this.part("reading");
    setAttribute(this.part("editor"), "data-code", answer);
    this.say(undefined);
    if (!answer.trim() || !solution) {
      this.showRemark("");
      return;
    }
    clearTimeout(this.timer);
    try {
      const lines = readLines(answer, this.exercise, solution, locale).map(({ line, tree }) => {
        const formula = this.formula(typeset(tree, locale).mathml);
        const number = make("span", { class: "castex-label" }, `(${line})`);
        return this.isWorking
          ? make("span", { class: "castex-step" }, number, " ", formula)
          : formula;
      });
      reading.replaceChildren(
        make("span", { class: "castex-label" }, say("exercise.read")),
        " ",
        ...lines,
      );
      reading.classList.remove("castex-behind");
      typesetter.typeset(reading);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reading.classList.add("castex-behind");
      this.timer = setTimeout(() => this.showRemark(feedbackOf(error.verdict, locale)), PAUSE);
    }
  }

  private showRemark(text: string): void {
    clearTimeout(this.timer);
    this.part("reading").classList.remove("castex-behind");
    this.part("reading").textContent = text;
  }

  private formula(mathml: string): HTMLElement {
    const element = make("span", { class: "castex-math" });
    element.innerHTML = mathml;
    return element;
  }
}
