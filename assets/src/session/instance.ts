// What a session needs of the engine. `page/engine/` provides it with a Worker.

import type { Job, Outcome } from "../model/model.ts";

export interface Variable {
  name: string;
  /** Giac source, such as `a:=3`. */
  definition: string;
}

/** A running copy of Giac. It dies when any computation is halted. */
export interface Instance {
  isAlive(): boolean;
  /** Fails with a `Halt`. */
  run(job: Job, seconds: number): Promise<Outcome>;
  variables(): Promise<Variable[]>;
  close(): void;
}

/** A computation ended without an answer. */
export class Halt extends Error {
  /** Whether it happened before the turn of the code that was asked for. */
  earlier = false;

  constructor(
    readonly reason: "stopped" | "timeout" | "crash" | "memory",
    readonly seconds = 0,
  ) {
    super(reason);
  }
}
