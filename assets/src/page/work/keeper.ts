// Keeps the cells and the stored work in step, also with other tabs.

import type { CellView } from "../cell/view.ts";
import type { Notebook } from "../notebook.ts";
import type { Reader } from "../reader.ts";
import type { Entry, Work } from "./format.ts";
import { homesOf } from "./homes.ts";
import { type Home, match } from "./match.ts";
import { offerOrphans } from "./orphans.ts";
import { Store } from "./store.ts";

const LONGEST_HISTORY = 100;

export class Keeper {
  private readonly homes: Map<Home, CellView>;
  private readonly scopes: string[];
  private readonly store: Store;
  private warned = false;
  private offered = "[]";

  constructor(
    private readonly notebook: Notebook,
    private readonly reader: Reader,
  ) {
    this.homes = homesOf(notebook.views);
    this.scopes = [...new Set(notebook.views.map(({ stamp }) => stamp.scope))];
    this.store = new Store((reason) => {
      if (!this.warned)
        reader.dock.notify("storage", { text: reader.say(`work.${reason}`), urgent: true });
      this.warned = true;
    });
    notebook.observers.push({ onWork: (view) => this.save(view) });
    addEventListener("storage", ({ key }) => {
      if (this.scopes.some((scope) => this.store.keyOf(scope) === key)) this.restore();
    });
    // A page that comes back from the browser's history has missed those events.
    addEventListener("pageshow", ({ persisted }) => persisted && this.restore());
    this.restore();
  }

  /** All the work on this page, also that whose cell is gone. */
  work(): Work {
    const records = this.scopes.map((scope) => this.store.read(scope));
    return {
      cells: records.flatMap(({ cells }) => cells),
      history: records.flatMap(({ history }) => history),
    };
  }

  history(): string[] {
    return this.store.read(this.activeScope()).history;
  }

  remember(command: string): void {
    this.store.change(this.activeScope(), ({ cells, history }) => {
      const earlier = history[history.length - 1] === command ? history.slice(0, -1) : history;
      return { cells, history: [...earlier, command].slice(-LONGEST_HISTORY) };
    });
  }

  /** How many cells hold work of the reader's that these entries would replace. */
  conflicts(entries: Entry[]): number {
    const placed = [...this.place(this.adopted(entries))];
    return placed.filter(
      ([home, entry]) => this.homes.get(home)?.isEdited() && !this.holds(home, entry),
    ).length;
  }

  /** Takes in work from a file or a link. Cells that it does not mention keep theirs. */
  merge({ cells, history }: Work): void {
    const entries = this.adopted(cells);
    const taken = this.place(entries);
    for (const scope of this.scopes) {
      this.store.change(scope, (old) => {
        const incoming = entries.filter((entry) => entry.scope === scope);
        const replaced = [...this.place(old.cells)]
          .filter(([home]) => taken.has(home))
          .map(([, entry]) => entry);
        const known = new Set(incoming.map((entry) => JSON.stringify(entry)));
        const kept = old.cells.filter(
          (entry) => !replaced.includes(entry) && !known.has(JSON.stringify(entry)),
        );
        const commands =
          scope === this.activeScope() ? [...new Set([...history, ...old.history])] : old.history;
        return { cells: [...kept, ...incoming], history: commands.slice(-LONGEST_HISTORY) };
      });
    }
    this.restore();
  }

  clear(): void {
    for (const scope of this.scopes) this.store.change(scope, () => ({ cells: [], history: [] }));
    this.restore();
    this.notebook.restart();
  }

  private activeScope(): string {
    return this.notebook.active?.stamp.scope ?? "";
  }

  /** Work from a chapter that is not on this page is filed under the first one that is. */
  private adopted(entries: Entry[]): Entry[] {
    const [first = ""] = this.scopes;
    return entries.map((entry) =>
      this.scopes.includes(entry.scope) ? entry : { ...entry, scope: first },
    );
  }

  private place(entries: Entry[]): Map<Home, Entry> {
    return match(entries, [...this.homes.keys()]);
  }

  private entryOf(home: Home): Entry | undefined {
    const view = this.homes.get(home);
    if (!view?.controls || !view.isEdited()) return undefined;
    const { code, sliders } = view.controls.state();
    const moved = sliders.filter(({ value }, index) => value !== view.cell.sliders[index]?.value);
    const { scope, label, command, original, context, twin } = home;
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

  private holds(home: Home, entry: Entry | undefined): boolean {
    const own = this.entryOf(home);
    return (
      JSON.stringify([own?.code, own?.sliders]) === JSON.stringify([entry?.code, entry?.sliders])
    );
  }

  private save(view: CellView): void {
    const [home] = [...this.homes].find(([, each]) => each === view) ?? [];
    if (!home) return;
    this.store.change(home.scope, ({ cells, history }) => {
      const old = this.place(cells).get(home);
      const entry = this.entryOf(home);
      return {
        cells: [...cells.filter((each) => each !== old), ...(entry ? [entry] : [])],
        history,
      };
    });
  }

  private restore(): void {
    const { cells } = this.work();
    const placed = this.place(cells);
    for (const [home, view] of this.homes) {
      const entry = placed.get(home);
      if (!this.holds(home, entry)) {
        view.controls?.fill(entry?.code, entry?.sliders);
        if (!entry) this.notebook.sessionOf(view).reset(view);
      }
      if (entry?.ran && !view.hasRun()) this.notebook.sessionOf(view).expect(view);
    }
    this.notebook.refresh();

    const homed = new Set(placed.values());
    const orphans = cells.filter((entry) => !homed.has(entry));
    if (JSON.stringify(orphans) !== this.offered)
      offerOrphans(orphans, this.reader, (entry) => this.discard(entry));
    this.offered = JSON.stringify(orphans);
  }

  private discard(orphan: Entry): void {
    const text = JSON.stringify(orphan);
    this.store.change(orphan.scope, ({ cells, history }) => ({
      cells: cells.filter((entry) => JSON.stringify(entry) !== text),
      history,
    }));
    this.restore();
  }
}
