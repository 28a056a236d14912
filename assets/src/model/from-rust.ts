// Made from core/src by `cargo xtask test --quick`. Change the Rust, and not this file.
// biome-ignore-all format: generated

import type { Scene } from "./scene.ts";

/** `line` runs on Enter, `program` on Ctrl+Enter, and `value` is a bare result in prose. */
export type Kind = "line" | "program" | "value";

export type Format = "math" | "text";

/** A cell as a host found it, before its options are understood. */
export type Draft = {
  body: string,
  /** Without it, a body of several lines is a `program` and any other a `line`. */
  kind?: Kind,
  /** Whether `#|` lines at the top of the body are options. */
  header: boolean,
  /** Options from outside the body. `#|` lines win over them. */
  attributes: Array<[string, string]>,
  onload: boolean,
  wide: boolean,
  style?: string,
};

export type ExerciseInRust = {
  hints: Array<string>,
};

/** Names only the options that Rust acts on. */
export type CellInRust = {
  kind: Kind,
  /** Without `#|` lines. With the option `command`, only the arguments. */
  code: string,
  format: Format,
  echo: boolean,
  output: boolean,
  include: boolean,
  eval: boolean,
  /** An error is expected. */
  error: boolean,
  /** Empty for the page's main session. */
  session: string,
  /** In seconds. */
  timelimit: number,
  label?: string,
  figCap?: string,
  /** With it, `code` is the model solution. */
  exercise?: ExerciseInRust,
  /** For a random cell that an exercise rests on. */
  seed?: number,
};

/** A mistake in a cell's options. The option is ignored and the cell is still made. */
export type Problem = {
  message: string,
  help: string,
  /** The line of the body, from 0. Absent for an attribute or a default. */
  line?: number,
};

/** Where a cell stands. */
export type Place = {
  /** The cell's number in its scope, from 0, in the order in which cells run. */
  index: number,
  /** Names the chapter when one page shows several, each with its own sessions. Else empty. */
  scope: string,
  lang: string,
  /** The number of a captioned figure. */
  figure?: number,
};

/** The whole formula around a result that variants change. */
export type Frame = {
  /** With a `data-castex-slot` for each such result. */
  mathml: string,
  slot: number,
};

/** What the engine is asked to do. */
export type Job = {
  /** Statements that run silently first, such as a slider's assignment. */
  setup: string,
  code: string,
  python: boolean,
};

/** A job with its time limit. */
export type TimedJob = {
  /** In seconds. */
  timelimit: number,
  /** Statements that run silently first, such as a slider's assignment. */
  setup: string,
  code: string,
  python: boolean,
};

/** What marking asks Giac. */
export type Question = {
  run: TimedJob,
  /** The author's set-up, to run first in a new session. Without it, any session will do that has no definitions. */
  before?: Array<TimedJob>,
};

export type Failure = {
  message: string,
  /** From 1, in the job's `code`. */
  line?: number,
  /** From 1, in characters. */
  column?: number,
};

/** What the engine answers. */
export type Outcome = {
  /** Giac's plain result, without the graphics in it. Null when there is nothing to show. */
  text: string | null,
  /** Math-mode LaTeX. Null, like `mathml`, for a result that only reads as text. */
  latex: string | null,
  /** A `<math>` element of MathML Core. Its children are `<mrow>`s between which a line may break. */
  mathml: string | null,
  scene: Scene | null,
  /** What `print` wrote. */
  log: string,
  /** Giac's own remarks and warnings. */
  notes: string,
  error: Failure | null,
  /** Whether a later run could tell that this one happened. */
  changed: boolean,
  /** The names that the result depends on, also through the functions it calls. */
  reads: Array<string>,
  /** The names that the code assigns, and any others whose value differs afterwards. */
  writes: Array<string>,
  /** A fingerprint of the new value of each name in `writes`, except those that were purged. */
  hashes: Record<string, string>,
  /** Whether the run used state that has no name: the random stream or the turtle. */
  ambient: boolean,
};

/** What a run did to the session: these fields of its `Outcome`. */
export type Effects = {
  reads: Array<string>,
  writes: Array<string>,
  hashes: Record<string, string>,
  ambient: boolean,
};
