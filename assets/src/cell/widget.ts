// The markup of a cell, as the build writes it and as the browser makes it from a code block.
// Controls start disabled: the runtime enables them, so without it none pretends to work.

import { type Attributes, escapeHtml, span, tag, VERBATIM, voidTag } from "../base/html.ts";
import { languageOf, translate } from "../base/messages.ts";
import type { Cell, Outcome, Place, Slider, Stamp } from "../model/model.ts";
import { exerciseHtml } from "./exercise.ts";
import { symbolsOf } from "./mathml.ts";
import { writeNumber } from "./number.ts";
import { PLAIN_CELL } from "./options.ts";
import { errorHtml, resultHtml } from "./result.ts";
import { editorStyle } from "./style.ts";

/** In characters. On a phone, longer code takes the whole width and its button goes below. */
const LONGEST_SHORT = 45;

export interface Widget extends Pick<Stamp, "solution" | "frame"> {
  cell: Cell;
  outcome: Outcome | null;
  place: Place;
  /** An exercise's hints as HTML. */
  hints?: string[];
  /** The caption as HTML. Without it, the cell's caption is shown as plain text. */
  caption?: string;
  /** Whether the host puts a figure around the widget, which then has no caption and no `id`. */
  isInFigure?: boolean;
  /** Whether an exercise has random numbers. */
  varies?: boolean;
}

export function cellHtml(input: Widget): string {
  const { outcome, place } = input;
  const failed = Boolean(outcome?.error) && !input.cell.error;
  const cell = failed ? { ...input.cell, include: true, echo: true } : input.cell;
  const result = outcome && cell.include ? resultHtml(cell, outcome, place.lang) : "";
  const text = cell.output ? outcome?.text : undefined;
  const attributes: Attributes = {
    id: input.isInFigure ? undefined : cell.label,
    hidden: !cell.include,
    "data-state": outcome?.error ? "error" : "ready",
    "data-castex": JSON.stringify(stampOf({ ...input, cell })),
  };

  if (cell.kind === "value") {
    const content = outcome ? result : span("castex-text", escapeHtml(cell.code));
    return tag("span", { class: "castex-value", "data-text": text, ...attributes }, content);
  }
  if (!cell.include) return tag("span", { class: "castex-cell", ...attributes });
  if (cell.exercise) {
    const content = exerciseHtml({ ...input, exercise: cell.exercise, lang: place.lang });
    const error = outcome?.error ? errorHtml(cell, outcome.error, place.lang) : "";
    return tag("span", { class: "castex-exercise", ...attributes }, content, error);
  }
  return tag(
    "span",
    { class: classesOf(cell, outcome), ...attributes },
    controlsHtml(cell, place.lang),
    tag("span", { class: "castex-output", "data-text": text }, result),
    input.isInFigure ? "" : captionHtml(input),
  );
}

function classesOf(cell: Cell, outcome: Outcome | null): string {
  const wide = cell.wide || cell.kind === "program" || cell.sliders.length > 0 || outcome?.scene;
  const classes = [
    "castex-cell",
    wide && "castex-wide",
    (cell.kind === "program" || cell.code.length > LONGEST_SHORT) && "castex-long",
    cell.command && "castex-named",
    cell.reveal !== undefined && "castex-closed",
  ];
  return classes.filter(Boolean).join(" ");
}

export function stampOf({ cell, outcome, place, solution, frame }: Widget): Stamp {
  const unusual = Object.entries(cell).filter(
    ([key, value]) =>
      value !== null && JSON.stringify(value) !== JSON.stringify(PLAIN_CELL[key as keyof Cell]),
  );
  const built = outcome && {
    reads: outcome.reads,
    writes: outcome.writes,
    // A run that crashed or ran out of time has neither.
    hashes: outcome.hashes ?? {},
    ambient: outcome.ambient ?? false,
    error: outcome.error,
    symbols: cell.kind === "value" && !cell.include ? symbolsOf(outcome.mathml ?? "") : undefined,
    latex: cell.output && cell.include && cell.kind !== "value" ? outcome.latex : null,
  };
  const { index, scope, lang } = place;
  const stamp = { cell: Object.fromEntries(unusual), index, scope, lang: languageOf(lang), built };
  return { ...stamp, solution, frame };
}

