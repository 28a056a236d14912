// The plain data that passes between the engine, the build and the page.
// `core/src/cell.rs` and `core/src/outcome.rs` read and write the same JSON.

import type { Scene } from "./scene.ts";
import type { Solution } from "./solution.ts";

/** `line` runs on Enter, `program` on Ctrl+Enter, and `value` is a bare result in prose. */
export type Kind = "line" | "program" | "value";

export interface Slider {
  name: string;
  min: number;
  max: number;
  step: number;
  value: number;
}

export interface Exercise {
  /** One of `CHECKS` in `marking/checks.ts`, or the name of the author's own function. */
  check: string;
  variable?: string;
  tolerance?: string;
  hints: string[];
}

/** What every syntax becomes. */
export interface Cell {
  kind: Kind;
  /** Without `#|` lines. With `command`, only the arguments. */
  code: string;
  format: "math" | "text";
  echo: boolean;
  output: boolean;
  include: boolean;
  edit: boolean;
  eval: boolean;
  /** An error is expected. */
  error: boolean;
  python: boolean;
  /** Runs before anything that the reader runs. */
  onload: boolean;
  /** Takes the full width of the text. */
  wide: boolean;
  /** Empty for the page's main session. */
  session: string;
  /** In seconds. */
  timelimit: number;
  sliders: Slider[];
  command?: string;
  reveal?: string;
  /** The author's CSS declarations for the editor. */
  style?: string;
  label?: string;
  figCap?: string;
  figAlt?: string;
  /** In inches, as in Quarto. */
  figWidth?: number;
  figHeight?: number;
  /** With it, `code` is the model solution. */
  exercise?: Exercise;
  /** For a random cell that an exercise rests on. */
  seed?: number;
}

/** An option as the author wrote it. */
export type Pair = [name: string, value: string];

/** A cell as a host found it, before its options are understood. */
export interface Draft {
  body: string;
  /** Without it, a body of several lines is a `program` and any other a `line`. */
  kind?: Kind;
  /** Whether `#|` lines at the top of the body are options. */
  header: boolean;
  /** Options from outside the body. `#|` lines win over them. */
  attributes: Pair[];
  onload: boolean;
  wide: boolean;
  style?: string;
}

/** A mistake in a cell's options. The option is ignored and the cell is still made. */
export interface Problem {
  message: string;
  help: string;
  /** The line of the body, from 0. Absent for an attribute or a default. */
  line?: number;
}

/** What the engine is asked to do. */
export interface Job {
  /** Giac statements that run silently first, such as a slider's assignment. */
  setup: string;
  code: string;
  python: boolean;
}

export interface Failure {
  message: string;
  /** From 1, in the job's `code`. Only syntax errors have a place. */
  line?: number;
  /** From 1, in characters. */
  column?: number;
}

/** What the engine answers. */
export interface Outcome {
  /** Giac's plain result, without the graphics in it. Null when there is nothing to show. */
  text: string | null;
  latex: string | null;
  /** A `<math>` element of MathML Core. Its children are `<mrow>`s between which a line may break. */
  mathml: string | null;
  scene: Scene | null;
  /** What `print` wrote. */
  log: string;
  /** Giac's own remarks and warnings. */
  notes: string;
  error: Failure | null;
  /** Whether a later run could tell that this one happened. */
  changed: boolean;
  /** The names that the result depends on, also through the functions it calls. */
  reads: string[];
  /** The names that the code assigns, and any others whose value differs afterwards. */
  writes: string[];
  /** A fingerprint of the new value of each name in `writes`, except those that were purged. */
  hashes: Record<string, string>;
  /** Whether the run used state that has no name: the random stream or the turtle. */
  ambient: boolean;
}

/** Where a cell stands. */
export interface Place {
  /** The cell's number in its scope, from 0, in the order in which cells run. */
  index: number;
  /** Names the chapter when one page shows several, each with its own sessions. Else empty. */
  scope: string;
  lang: string;
  /** The number of a captioned figure. */
  figure?: number;
}

/** The JSON in a page's `script.castex-settings`. */
export interface PageSettings {
  /** Absent when the page's own `lang` decides. */
  lang?: string;
  toolbar: boolean;
  mathjaxUrl?: string;
  /** Default options, for the fences that become cells in the browser. */
  defaults: Pair[];
}

/** What a run did to the session. */
export type Effects = Pick<Outcome, "reads" | "writes" | "hashes" | "ambient">;

/** The JSON in a cell's `data-castex`: what the runtime needs to take the cell over. */
export interface Stamp extends Omit<Place, "figure"> {
  /** Only the fields that differ from a plain cell's. */
  cell: Partial<Cell>;
  /** Null for a cell that the build did not run. */
  built: Built | null;
  solution?: Solution;
  /** For a result that variants change: its whole formula, with a `data-castex-slot` for each such. */
  frame?: { mathml: string; slot: number };
}

export interface Built extends Effects, Pick<Outcome, "latex" | "error"> {
  /** For a result that is set into a formula: the text by which to find it there. */
  symbols?: string;
}
