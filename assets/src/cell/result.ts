// The markup of a result. All of it is phrasing content, so that it can stand in a paragraph.

import { escapeHtml, span } from "../base/html.ts";
import { translate } from "../base/messages.ts";
import type { Cell, Failure, Outcome } from "../model/model.ts";
import { pictureHtml } from "../picture/index.ts";
import { failureInCell, jobOf } from "./job.ts";
import { piecesOf } from "./mathml.ts";

/** In characters of plain text: about what fits on a line of a phone. */
const LONGEST_UNBROKEN = 40;

export function pictureOptions(cell: Cell, lang: string) {
  const { code } = jobOf({ cell });
  return { code, lang, alt: cell.figAlt, width: cell.figWidth, height: cell.figHeight };
}

export function logHtml(outcome: Outcome): string {
  const log = outcome.log.replace(/\n$/, "");
  return log ? span("castex-log", escapeHtml(log)) : "";
}

export function answerHtml(cell: Cell, outcome: Outcome): string {
  if (outcome.text === null) return "";
  if (cell.format !== "math" || !outcome.mathml)
    return span("castex-text", escapeHtml(outcome.text));
  // A formula is one box in its sentence, so a long one flows with the words only in pieces.
  const flows = cell.kind === "value" && outcome.text.length > LONGEST_UNBROKEN;
  const pieces = flows ? piecesOf(outcome.mathml) : [outcome.mathml];
  return pieces.map((piece) => span("castex-math", piece)).join("");
}

export function errorHtml(cell: Cell, failure: Failure, lang: string): string {
  const { message, line, column } = failureInCell(cell, failure);
  const title =
    line && column
      ? translate(lang, "cell.errorAt", { line, column })
      : translate(lang, "cell.error");
  return span(
    "castex-error",
    span("castex-error-title", escapeHtml(title)),
    " ",
    escapeHtml(message),
  );
}

/** The content of a cell's `.castex-output`, or of a `.castex-value`. */
export function resultHtml(cell: Cell, outcome: Outcome, lang: string): string {
  const error = outcome.error ? errorHtml(cell, outcome.error, lang) : "";
  if (!cell.output) return error;
  const picture = outcome.scene ? pictureHtml(outcome.scene, pictureOptions(cell, lang)) : "";
  if (cell.kind === "value") {
    const source = error && `${span("castex-text", escapeHtml(cell.code))} `;
    return picture + answerHtml(cell, outcome) + source + error;
  }
  return logHtml(outcome) + picture + answerHtml(cell, outcome) + error;
}
