// What `castex mark` and `castex check` do. Each is a generator, whose questions Rust answers.

import { solved } from "../cell/exercise.ts";
import { CHECK_OPTIONS } from "../cell/exercise-options.ts";
import { jobOf } from "../cell/job.ts";
import { readCell } from "../cell/options.ts";
import { type Item, inSessions, itemOf, Sheet } from "../cell/sheet.ts";
import { checksOf } from "../marking/checks.ts";
import { type Asking, question } from "../marking/engine.ts";
import { acceptsTheQuestion, mark, markSolution, type Task } from "../marking/mark.ts";
import { parseIfPossible } from "../marking/parse.ts";
import { has } from "../marking/tree.ts";
import { feedbackOf, type Verdict } from "../marking/verdict.ts";
import type { Cell, Exercise, Pair, Stamp } from "../model/model.ts";
import { type Answer, BadWork, readWork } from "../work/format.ts";
import { anchorsOf, matchAnswers } from "../work/match.ts";
import type {
  Commands,
  Line,
  Marked,
  MarkedWork,
  Row,
  Turn,
  Variant,
  WrongSolution,
} from "./from-rust.ts";

/** The page's own numbers, and the first that "New numbers" draws. */
const CHECKED_VARIANTS = 10;

function marked(verdict: Verdict, lang: string): Marked {
  return {
    correct: verdict.status === "right",
    feedback: feedbackOf(verdict, lang),
    verdict: verdict.status,
  };
}

function failed(feedback: string): Marked {
  return { correct: false, feedback, verdict: "error" };
}

/** One line of `castex mark`. */
function* markLine({ line }: { line: Line }): Asking<Marked> {
  const field = (name: string): string => String(line[name] ?? "");
  const missing = ["check", "answer", "solution"].find(
    (name) => !/^(string|number)$/.test(typeof line[name]),
  );
  if (missing) return failed(`the line needs \`${missing}\`, as a string`);
  // A script may give every line the same fields, so one that its check has no use for is passed over.
  const checks = checksOf({ check: field("check") });
  const options = [...CHECK_OPTIONS].filter(([, owners]) =>
    owners.some((owner) => checks.includes(owner)),
  );
  const attributes = ["variable", ...options.map(([name]) => name)]
    .filter(field)
    .map((name): Pair => [name, field(name)]);
  attributes.unshift(["exercise", field("check")]);
  const draft = { body: field("solution"), header: false, attributes, onload: false, wide: false };
  const {
    cell,
    problems: [problem],
  } = readCell({ draft, defaults: [] });
  if (problem) return failed(`${problem.message}: ${problem.help}`);

  const exercise = cell.exercise as Exercise;
  const setup = [{ setup: "", code: field("setup"), python: false, timelimit: cell.timelimit }];
  // A result after it tells a silent end from a failure.
  const code = `${field("setup").replace(/[\s:;]+$/, "")}\n;1`;
  if (field("setup") && (yield question(code, [])) === null)
    return failed("the `setup` fails: try it with `castex eval`");
  // A session is slow to start, and code without a command can leave nothing behind in a shared one.
  const tree = parseIfPossible(cell.code);
  const before = field("setup") || !tree || has(tree, "call") || exercise.start ? setup : undefined;
  const found = solved(
    cell,
    yield { run: { ...jobOf({ cell }), timelimit: cell.timelimit }, before },
  );
  if ("message" in found) return failed(`${found.message}: ${found.help}`);
  const lang = field("lang").trim() || "en";
  return marked(yield* mark({ exercise, solution: found, setup }, field("answer"), lang), lang);
}

type Placed = Stamp & Item;

function exercisesOf(stamps: Stamp[]): { item: Placed; sheet: Sheet<Placed> }[] {
  const sheets = inSessions(stamps.map(itemOf)).map((items) => new Sheet(items));
  const found = sheets.flatMap((sheet) =>
    sheet.items.filter(({ cell }) => cell.exercise).map((item) => ({ item, sheet })),
  );
  return found.sort(({ item: a }, { item: b }) => (a.scope === b.scope ? a.index - b.index : 0));
}

