// What the parts of a cell on the page (controls, footer, inline result) may know of the whole.

import type { Cell, Stamp } from "../../model/model.ts";
import type { Step } from "../../session/step.ts";
import type { Output } from "./output.ts";

/** `edited`: the code has not run as it stands. `outdated`: what the result rests on has changed. */
export type Condition = "ready" | "running" | "edited" | "outdated" | "error";

/** `CellView` is the one implementation. */
export interface ShownCell {
  readonly root: HTMLElement;
  readonly stamp: Stamp;
  readonly cell: Cell;
  readonly output: Output;
  readonly condition: Condition;
  readonly step?: Step;
  readonly controls?: { mainControl(): HTMLElement | null };
  isEdited(): boolean;
  isStale(): boolean;
  hasResult(): boolean;
}
