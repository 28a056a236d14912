// Made from core/src by `cargo xtask test --quick`. Change the Rust, and not this file.
// biome-ignore-all format: generated

import type { Asking } from "../marking/engine.ts";
import type { Draft, Effects, Frame, Job, Outcome, Place, Problem, Question } from "../model/from-rust.ts";
import type { Cell, Stamp } from "../model/model.ts";
import type { Scene } from "../model/scene.ts";
import type { Solution } from "../model/solution.ts";

export interface Calls {
  /** Applies the rules for options. `defaults` come from the settings. */
  readCell: (request: { draft: Draft, defaults: Array<[string, string]> }) => Reading;
  /** The job of a cell that has changed since it was read. */
  jobOf: (request: { cell: Cell }) => Job;
  /** The widget with its result: one line of phrasing content. */
  cellHtml: (request: { widget: Widget }) => string;
  stampOf: (request: { widget: Widget }) => Stamp;
  /** A picture that stands alone, for formats that run no script. */
  figureOf: (request: { cell: Cell, scene: Scene, lang: string }) => Figure;
  /** What goes before a caption, such as "Figure 1:". */
  figurePrefix: (request: { figure: number, lang: string }) => string;
  /** The words before a printed exercise's solution, or before its line for an answer. */
  exercisePrompt: (request: { solved: boolean, lang: string }) => string;
  /** The solution of an exercise whose job gave `text`. */
  solve: (request: { cell: Cell, text: string | null, lang: string }) => Solving;
  /** One for each cell of a session. */
  planVariants: (request: { items: Array<VariantItem> }) => Array<Variant>;
  /** One of the texts in `assets/locales/`. */
  message: (request: { key: string, lang: string }) => string;
  plainCodeRules: () => PlainCodeRules;
  /** Starts one of the commands that have questions for Giac. */
  startCommand: (request: { command: string, argument: Argument }) => Turn;
  /** Gives the running command Giac's answer to its last question. */
  resumeCommand: (request: { reply: string | null }) => Turn;
}

export interface Commands {
  markLine: (request: { line: Line }) => Asking<Marked>;
  /** Marks each model solution with its own check, also on the first variants. */
  verify: (request: { stamps: Array<Stamp> }) => Asking<Array<WrongSolution>>;
  /** Marks the text of a file that a reader exported from the page. */
  markWork: (request: { stamps: Array<Stamp>, text: string }) => Asking<MarkedWork>;
}

/** A draft whose options have been understood. */
export type Reading = {
  cell: Cell,
  problems: Array<Problem>,
  job: Job,
  /** Whether the cell takes the next figure number. */
  isFigure: boolean,
};

/** All that a cell's HTML depends on. */
export type Widget = {
  cell: Cell,
  outcome: Outcome | null,
  place: Place,
  /** Whether "New numbers" changes the result. */
  varies: boolean,
  solution?: Solution,
  /** An exercise's hints as HTML. */
  hints?: Array<string>,
  /** The caption as HTML, without its number. */
  caption?: string,
  /** Whether the host puts a figure around the widget, which then has no caption and no `id`. */
  isInFigure: boolean,
  frame?: Frame,
};

export type Figure = {
  svg: string,
  alt: string,
  /** What could not be drawn. */
  notes: Array<string>,
  /** In inches. */
  width: number,
  height: number,
};

/** A solution for the page and the same for paper, or what is wrong with it. */
export type Solving = { solution: Solution, text: string, latex: string, mathml: string, } | Problem;

/** A cell that has run once. */
export type VariantItem = {
  cell: Cell,
  built: Effects,
};

/** A cell's part in the random variants of exercises. */
export type Variant = {
  /** For a random cell that an exercise rests on. */
  seed?: number,
  /** Whether "New numbers" changes the result. */
  varies: boolean,
};

/** How to find cells in the HTML of a site generator. */
export type PlainCodeRules = {
  /** CSS selectors. A `<pre>` is a cell if it or an element in it matches one. */
  blocks: Array<string>,
  /** CSS selectors of what is in such a `<pre>`, but is not code. */
  lineNumbers: Array<string>,
  /** The options, each of which a `data-` attribute may set. */
  options: Array<string>,
};

export type Argument = unknown;

/** Where a command has got to. */
export type Turn = { "question": Question } | { "result": unknown };

/** A line of the input of `castex mark`, with whatever fields it has. */
export type Line = Record<string, unknown>;

/** A line of the output of `castex mark`. */
export type Marked = {
  correct: boolean,
  feedback: string,
  verdict: string,
};

/** One exercise of one reader. */
export type Row = {
  /** Its label, or else its number. */
  exercise: string,
  variant: number,
  answer: string,
  /** How many the reader has seen. */
  hints: number,
  solutionSeen: boolean,
  correct: boolean,
  feedback: string,
  verdict: string,
};

/** The rows of a reader's file, or why it cannot be read. */
export type MarkedWork = Array<Row> | string;

/** A model solution that does not pass its own check, or whose check is too lenient. */
export type WrongSolution = {
  /** The cell's number on its page. */
  index: number,
  message: string,
  /** Whether the solution passes, but so would the question. */
  isLenient: boolean,
};