/** The task, or why there is none. */
function* taskOf(item: Placed, sheet: Sheet<Placed>, variant: number): Asking<Task | string> {
  const exercise = item.cell.exercise as Exercise;
  const runs = sheet.needs([item]).map((each) => sheet.runOf(each, variant));
  const kept = variant === 0 || !sheet.groupOf(item) ? item.solution : undefined;
  const found =
    kept ?? solved(item.cell, yield { run: sheet.runOf(item, variant), before: runs.slice(0, -1) });
  return "message" in found ? found.message : { exercise, solution: found, setup: runs };
}

/** Gives a complaint for each exercise whose solution fails its own check. */
function* verify({ stamps }: { stamps: Stamp[] }): Asking<WrongSolution[]> {
  const complaints = [];
  for (const { item, sheet } of exercisesOf(stamps).filter(({ item }) => item.solution)) {
    for (let variant = 0; variant < (sheet.groupOf(item) ? CHECKED_VARIANTS : 1); variant++) {
      const task = yield* taskOf(item, sheet, variant);
      const verdict = typeof task === "string" ? undefined : yield* markSolution(task);
      if (variant === 0 && typeof task !== "string" && acceptsTheQuestion(task))
        complaints.push({
          index: item.index,
          message: "the question itself, typed back, would be marked right",
          isLenient: true,
        });
      if (verdict?.status === "right") continue;
      const fault =
        verdict && typeof task !== "string"
          ? `the solution \`${task.solution.text}\` does not pass its own check: ${feedbackOf(verdict, "en")}`
          : task;
      complaints.push({
        index: item.index,
        message: `${variant > 0 ? `in variant ${variant}, ` : ""}${fault}`,
        isLenient: false,
      });
      break;
    }
  }
  return complaints;
}

/** Marks one exported file. Nothing in it is believed but the answers and their variants. */
function* markWork({ stamps, text }: { stamps: Stamp[]; text: string }): Asking<MarkedWork> {
  let answers: Answer[];
  try {
    answers = readWork(text).answers;
  } catch (error) {
    if (!(error instanceof BadWork)) throw error;
    return error.reason === "newer"
      ? "it comes from a later castex"
      : "it is not exported work, or it is damaged";
  }
  const exercises = exercisesOf(stamps);
  const anchors = anchorsOf(exercises.map(({ item }): [Cell, string] => [item.cell, item.scope]));
  const scopes = anchors.map(({ scope }) => scope);
  const own = answers.map((each) =>
    scopes.includes(each.scope) ? each : { ...each, scope: scopes[0] ?? "" },
  );
  const placed = matchAnswers(own, anchors);
  const rows: Row[] = [];
  for (const [index, { item, sheet }] of exercises.entries()) {
    const saved = placed.get(anchors[index] as (typeof anchors)[number]);
    const { answer = "", variant = 0, hints = 0, solutionSeen = false } = saved ?? {};
    const task = answer.trim() ? yield* taskOf(item, sheet, variant) : undefined;
    const { lang } = item;
    const result: Marked = !task
      ? { correct: false, feedback: "", verdict: "unanswered" }
      : typeof task === "string"
        ? failed(task)
        : marked(yield* mark(task, answer, saved?.lang ?? lang), lang);
    rows.push({
      exercise: item.cell.label ?? String(index + 1),
      answer,
      variant,
      hints,
      solutionSeen,
      ...result,
    });
  }
  const strays = own.filter((each) => each.answer.trim() && ![...placed.values()].includes(each));
  const stray = failed("this answer belongs to no exercise of the page");
  return [
    ...rows,
    ...strays.map((each): Row => ({ ...each, exercise: each.label ?? "", ...stray })),
  ];
}

const COMMANDS: Commands = { markLine, verify, markWork };
let running: Asking<unknown> | undefined;

export function startCommand({ command, argument }: { command: string; argument: unknown }): Turn {
  // Rust's table of commands gives each name the argument that `Commands` declares for it.
  running = COMMANDS[command as keyof Commands](argument as never);
  return resumeCommand({ reply: null });
}

export function resumeCommand({ reply }: { reply: string | null }): Turn {
  if (!running) throw new Error("no command is running");
  const { done, value } = running.next(reply);
  return done ? { result: value } : { question: value };
}

/** For each cell: its seed if it needs one, and whether it is redrawn. */
export function planVariants({ items }: { items: Item[] }): Variant[] {
  const sheet = new Sheet(items);
  return items.map((item) => ({
    seed: sheet.seedOf(item, 0),
    varies: Boolean(sheet.groupOf(item)),
  }));
}
