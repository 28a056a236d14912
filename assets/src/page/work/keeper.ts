// Saves what the reader changes in cells, and restores it: on loading, and when another tab saves.

import { Store } from "../../browser/store.ts";
import { type Answer, type Entry, NO_WORK, type Work } from "../../work/format.ts";
import { type CellTarget, codeKey, match } from "../../work/match.ts";
import type { CellView } from "../cell/view.ts";
import type { Worksheet } from "../exercise/worksheet.ts";
import type { Notebook } from "../notebook.ts";
import type { Reader } from "../reader.ts";
import { AnswerKeeper } from "./answers.ts";
import { offerOrphans } from "./orphans.ts";
import { targetsOf } from "./targets.ts";

const LONGEST_HISTORY = 100;

export class Keeper {
  private readonly targets: Map<CellTarget, CellView>;
  private readonly scopes: string[];
  private readonly store: Store;
  private readonly answers: AnswerKeeper;
  private warned = false;
  private offered = "[]";

  constructor(
    private readonly notebook: Notebook,
    worksheet: Worksheet,
    private readonly reader: Reader,
    signal: AbortSignal,
  ) {
    this.targets = targetsOf(notebook.views);
    const scopes = notebook.views.map(({ stamp }) => stamp.scope);
    // A list page may have work from when only one of its articles had cells.
    const isList = scopes.some((scope) => scope.startsWith("#"));
    this.scopes = [...new Set(isList ? [...scopes, ""] : scopes)];
    this.store = new Store((reason) => {
      const urgent = reason !== "fleeting";
      if (!this.warned)
        reader.dock.notify("storage", { text: reader.say(`work.${reason}`), urgent });
      this.warned ||= urgent;
    });
    this.answers = new AnswerKeeper(worksheet, this.store);
    notebook.observers.push({ onWork: (view) => this.save(view) });
    addEventListener(
      "storage",
      ({ key }) => {
        if (this.scopes.some((scope) => this.store.keyOf(scope) === key)) this.restore();
      },
      { signal },
    );
    // A page that comes back from the browser's history has missed those events.
    addEventListener("pageshow", ({ persisted }) => persisted && this.restore(), { signal });
    this.restore();
  }

  /** All the work on this page, also that whose cell is gone. */
  work(): Work {
    const records = this.scopes.map((scope) => this.store.read(scope));
    return {
      cells: records.flatMap(({ cells }) => cells),
      answers: records.flatMap(({ answers }) => answers),
      history: records.flatMap(({ history }) => history),
    };
  }

  history(): string[] {
    return this.store.read(this.activeScope()).history;
  }

  remember(command: string): void {
    this.store.change(this.activeScope(), ({ history, ...rest }) => {
      const earlier = history[history.length - 1] === command ? history.slice(0, -1) : history;
      return { ...rest, history: [...earlier, command].slice(-LONGEST_HISTORY) };
    });
  }

  /** How many cells and exercises hold work of the reader's that this would replace. */
  conflicts({ cells, answers }: Work): number {
    const replaced = [...this.place(this.inOwnScopes(cells))].filter(
      ([target, entry]) =>
        this.targets.get(target)?.isEdited() && !this.alreadyShows(target, entry),
    );
    return replaced.length + this.answers.conflicts(this.inOwnScopes(answers));
  }

  /** Takes in work from a file or a link. Cells that it does not mention keep theirs. */
  merge(work: Work): void {
    const { history } = work;
    const cells = this.inOwnScopes(work.cells);
    // Anyone can write a verdict into a file, so these are reached anew.
    const answers = this.inOwnScopes(work.answers).map((each) => ({ ...each, against: undefined }));
    for (const scope of this.scopes) {
      const merged = <T extends Entry | Answer>(
        old: T[],
        all: T[],
        place: (entries: T[]) => Map<unknown, T>,
      ): T[] => {
        const [incoming, taken] = [all.filter((entry) => entry.scope === scope), place(all)];
        const replaced = [...place(old)]
          .filter(([target]) => taken.has(target))
          .map(([, entry]) => entry);
        const known = new Set(incoming.map((entry) => JSON.stringify(entry)));
        const kept = old.filter(
          (entry) => !replaced.includes(entry) && !known.has(JSON.stringify(entry)),
        );
        return [...kept, ...incoming];
      };
      this.store.change(scope, (old) => {
        const commands =
          scope === this.activeScope() ? [...new Set([...history, ...old.history])] : old.history;
        return {
          cells: merged(old.cells, cells, (entries) => this.place(entries)),
          answers: merged(old.answers, answers, (entries) => this.answers.place(entries)),
          history: commands.slice(-LONGEST_HISTORY),
        };
      });
    }
    this.restore();
  }

