// The plain data that passes between the engine, the build and the page. What Rust reads or writes
// too is declared in Rust, and comes from `from-rust.ts`.

import type { CellInRust, Effects, ExerciseInRust, Frame, Outcome, Place } from "./from-rust.ts";
import type { Solution } from "./solution.ts";

export type { Draft, Effects, Failure, Job, Kind, Outcome, Place, Problem } from "./from-rust.ts";

export interface Slider {
  name: string;
  min: number;
  max: number;
  step: number;
  value: number;
}

export interface Exercise extends ExerciseInRust {
  /** Some of `CHECKS` in `marking/checks.ts` with commas between them, or the name of the author's own function. */
  check: string;
  variable?: string;
  tolerance?: string;
  decimals?: number;
  sigfigs?: number;
  /** Whether an antiderivative needs its constant. */
  constant?: "optional" | "required";
  /** What a working starts from, as the author wrote it. */
  start?: string;
}

/** What every syntax becomes. */
export interface Cell extends CellInRust {
  edit: boolean;
  python: boolean;
  /** Runs before anything that the reader runs. */
  onload: boolean;
  /** Takes the full width of the text. */
  wide: boolean;
  sliders: Slider[];
  command?: string;
  reveal?: string;
  /** The author's CSS declarations for the editor. */
  style?: string;
  figAlt?: string;
  /** In inches, as in Quarto. */
  figWidth?: number;
  figHeight?: number;
  /** With it, `code` is the model solution. */
  exercise?: Exercise;
}

/** An option as the author wrote it. */
export type Pair = [name: string, value: string];

/** The JSON in a page's `script.castex-settings`. */
export interface PageSettings {
  /** Absent when the page's own `lang` decides. */
  lang?: string;
  toolbar: boolean;
  mathjaxUrl?: string;
  /** Default options, for the fences that become cells in the browser. */
  defaults: Pair[];
}

/** The JSON in a cell's `data-castex`: what the runtime needs to take the cell over. */
export interface Stamp extends Omit<Place, "figure"> {
  /** Only the fields that differ from a plain cell's. */
  cell: Partial<Cell>;
  /** Null for a cell that the build did not run. */
  built: Built | null;
  solution?: Solution;
  frame?: Frame;
}

export interface Built extends Effects, Pick<Outcome, "latex" | "error"> {
  /** For a result that is set into a formula: the text by which to find it there. */
  symbols?: string;
}
