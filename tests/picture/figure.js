// Reads a drawn picture back as a reader does: places come from the numbers on its axes.

import assert from "node:assert/strict";
import { runtime, session } from "./studio.js";

const numbersIn = (text) => (text.match(/-?[\d.]+/g) ?? []).map(Number);

/** The polylines of path data. A relative `m` starts a facet, and `h` makes a dot. */
export function polylines(data) {
  return (data.match(/[Mm][^Mm]*/g) ?? []).map((piece) => {
    const numbers = numbersIn(piece.replace(/h.*/, ""));
    const points = [];
    for (let i = 0; i < numbers.length; i += 2) {
      const [x, y] = piece[0] === "m" ? (points.at(-1) ?? [0, 0]) : [0, 0];
      points.push([x + numbers[i], y + numbers[i + 1]]);
    }
    return points;
  });
}

/** Every element in painting order, with the attributes that it inherits and its text. */
export function elementsOf(svg) {
  const [elements, open] = [[], [{}]];
  for (const [, end, name, written, empty, text] of svg.matchAll(
    /<(\/?)(\w+)([^>]*?)(\/?)>([^<]*)/g,
  )) {
    if (end) {
      open.pop();
      continue;
    }
    const own = [...written.matchAll(/([\w-]+)="([^"]*)"/g)].map((match) => match.slice(1));
    const element = { ...open.at(-1), ...Object.fromEntries(own), name, text };
    elements.push(element);
    if (!empty) open.push(element);
  }
  return elements.filter(({ name }) => !["g", "svg", "span", "title"].includes(name));
}

export function isInside(polygon, [x, y]) {
  const crossed = polygon.filter(([ax, ay], i) => {
    const [bx, by] = polygon.at(i - 1);
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossed.length % 2 === 1;
}

export function near(actual, expected, tolerance) {
  const [found, wanted] = [[actual].flat(9), [expected].flat(9)];
  const close =
    found.length === wanted.length && found.every((x, i) => Math.abs(x - wanted[i]) <= tolerance);
  assert.ok(
    close,
    `${JSON.stringify(actual)} is not within ${tolerance} of ${JSON.stringify(expected)}`,
  );
}

/** From a pixel to a value. A number's baseline is 4 pixels under its tick. */
function scaleOf(ticks, axis) {
  const marks = ticks
    .map((tick) => [
      Number(tick[axis]) - (axis === "y" ? 4 : 0),
      Number(tick.text.replace("−", "-")),
    ])
    .filter(([, value]) => value !== 0);
  const [[from, low], [to, high]] = [marks[0], marks.at(-1)];
  return (pixel) => low + ((pixel - from) * (high - low)) / (to - from);
}

/** Runs the code in a new session, and draws it for a page. */
export async function figure(code, options = {}) {
  const outcome = (await session())(code);
  assert.equal(outcome.error, null);
  const settings = { code, lang: "en", ...options };
  const html = runtime.pictureHtml(outcome.scene, settings);
  const elements = elementsOf(html);
  const all = (kind) => elements.filter((element) => element["data-shape"] === kind);
  const pixels = (kind) => all(kind).flatMap(({ d }) => polylines(d ?? ""));
  const place = ([x, y]) => [scaleOf(all("x-ticks"), "x")(x), scaleOf(all("y-ticks"), "y")(y)];
  return {
    ...{ outcome, html, elements, all, pixels, place },
    picture: runtime.pictureOf(outcome.scene, settings, 96),
    file: () => runtime.pictureFile(outcome.scene, settings),
    lines: (kind) => pixels(kind).map((line) => line.map(place)),
    texts: (kind) => all(kind).map(({ text }) => text),
    notes: [...html.matchAll(/castex-picture-note">([^<]*)/g)].map((match) => match[1]),
  };
}
