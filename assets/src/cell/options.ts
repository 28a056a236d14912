// The rules of cell options, for every host and for the browser.

import { suggestion } from "../base/nearest.ts";
import type { Cell, Draft, Pair, Problem, Slider } from "../model/model.ts";
import { EXERCISE_RULES, settleExercise } from "./exercise-options.ts";
import { bare, readHeader, type Written } from "./header.ts";
import { composed } from "./job.ts";
import { readNumber } from "./number.ts";
import type { Rule } from "./rule.ts";
import { hidesEditor } from "./style.ts";

/** A cell with no options. */
export const PLAIN_CELL: Cell = {
  kind: "line",
  code: "",
  format: "math",
  echo: true,
  output: true,
  include: true,
  edit: true,
  eval: true,
  error: false,
  python: false,
  onload: false,
  wide: false,
  session: "",
  timelimit: 30,
  sliders: [],
};

/** Every option, by the name that an author writes. */
const RULES: Record<string, Rule> = {
  format: choice("format", { math: { format: "math" }, text: { format: "text" } }),
  syntax: choice("syntax", {
    giac: { python: false },
    python: { python: true },
    xcas: { python: false },
  }),
  echo: flag("echo"),
  output: flag("output"),
  include: flag("include"),
  edit: flag("edit"),
  eval: flag("eval"),
  error: flag("error"),
  command: (value) => ({ command: value || undefined }),
  reveal: (value) => ({
    reveal: /^(false|no)$/i.test(value) ? undefined : value.replace(/^(true|yes)$/i, ""),
  }),
  slider,
  session: (value) =>
    value === "" || isName(value) ? { session: value } : badName("session", value),
  label: (value) => (isName(value) ? { label: value } : badName("label", value)),
  timelimit,
  "fig-cap": (value) => ({ figCap: value || undefined }),
  "fig-alt": (value) => ({ figAlt: value || undefined }),
  "fig-width": length("fig-width", "figWidth"),
  "fig-height": length("fig-height", "figHeight"),
  ...EXERCISE_RULES,
};

export const OPTION_NAMES = Object.keys(RULES);

/** A default such as `output: false` is meant for cells, and must not cut words out of a sentence. */
const VALUE_DEFAULTS = ["format", "syntax", "session", "timelimit", "error"];

/** Quotes around these may be meant for the reader. */
const FREE_TEXT = ["reveal", "fig-cap", "fig-alt", "hint"];

/** `Fig_Cap`, and knitr's `fig.cap`, are `fig-cap`. */
function usualName(name: string): string {
  return name.toLowerCase().replace(/[_.]/g, "-");
}

export function readCell({ draft, defaults }: { draft: Draft; defaults: Pair[] }): {
  cell: Cell;
  problems: Problem[];
} {
  const body = composed(draft.body.replace(/\r\n?/g, "\n").replace(/^\ufeff/, ""));
  const { options, code, problems } = draft.header
    ? readHeader(body)
    : { options: [], code: body, problems: [] as Problem[] };
  const cell: Cell = {
    ...PLAIN_CELL,
    kind: draft.kind ?? (code.trim().includes("\n") ? "program" : "line"),
    code,
    onload: draft.onload,
    wide: draft.wide,
    style: draft.style ?? undefined,
  };

  const inherited = defaults.filter(
    ([name]) => cell.kind !== "value" || VALUE_DEFAULTS.includes(usualName(name)),
  );
  const outside = [...inherited, ...draft.attributes].map(
    ([name, value]): Written => ({ name, value: composed(value.trim()) }),
  );
  for (const { name: written, value, line } of [...outside, ...options]) {
    const name = usualName(written);
    const meant = FREE_TEXT.includes(name) ? value : bare(value);
    const result = lookUp(RULES, name)?.(meant, cell) ?? unknownOption(written);
    if ("message" in result) problems.push({ ...result, line });
    else Object.assign(cell, result);
  }
  const own = [...outside.slice(inherited.length), ...options];
  problems.push(
    ...settleExercise(
      cell,
      own.map((each) => ({ ...each, name: usualName(each.name) })),
    ),
  );
  if (cell.reveal === undefined && hidesEditor(cell.style ?? "")) cell.echo = false;
  problems.sort((a, b) => (a.line ?? -1) - (b.line ?? -1));
  return { cell, problems };
}

/** Never finds what every object inherits, such as `constructor`. */
function lookUp<T>(table: Record<string, T>, key: string): T | undefined {
  return Object.keys(table).includes(key) ? table[key] : undefined;
}

function unknownOption(name: string): Problem {
  const guess = suggestion(name, OPTION_NAMES);
  return {
    message: `unknown option \`${name}\``,
    help: guess ? `did you mean \`${guess}\`?` : `the options are ${OPTION_NAMES.join(", ")}`,
  };
}