/** Everything above the result. */
export function controlsHtml(cell: Cell, lang: string): string {
  const revealLabel = cell.reveal === "" ? translate(lang, "cell.reveal") : cell.reveal;
  const label = revealLabel ?? cell.command ?? translate(lang, "cell.run");
  const run = tag(
    "button",
    { type: "button", class: "castex-run", disabled: true },
    escapeHtml(label),
  );
  // The checkbox opens the cell through CSS alone, for readers without scripts.
  const peek = revealLabel
    ? tag(
        "label",
        { class: "castex-peek" },
        voidTag("input", { type: "checkbox" }),
        escapeHtml(label),
      )
    : "";
  const needsButton = cell.echo || !cell.eval || revealLabel !== undefined;
  return span(
    "castex-controls",
    needsButton
      ? span(
          "castex-entry",
          cell.echo ? editorHtml(cell, lang) : "",
          " ",
          tag("span", { class: "castex-buttons", "data-command": cell.command }, run),
          peek,
        )
      : "",
    ...cell.sliders.map((slider) => sliderHtml(slider, lang)),
  );
}

function editorHtml(cell: Cell, lang: string): string {
  const label = cell.command
    ? translate(lang, "cell.arguments", { command: cell.command })
    : translate(lang, cell.kind === "program" ? "cell.program" : "cell.code");
  const input = tag(
    "textarea",
    { class: "castex-input", rows: 1, readonly: true, "aria-label": label, ...VERBATIM },
    // HTML drops one line break at the start of a textarea.
    escapeHtml(cell.code.replace(/^\n/, "\n\n")),
  );
  // CSS lays `data-code` out behind the textarea, which gives it the size of its text.
  const style = editorStyle(cell.style ?? "") || undefined;
  return tag("span", { class: "castex-editor", "data-code": cell.code, style }, input);
}

function sliderHtml(slider: Slider, lang: string): string {
  const { name } = slider;
  const [min, max, step, value] = [slider.min, slider.max, slider.step, slider.value].map(
    writeNumber,
  );
  const control = (role: "less" | "more" | "play" | "number" | "step" | "range"): Attributes => ({
    class: `castex-${role}`,
    "aria-label": translate(lang, `slider.${role}`, { name }),
    disabled: true,
  });
  const button = (role: "less" | "more" | "play"): string =>
    tag("button", { type: "button", ...control(role) });
  const field = { type: "number", step: "any", autocomplete: "off" };
  return span(
    "castex-slider",
    tag(
      "label",
      { class: "castex-variable" },
      `${escapeHtml(name)} = `,
      voidTag("input", { ...field, ...control("number"), min, max, value }),
    ),
    span(
      "castex-track",
      button("less"),
      voidTag("input", { ...field, ...control("range"), type: "range", min, max, step, value }),
      button("more"),
    ),
    tag(
      "label",
      { class: "castex-stride", "data-label": translate(lang, "slider.stepLabel") },
      voidTag("input", { ...field, ...control("step"), min: 0, value: step }),
    ),
    button("play"),
  );
}

/** Whether a cell takes the next figure number. It needs no label. */
export function isNumberedFigure({ figCap, include, output }: Cell): boolean {
  return figCap !== undefined && include && output;
}

function captionHtml({ cell, caption, place: { figure, lang } }: Widget): string {
  if (!cell.figCap) return "";
  const number = figure
    ? `${span("castex-figure-number", escapeHtml(translate(lang, "cell.figure", { figure })))} `
    : "";
  return span("castex-caption", number, caption ?? escapeHtml(cell.figCap));
}
