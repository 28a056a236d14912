// Gives the exercises of one session their solutions, and draws new numbers for them.

import { solved } from "../../cell/exercise.ts";
import { type Group, type Item, Sheet } from "../../cell/sheet.ts";
import { markSolution, type Task } from "../../marking/mark.ts";
import type { Exercise, Outcome } from "../../model/model.ts";
import type { Solution } from "../../model/solution.ts";
import type { CellView } from "../cell/view.ts";
import type { Notebook } from "../notebook.ts";
import type { Examiner } from "./examiner.ts";

export interface SheetCell extends Item {
  view: CellView;
  solution?: Solution;
}

type Drawn = Map<SheetCell, Outcome>;

/** Variants that repeat the question, or whose solution fails its check, are passed over. */
const MOST_TRIES = 12;

function solutionOf({ cell }: SheetCell, { text, error }: Outcome): Solution | undefined {
  const found = solved(cell, error ? null : text);
  return "message" in found ? undefined : found;
}

export class Variants {
  private sheet: Sheet<SheetCell>;
  private readonly shown = new Map<Group<SheetCell>, number>();
  private prepared?: Promise<void>;

  constructor(
    readonly members: SheetCell[],
    private readonly notebook: Notebook,
    private readonly examiner: Examiner,
    private readonly onSolved: (member: SheetCell) => void,
  ) {
    this.sheet = this.makeSheet();
  }

  /** The exercises that are redrawn with this one, itself included. None if it has no random numbers. */
  redrawnWith(member: SheetCell): SheetCell[] {
    return this.sheet.groupOf(member)?.varying.filter(({ cell }) => cell.exercise) ?? [];
  }

  variantOf(member: SheetCell): number {
    return this.shown.get(this.sheet.groupOf(member) as Group<SheetCell>) ?? 0;
  }

  taskOf(
    member: SheetCell,
    variant = this.variantOf(member),
    solution = member.solution,
  ): Task | undefined {
    const setup = this.sheet.needs([member]).map((each) => this.sheet.runOf(each, variant));
    return solution && { exercise: member.cell.exercise as Exercise, solution, setup };
  }

  isBuilt(): boolean {
    return this.members.every(({ cell, built }) => built || !cell.exercise);
  }

  /** Does what the build would have done, on a site that castex has not built. */
  prepare(): Promise<void> {
    this.prepared ??= this.isBuilt() ? Promise.resolve() : this.build();
    return this.prepared;
  }

  /** Returns whether the page now has that variant. */
  async show(member: SheetCell, variant: number): Promise<boolean> {
    const group = this.sheet.groupOf(member);
    if (!group || variant === this.variantOf(member)) return true;
    const drawn = await this.draw(group.varying, variant);
    if (drawn) this.apply(drawn, variant, group);
    return drawn !== undefined;
  }

  /** Returns whether it found other numbers. */
  async next(member: SheetCell): Promise<boolean> {
    const group = this.sheet.groupOf(member) as Group<SheetCell>;
    const fingerprint = (built: (each: SheetCell) => Item["built"] | undefined): string =>
      JSON.stringify(group.random.map((each) => built(each)?.hashes));
    const now = this.variantOf(member);
    for (let variant = now + 1; variant <= now + MOST_TRIES; variant++) {
      const drawn = await this.draw(group.varying, variant);
      if (!drawn) return false;
      const isNew =
        fingerprint((each) => drawn.get(each)) !== fingerprint((each) => each.view.stamp.built);
      if (!isNew || !(await this.passesOwnChecks(drawn, variant))) continue;
      this.apply(drawn, variant, group);
      return true;
    }
    return false;
  }

  private makeSheet(): Sheet<SheetCell> {
    const sheet = new Sheet(this.members);
    for (const { view } of sheet.stated()) view.pinned = true;
    return sheet;
  }

  private async build(): Promise<void> {
    const runs = this.members.filter(({ cell }) => cell.eval);
    const first = await this.draw(runs, 0);
    for (const [member, outcome] of first ?? []) member.built = outcome;
    this.sheet = this.makeSheet();
    const drawn = first && this.sheet.hasVariants() ? await this.draw(runs, 0) : first;
    if (drawn) this.apply(drawn, 0);
    else this.prepared = undefined;
  }

  private async draw(wanted: SheetCell[], variant: number): Promise<Drawn | undefined> {
    const needed = this.sheet.needs(wanted);
    const outcomes = await this.examiner.runApart(
      needed.map((each) => this.sheet.runOf(each, variant)),
    );
    return (
      outcomes && new Map(wanted.map((each) => [each, outcomes[needed.indexOf(each)] as Outcome]))
    );
  }

  private async passesOwnChecks(drawn: Drawn, variant: number): Promise<boolean> {
    for (const [member, outcome] of drawn) {
      // What fails on the page as built is no reason to refuse other numbers.
      if (outcome.error && !member.view.stamp.built?.error) return false;
      if (!member.solution) continue;
      const solution = solutionOf(member, outcome);
      const task = solution && this.taskOf(member, variant, solution);
      if (!task) return false;
      const passes = async (each: Task): Promise<boolean> =>
        (await this.examiner.answerAll(markSolution(each))).status === "right";
      if (!(await passes(task)) && (await passes(this.taskOf(member) as Task))) return false;
    }
    return true;
  }

  private apply(drawn: Drawn, variant: number, group?: Group<SheetCell>): void {
    if (group) this.shown.set(group, variant);
    for (const [member, outcome] of drawn)
      member.view.rebase(this.sheet.seedOf(member, variant), outcome);
    this.notebook.rebase([...drawn.keys()].map(({ view }) => view));
    for (const [member, outcome] of drawn) {
      if (!member.cell.exercise) continue;
      member.solution = solutionOf(member, outcome);
      this.onSolved(member);
    }
  }
}
