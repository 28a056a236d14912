// A reader's work as data: in storage, in a file and in a link. `docs/saved-work.md` describes it.

export const VERSION = 1;
const FORMAT = "castex-work";
/** In bytes, once unpacked. Browsers store about this much for a whole site. */
export const LARGEST_WORK = 5_000_000;

/** What identifies a cell after the author has changed the page around it. */
export interface Anchor {
  scope: string;
  label?: string;
  command?: string;
  /** The author's code. */
  original: string;
  /** The end of the text before the cell. */
  context: string;
  /** Its rank, from 0, among the cells with the same code, and their number. */
  twin: [rank: number, count: number];
}

/** What the reader changed in one cell. */
export interface Entry extends Anchor {
  code?: string;
  sliders?: Record<string, number>;
  /** Whether it ran to its end as it stands. */
  ran: boolean;
}

/** What the reader did in one exercise. */
export interface Attempt {
  answer: string;
  /** 0 for the page's own numbers. */
  variant: number;
  /** How many were shown. */
  hints: number;
  solutionSeen: boolean;
  /** The language in which the answer was typed. */
  lang: string;
  /** Absent unless the answer was checked as it stands, and found right or wrong. */
  correct?: boolean;
  /** A digest of the solution and the check that gave `correct`. */
  against?: string;
}

/** What identifies an exercise, without giving its solution away. */
export interface ExerciseAnchor {
  scope: string;
  label?: string;
  /** A digest of the author's code. */
  solution: string;
  /** The end of the text before it. Unknown to `castex mark`. */
  context?: string;
  /** Its rank, from 0, among the exercises of its scope, and their number. */
  rank: number[];
}

export interface Answer extends ExerciseAnchor, Attempt {}

export interface Work {
  cells: Entry[];
  answers: Answer[];
  /** The command line's history, oldest first. */
  history: string[];
}

export const NO_WORK: Work = { cells: [], answers: [], history: [] };

export class BadWork extends Error {
  constructor(readonly reason: "damaged" | "newer") {
    super(reason);
  }
}

export function writeWork(work: Work, indent = 0): string {
  const answers = work.answers.length > 0 ? work.answers : undefined;
  return JSON.stringify({ format: FORMAT, version: VERSION, ...work, answers }, null, indent);
}

/** What is kept of it in a browser or a platform: nothing if it is empty. */
export function storedForm(work: Work): string | null {
  return Object.values(work).flat().length > 0 ? writeWork(work) : null;
}

export function readWork(text: string): Work {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new BadWork("damaged");
  }
  const {
    format,
    version,
    cells,
    answers = [],
    history = [],
  } = isRecord(data) ? data : ({} as Record<string, unknown>);
  if (format === FORMAT && typeof version === "number" && version > VERSION)
    throw new BadWork("newer");
  if (format !== FORMAT || version !== VERSION) throw new BadWork("damaged");
  if (!isListOf(cells, isEntry) || !isListOf(history, isText)) throw new BadWork("damaged");
  if (!isListOf(answers, isAnswer)) throw new BadWork("damaged");
  return { cells, answers, history };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

function isNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

function isListOf<T>(value: unknown, isItem: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.every(isItem);
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isAnswer(value: unknown): value is Answer {
  if (!isRecord(value)) return false;
  const { scope, solution, rank, answer, lang, variant, hints, solutionSeen } = value;
  const { label = "", context = "", against = "", correct = false } = value;
  return (
    [scope, solution, answer, lang, label, context, against].every(isText) &&
    isListOf(rank, isCount) &&
    [variant, hints].every(isCount) &&
    [solutionSeen, correct].every((flag) => typeof flag === "boolean")
  );
}

function isEntry(value: unknown): value is Entry {
  if (!isRecord(value)) return false;
  const {
    scope,
    original,
    context,
    twin,
    ran,
    label = "",
    command = "",
    code = "",
    sliders = {},
  } = value;
  return (
    [scope, original, context, label, command, code].every(isText) &&
    isListOf(twin, isNumber) &&
    typeof ran === "boolean" &&
    isRecord(sliders) &&
    Object.values(sliders).every(isNumber)
  );
}
