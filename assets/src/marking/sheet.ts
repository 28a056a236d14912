// The exercises of one session with the cells around them, and their random variants.
//
// A random cell that an exercise rests on always runs with a seed of its own, so its numbers do not
// depend on what else has run. A variant is a number that changes the seeds of one group.

import { jobOf } from "../shared/job.ts";
import type { Cell, Effects, Stamp } from "../shared/model.ts";
import { PLAIN_CELL } from "../shared/options.ts";
import type { Run } from "./engine.ts";
import { chance } from "./scope.ts";

export interface Item {
  cell: Cell;
  /** Null if it has not run. */
  built: Effects | null;
}

/** Exercises that share random cells, and so are redrawn together. */
export interface Group<T> {
  random: T[];
  /** The random cells and all that rests on them, in order. */
  varying: T[];
}

export function itemOf<T extends Pick<Stamp, "cell" | "built">>(stamp: T): T & Item {
  return { ...stamp, cell: { ...PLAIN_CELL, ...stamp.cell } };
}

export function inSessions<T extends { cell: Cell; scope?: string }>(items: T[]): T[][] {
  const sessions = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify([item.scope, item.cell.session]);
    if (!sessions.get(key)?.push(item)) sessions.set(key, [item]);
  }
  return [...sessions.values()].filter((session) => session.some(({ cell }) => cell.exercise));
}

const seedFrom = (text: string): number => Math.floor(chance(text)() * 2 ** 31);

export class Sheet<T extends Item> {
  readonly groups: Group<T>[] = [];
  /** For each item, the random cells that it rests on, itself included. */
  private readonly chances = new Map<T, T[]>();
  private readonly suppliers = new Map<T, T[]>();

  constructor(readonly items: T[]) {
    const writers = new Map<string, T>();
    for (const item of items) {
      const { reads = [], writes = [], ambient = false } = item.built ?? {};
      const suppliers = [...new Set(reads.flatMap((name) => writers.get(name) ?? []))];
      const random = suppliers.flatMap((supplier) => this.chances.get(supplier) ?? []);
      this.suppliers.set(item, suppliers);
      // Numbers that no variable holds cannot be shown in a question.
      this.chances.set(item, [
        ...new Set(ambient && writes.length > 0 ? [...random, item] : random),
      ]);
      for (const name of writes) writers.set(name, item);
    }

    const asked = new Set(
      items.flatMap((item) => (item.cell.exercise && this.chances.get(item)) || []),
    );
    let sets: T[][] = [];
    for (const item of items) {
      const own = this.chances.get(item)?.filter((each) => asked.has(each)) ?? [];
      const touches = (set: T[]): boolean => set.some((each) => own.includes(each));
      if (own.length > 0)
        sets = [
          ...sets.filter((set) => !touches(set)),
          [...new Set([...own, ...sets.filter(touches).flat()])],
        ];
    }
    for (const random of sets) {
      const varying = items.filter((item) =>
        this.chances.get(item)?.some((each) => random.includes(each)),
      );
      this.groups.push({ random, varying });
    }
  }

  groupOf(item: T): Group<T> | undefined {
    return this.groups.find(({ varying }) => varying.includes(item));
  }

  /** Undefined for a cell that needs none. */
  seedOf(item: T, variant: number): number | undefined {
    if (!this.groups.some(({ random }) => random.includes(item))) return undefined;
    const twins = this.items.filter(({ cell }) => cell.code === item.cell.code);
    return seedFrom(`${variant} ${twins.indexOf(item)} ${item.cell.code}`);
  }

  runOf(item: T, variant: number): Run {
    const cell = { ...item.cell, seed: this.seedOf(item, variant) };
    return { ...jobOf({ cell }), timelimit: cell.timelimit };
  }

  /** The items that must run for these to have their results, with these among them. */
  needs(wanted: T[]): T[] {
    const end = this.items.indexOf(wanted[wanted.length - 1] as T);
    const matters = (item: T): boolean =>
      wanted.includes(item) || Boolean(item.built?.writes.length);
    return this.items.slice(0, end + 1).filter(matters);
  }

  /** The results in prose that state a question, and so must not follow the reader's variables. */
  stated(): T[] {
    const found = new Set(this.groups.flatMap(({ varying }) => varying));
    let question: T[] = [];
    for (const item of this.items) {
      const own = item.cell.exercise ? this.rootsOf(item) : new Set();
      for (const value of question)
        if ([...this.rootsOf(value)].some((root) => own.has(root))) found.add(value);
      if (item.cell.kind === "value") question.push(item);
      else if (item.cell.exercise) question = [];
    }
    return [...found].filter((item) => item.cell.kind === "value" && !this.slides(item));
  }

  private rootsOf(item: T): Set<T> {
    const found = new Set(this.suppliers.get(item));
    for (const each of found)
      for (const supplier of this.suppliers.get(each) ?? []) found.add(supplier);
    return found;
  }

  private slides(item: T): boolean {
    return [...this.rootsOf(item)].some(({ cell }) => cell.sliders.length > 0);
  }
}