function badValue(name: string, value: string, help: string): Problem {
  const message = value === "" ? `\`${name}\` needs a value` : `\`${name}\` cannot be \`${value}\``;
  return { message, help };
}

function choice(name: string, choices: Record<string, Partial<Cell>>): Rule {
  const [first, second] = Object.keys(choices);
  const help = `write \`${name}: ${first}\` or \`${name}: ${second}\``;
  return (value) => lookUp(choices, value.toLowerCase()) ?? badValue(name, value, help);
}

function flag(name: keyof Cell): Rule {
  const [on, off] = [{ [name]: true }, { [name]: false }];
  return choice(name, { true: on, false: off, yes: on, no: off, on, off });
}

function isName(value: string): boolean {
  return /^[\w\u00c0-\uffff][\w\u00c0-\uffff.:-]*$/.test(value);
}

function badName(name: string, value: string): Problem {
  return badValue(name, value, `use letters, digits, \`-\` and \`_\`, as in \`${name}: part-2\``);
}

/** A day. Timers overflow not far above it. */
const LONGEST_TIME = 86_400;

function timelimit(value: string): Partial<Cell> | Problem {
  const seconds = readNumber(value.replace(/s$/i, "")) ?? 0;
  if (seconds > 0 && seconds <= LONGEST_TIME) return { timelimit: seconds };
  const help = `give seconds, above 0 and up to ${LONGEST_TIME}, as in \`timelimit: 60\``;
  return badValue("timelimit", value, help);
}

const FEWEST_INCHES = 0.5;
const MOST_INCHES = 50;
const PER_INCH: Record<string, number> = { in: 1, cm: 2.54, mm: 25.4, pt: 72, px: 96 };

function length(name: string, field: "figWidth" | "figHeight"): Rule {
  return (value) => {
    const [, amount = "", unit = "in"] = /^(.*?)(in|cm|mm|pt|px)?$/.exec(value.toLowerCase()) ?? [];
    const inches = (readNumber(amount) ?? 0) / (PER_INCH[unit] ?? 1);
    if (inches >= FEWEST_INCHES && inches <= MOST_INCHES) return { [field]: inches };
    const help = `give ${FEWEST_INCHES} to ${MOST_INCHES} inches, as in \`${name}: 5\`, or add a unit: cm, mm, pt or px`;
    return badValue(name, value, help);
  };
}

const SLIDER_PARTS = ["min", "max", "step", "value"] as const;

function slider(written: string, cell: Cell): Partial<Cell> | Problem {
  const parts = written.replace(/^\[(.*)\]$/, "$1").split(",");
  const [name = "", ...numbers] = parts.map((part) => bare(part.trim()));
  if (parts.length !== 5) {
    return {
      message: `a slider takes 5 parts, found ${written === "" ? 0 : parts.length}`,
      help: `give name, min, max, step, value${
        parts.length > 5 ? ", with a point in decimals" : ""
      }, as in \`slider: a, -5, 5, 0.1, 0.5\``,
    };
  }
  const made: Slider = { name, min: 0, max: 0, step: 0, value: 0 };
  for (const [index, part] of SLIDER_PARTS.entries()) {
    const number = readNumber(numbers[index] ?? "");
    if (number === undefined) {
      return {
        message: `the slider's ${part} is \`${numbers[index]}\`, which is not a number`,
        help: "write a number such as `-5`, `0.1`, `1/2` or `2*pi`",
      };
    }
    made[part] = number;
  }
  return sliderProblem(made, cell.sliders) ?? { sliders: [...cell.sliders, made] };
}

function sliderProblem(
  { name, min, max, step, value }: Slider,
  others: Slider[],
): Problem | undefined {
  const checks: [failed: boolean, message: string, help: string][] = [
    [
      !/^[A-Za-z\u00c0-\u03ff][\w\u00c0-\u03ff]*$/.test(name),
      `\`${name}\` cannot name a slider's variable`,
      "start with a letter, and use only letters, digits and `_`",
    ],
    [
      ["e", "i", "pi", "π"].includes(name),
      `\`${name}\` is a constant in Giac, so a slider cannot set it`,
      "choose another name, such as `a` or `k`",
    ],
    [
      others.some((other) => other.name === name),
      `the cell has two sliders for \`${name}\``,
      "remove one, or give it another name",
    ],
    [
      min >= max,
      `the slider's min (${min}) is not below its max (${max})`,
      "give the smaller bound first",
    ],
    [step <= 0, `the slider's step (${step}) is not above 0`, "give a step such as `0.1` or `1`"],
    [
      value < min || value > max,
      `the slider's value (${value}) is outside its range`,
      `give a value from ${min} to ${max}; the order is name, min, max, step, value`,
    ],
  ];
  const failure = checks.find(([failed]) => failed);
  return failure && { message: failure[1], help: failure[2] };
}
