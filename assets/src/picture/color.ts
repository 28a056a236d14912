// Giac's colour numbers: 0 to 7 have names, the rest below 256 are FLTK's palette, a rainbow
// follows, and from 512 on they pack red, green and blue in 5, 6 and 5 bits.

import { between, clamp, dot, type Point } from "./geometry.ts";

/** Red, green and blue, each from 0 to 1. */
export type Rgb = Point;

/** On a `page` colours follow the theme. A `file` has fixed ones, for white paper. */
export type Medium = "page" | "file";

export const INK = 0;
export const BLUE = 4;
export const PAPER = 7;
/** What Giac gives an object without a colour. The curves of one `plot` count on from it. */
export const AUTOMATIC = 56;

/** Where each part of the palette starts. */
export const FIRST_GREY = 32;
export const FIRST_CUBE = 56;
export const FIRST_RAINBOW = 256;
export const FIRST_PACKED = 512;

const ORANGE = 0xdb42;
export const VIOLET = 0x8afa;
/** The colours for curves and surfaces that have none. */
export const SERIES = [BLUE, 1, 2, 5, ORANGE, 6, VIOLET, 3];

/** Each is dark enough for white paper and light enough for a dark page. */
const NAMED = [
  ["ink", 0x1a1a1a],
  ["red", 0xdc3a32],
  ["green", 0x22913f],
  ["yellow", 0xb08400],
  ["blue", 0x2f6fdf],
  ["magenta", 0xc23fc2],
  ["cyan", 0x0d8fa6],
  ["paper", 0xffffff],
] as const;

/** The named colours over an area, where they need no contrast with the page. */
const AREAS = [0x555b66, 0xe8534a, 0x45b35f, 0xf5cf3d, 0x4a86e8, 0xd465d4, 0x45c6db, 0xffffff];
const DIM = [0x555555, 0xc67171, 0x71c671, 0x8e8e38, 0x7171c6, 0x8e388e, 0x388e8e, 0x000080];

const unpack = (rgb: number): Rgb => [
  (rgb >> 16) / 255,
  ((rgb >> 8) & 255) / 255,
  (rgb & 255) / 255,
];

export function hex(rgb: Rgb): string {
  const level = (value: number) => Math.round(clamp(value, 0, 1) * 255);
  const packed = (1 << 24) | (level(rgb[0]) << 16) | (level(rgb[1]) << 8) | level(rgb[2]);
  return `#${packed.toString(16).slice(1)}`;
}

/** The colour wheel, from red at 0 through yellow and back to red at 1. */
export function hue(turn: number): Rgb {
  const level = (peak: number) => {
    const away = Math.abs(((((turn - peak) % 1) + 1.5) % 1) - 0.5);
    return 0.2 + 0.75 * clamp(2 - 6 * away, 0, 1);
  };
  return [level(0), level(1 / 3), level(2 / 3)];
}

export function rgbOf(color: number): Rgb {
  if (color < 16) return unpack(AREAS[color] ?? DIM[color - 8] ?? 0);
  if (color < FIRST_CUBE)
    return between([0.1, 0.1, 0.1], [1, 1, 1], Math.max(0, color - FIRST_GREY) / 23);
  const cube = color - FIRST_CUBE;
  if (color < FIRST_RAINBOW)
    return [(Math.floor(cube / 8) % 5) / 4, (cube % 8) / 7, Math.floor(cube / 40) / 4];
  if (color < FIRST_PACKED) return hue(-(color - FIRST_RAINBOW + 21) / 126);
  return [(color >> 11) / 31, ((color >> 5) & 63) / 63, (color & 31) / 31];
}

/** The nearest of 512 mixed colours: three bits of each channel, and the middle of the rest. */
export const roughly = (color: number): number =>
  color < FIRST_PACKED ? color : (color & 0xe71c) | 0x1082;

const HEIGHTS = [0x4b4fb0, 0x3682c4, 0x2fb0ad, 0x7ccf6e, 0xf6de4a].map(unpack);

/** From blue at 0 to yellow at 1, growing lighter all the way. */
export function heightColor(share: number): Rgb {
  const place = clamp(share, 0, 0.9999) * (HEIGHTS.length - 1);
  const below = Math.floor(place);
  return between(HEIGHTS[below] as Rgb, HEIGHTS[below + 1] as Rgb, place - below);
}

const luminance = (rgb: Rgb): number =>
  dot([rgb[0] ** 2.2, rgb[1] ** 2.2, rgb[2] ** 2.2], [0.2126, 0.7152, 0.0722]);

const NEARLY_BLACK = 0.25;
/** The luminances between which a line shows on white paper and on a dark page. */
const LIGHTEST_LINE = 0.45;
const DARKEST_LINE = 0.13;

/** The paint for lines and text, which must stand out from the page whatever its theme. */
export function linePaint(color: number, medium: Medium): string {
  const named = NAMED[color];
  if (named) {
    const literal = hex(unpack(named[1]));
    if (medium === "file") return literal;
    return color === INK ? "currentColor" : `var(--castex-plot-${named[0]},${literal})`;
  }
  let rgb = rgbOf(color);
  if (medium === "page" && Math.max(...rgb) < NEARLY_BLACK) return "currentColor";
  while (luminance(rgb) > LIGHTEST_LINE) rgb = between(rgb, [0, 0, 0], 0.05);
  while (medium === "page" && luminance(rgb) < DARKEST_LINE) rgb = between(rgb, [1, 1, 1], 0.05);
  return hex(rgb);
}

export function areaPaint(color: number, medium: Medium): string {
  return color === INK || color === PAPER ? linePaint(color, medium) : hex(rgbOf(color));
}

/** Pixels make an image, which keeps its black and its white in every theme. */
export function pixelPaint(color: number): string {
  return color === INK || color === AUTOMATIC ? "#000000" : hex(rgbOf(color));
}