  clear(): void {
    for (const scope of this.scopes) this.store.change(scope, () => NO_WORK);
    this.restore();
    this.notebook.restart();
  }

  private activeScope(): string {
    return this.notebook.active?.stamp.scope ?? "";
  }

  /** Work from a chapter that is not on this page is filed under the first one that is. */
  private inOwnScopes<T extends Entry | Answer>(entries: T[]): T[] {
    const [first = ""] = this.scopes;
    return entries.map((entry) =>
      this.scopes.includes(entry.scope) ? entry : { ...entry, scope: first },
    );
  }

  private place(entries: Entry[]): Map<CellTarget, Entry> {
    return match(entries, [...this.targets.keys()]);
  }

  private entryOf(target: CellTarget): Entry | undefined {
    const view = this.targets.get(target);
    if (!view?.controls || !view.isEdited()) return undefined;
    const { code, sliders } = view.controls.state();
    const moved = sliders.filter(({ value }, index) => value !== view.cell.sliders[index]?.value);
    const { scope, label, command, original, context, twin } = target;
    return {
      ...{ scope, label, command, original, context, twin },
      code: code === original ? undefined : code,
      sliders:
        moved.length > 0
          ? Object.fromEntries(moved.map(({ name, value }) => [name, value]))
          : undefined,
      ran: view.hasRun(),
    };
  }

  private alreadyShows(target: CellTarget, entry: Entry | undefined): boolean {
    const own = this.entryOf(target);
    return (
      JSON.stringify([own?.code, own?.sliders]) === JSON.stringify([entry?.code, entry?.sliders])
    );
  }

  private save(view: CellView): void {
    const [target] = [...this.targets].find(([, each]) => each === view) ?? [];
    if (!target) return;
    this.store.change(target.scope, ({ cells, ...rest }) => {
      const old = this.place(cells).get(target);
      const entry = this.entryOf(target);
      return {
        ...rest,
        cells: [...cells.filter((each) => each !== old), ...(entry ? [entry] : [])],
      };
    });
  }

  private restore(): void {
    const { cells, answers } = this.work();
    const placed = this.place(cells);
    for (const [target, view] of this.targets) {
      const entry = placed.get(target);
      if (!this.alreadyShows(target, entry)) {
        view.controls?.fill(entry?.code, entry?.sliders);
        if (!entry) this.notebook.sessionOf(view).reset(view);
      }
      if (entry?.ran && !view.hasRun()) this.notebook.sessionOf(view).expect(view);
    }
    this.notebook.refresh();

    const matched = new Set(placed.values());
    const orphans = [
      ...cells.filter((entry) => !matched.has(entry) && !this.mayBeElsewhere(entry)),
      ...this.answers.restore(answers),
    ];
    if (JSON.stringify(orphans) !== this.offered)
      offerOrphans(orphans, this.reader, (entry) => this.discard(entry));
    this.offered = JSON.stringify(orphans);
  }

  /** The prose around a cell on another page is not known here, so only that page can tell twins apart. */
  private mayBeElsewhere(entry: Entry): boolean {
    return [...this.targets].some(([{ key }, view]) => view.elsewhere && key === codeKey(entry));
  }

  private discard(orphan: Entry | Answer): void {
    const isOther = (entry: unknown): boolean => JSON.stringify(entry) !== JSON.stringify(orphan);
    this.store.change(orphan.scope, ({ cells, answers, history }) => ({
      cells: cells.filter(isOther),
      answers: answers.filter(isOther),
      history,
    }));
    this.restore();
  }
}
