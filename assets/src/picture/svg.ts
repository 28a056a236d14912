// SVG as text. Coordinates are in pixels, rounded to a tenth.

import { escapeHtml } from "../base/html.ts";
import { linePaint, type Medium, PAPER } from "./color.ts";
import type { Box, Point } from "./geometry.ts";

export interface Size {
  width: number;
  height: number;
}

/** What a picture is drawn on. */
export interface Paper extends Size {
  medium: Medium;
  /** The font has italics only as the mathematical letters of Unicode. */
  mathFont?: boolean;
}

export type Attributes = Record<string, string | number | undefined>;

export const round = (value: number): number => Math.round(value * 10) / 10;

export function screenBox(left: number, top: number, right: number, bottom: number): Box {
  return [
    [left, right],
    [top, bottom],
    [-Infinity, Infinity],
  ];
}

/** `content` is markup already. */
export function element(name: string, attributes: Attributes, content = ""): string {
  let written = "";
  let style = "";
  for (const key in attributes) {
    const value = attributes[key];
    if (typeof value === "number") written += ` ${key}="${value}"`;
    // Not every browser reads a variable in a presentation attribute.
    else if (value?.startsWith("var(--castex-plot") && (key === "fill" || key === "stroke")) {
      style += `${key}:${value};`;
    } else if (value !== undefined)
      written += ` ${key}="${key === "d" ? value : escapeText(value)}"`;
  }
  if (style) written += ` style="${style}"`;
  return content || name === "svg"
    ? `<${name}${written}>${content}</${name}>`
    : `<${name}${written}/>`;
}

/** Also drops the control characters that XML forbids. */
export function escapeText(text: string): string {
  return escapeHtml(text.replace(/[^ -\ufffd]/g, " "));
}

export function group(attributes: Attributes, content: string): string {
  return content && element("g", attributes, content);
}

export function path(data: string, attributes: Attributes): string {
  return data && element("path", { ...attributes, d: data });
}

export function lineData(line: Point[]): string {
  let data = "";
  for (const point of line) data += `${data ? " " : "M"}${round(point[0])} ${round(point[1])}`;
  return data;
}

export const linesData = (lines: Point[][]): string => lines.map(lineData).join("");

export const polygonData = (polygon: Point[]): string =>
  polygon.length > 2 ? `${lineData(polygon)}Z` : "";

/** An estimate, since the build has no fonts to measure. */
export function textWidth(text: string, size: number): number {
  const narrow = text.match(/[.,:;!|'()[\]ijlft ]/g)?.length ?? 0;
  const wide = text.match(/[A-Zmw%=+−×\u2e80-\uffff]/g)?.length ?? 0;
  return size * (0.58 * text.length - 0.24 * narrow + 0.17 * wide);
}

const GREEK = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi
  rho - sigma tau upsilon phi chi psi omega`.split(/\s+/);

/** A name such as `alpha` or `Delta` as its Greek letter. */
export function withGreek(text: string): string {
  return text.replace(/^[A-Za-z][a-z]+(?=\d*$)/, (name) => {
    const index = GREEK.indexOf(name.toLowerCase());
    return index < 0 ? name : String.fromCharCode((name < "a" ? 0x391 : 0x3b1) + index);
  });
}

const CAPITAL_A = 65;
const SMALL_A = 97;
const ITALIC_CAPITAL_A = 0x1d434;
const ITALIC_SMALL_A = 0x1d44e;

function mathItalic(letter: string): string {
  if (letter === "h") return "ℎ";
  const code = letter.charCodeAt(0);
  return String.fromCodePoint(
    code < SMALL_A ? ITALIC_CAPITAL_A + code - CAPITAL_A : ITALIC_SMALL_A + code - SMALL_A,
  );
}

/** Text whose baseline starts at `at`, unless a `text-anchor` says otherwise. Names are italic. */
export function text(
  content: string,
  at: Point,
  paper: Paper,
  attributes: Attributes = {},
): string {
  const isName = /^([A-Za-z]|[A-Z]{2})[\d']*$/.test(content);
  const italic = isName && !paper.mathFont ? "italic" : undefined;
  const shown = isName && paper.mathFont ? content.replace(/[A-Za-z]/g, mathItalic) : content;
  const place = { x: round(at[0]), y: round(at[1]), "font-style": italic };
  return element("text", { ...place, ...attributes }, escapeText(shown));
}

/** Gives text a thin rim of the paper's colour, to keep it legible across lines. */
export function haloed(content: string, paper: Paper, attributes: Attributes): string {
  const halo = {
    stroke: linePaint(PAPER, paper.medium),
    "stroke-width": 2.5,
    "stroke-opacity": 0.8,
    "paint-order": "stroke",
  };
  return group({ ...halo, ...attributes }, content);
}
