// The exercises of one session with the cells around them, and their random variants.
//
// A random cell that an exercise rests on always runs with a seed of its own, so its numbers do not
// depend on what else has run. A variant is a number that changes the seeds of one group.

import { randomStream } from "../base/random.ts";
import type { TimedJob } from "../marking/engine.ts";
import type { Cell, Effects, Stamp } from "../model/model.ts";
import { jobOf } from "./job.ts";
import { PLAIN_CELL } from "./options.ts";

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

export class Sheet<T extends Item> {
  private readonly suppliers = new Map<T, T[]>();
  private readonly groups = new Map<T, Group<T>>();
  /** What each random cell's seeds are made from. */
  private readonly keys = new Map<T, string>();

  constructor(readonly items: T[]) {
    const writers = new Map<string, T>();
    for (const item of items) {
      const { reads = [], writes = [] } = item.built ?? {};
      this.suppliers.set(item, [...new Set(reads.flatMap((name) => writers.get(name) ?? []))]);
      for (const name of writes) writers.set(name, item);
    }

    const underExercises = this.rootsOf(items.filter(({ cell }) => cell.exercise));
    const sameCodeCounts = new Map<string, number>();
    for (const item of items) {
      const above = this.suppliers.get(item)?.flatMap((each) => this.groups.get(each) ?? []);
      const [group = { random: [], varying: [] }, ...others] = new Set(above);
      for (const other of others) this.merge(other, group);
      if (underExercises.has(item) && item.built?.ambient) {
        const { code } = item.cell;
        this.keys.set(item, `${sameCodeCounts.get(code) ?? 0} ${code}`);
        sameCodeCounts.set(code, (sameCodeCounts.get(code) ?? 0) + 1);
        group.random.push(item);
      }
      if (group.random.length === 0) continue;
      group.varying.push(item);
      this.groups.set(item, group);
    }
    const ranks = new Map(items.map((item, rank) => [item, rank]));
    for (const { varying } of new Set(this.groups.values()))
      varying.sort((a, b) => (ranks.get(a) as number) - (ranks.get(b) as number));
  }

  private merge(from: Group<T>, into: Group<T>): void {
    into.random.push(...from.random);
    into.varying.push(...from.varying);
    for (const item of from.varying) this.groups.set(item, into);
  }

  hasVariants(): boolean {
    return this.groups.size > 0;
  }

  groupOf(item: T): Group<T> | undefined {
    return this.groups.get(item);
  }

  /** Undefined for a cell that needs none. Saved work depends on this never changing. */
  seedOf(item: T, variant: number): number | undefined {
    const key = this.keys.get(item);
    return key === undefined
      ? undefined
      : Math.floor(randomStream(`${variant} ${key}`)() * 2 ** 31);
  }

  runOf(item: T, variant: number): TimedJob {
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
    const found = new Set(this.groups.keys());
    let question: T[] = [];
    for (const item of this.items) {
      const own = item.cell.exercise ? this.rootsOf([item]) : new Set();
      for (const value of question)
        if ([...this.rootsOf([value])].some((root) => own.has(root))) found.add(value);
      if (item.cell.kind === "value") question.push(item);
      else if (item.cell.exercise) question = [];
    }
    return [...found].filter((item) => item.cell.kind === "value" && !this.restsOnSlider(item));
  }

  /** All that these items rest on. */
  private rootsOf(items: T[]): Set<T> {
    const found = new Set(items.flatMap((item) => this.suppliers.get(item) ?? []));
    for (const each of found)
      for (const supplier of this.suppliers.get(each) ?? []) found.add(supplier);
    return found;
  }

  private restsOnSlider(item: T): boolean {
    return [...this.rootsOf([item])].some(({ cell }) => cell.sliders.length > 0);
  }
}
