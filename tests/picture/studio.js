// The real engine and the renderer, for tests that need no browser.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { source } from "../../assets/source.js";

const ROOT = resolve(import.meta.dirname, "../..");

export function castex(...args) {
  const program = process.env.CASTEX_BIN ?? join(ROOT, "target/debug/castex");
  return execFileSync(program, args, { encoding: "utf8" }).trim();
}

export const runtime = await source(
  "page/engine/giac.ts",
  "picture/index.ts",
  "picture/picture.ts",
  "picture/plane/frame.ts",
  "picture/space/camera.ts",
  "picture/ticks.ts",
  "picture/view.ts",
);

const engine = await WebAssembly.compile(
  readFileSync(process.env.CASTEX_ENGINE ?? castex("engine", "path")),
);

/** A new session, as a function from code to its outcome. */
export async function session() {
  const giac = await runtime.startGiac(engine);
  return (code, python = false) => giac.run({ setup: "", code, python });
}

export function rasterize(svg, ...options) {
  return execFileSync("rsvg-convert", options, { input: svg, maxBuffer: 1 << 28 });
}

/** A PNG of `{code, svg}` pictures in rows, each under its code. */
export function contactSheet(pictures, columns, width) {
  const height = Math.round(width * 0.85);
  const cells = pictures.map(({ code, svg }, i) => {
    const [x, y] = [(i % columns) * width, Math.floor(i / columns) * height];
    const caption = code.slice(0, width / 6.8).replace(/[&<]/g, (c) => `&#${c.charCodeAt(0)};`);
    const place = `x="${x}" y="${y + 16}" width="${width - 6}" height="${height - 20}"`;
    const picture = svg.replace(/width="\d+" height="\d+"/, place);
    return `<text x="${x}" y="${y + 12}" font-size="11" font-family="monospace">${caption}</text>${picture}`;
  });
  const size = `width="${columns * width}" height="${Math.ceil(pictures.length / columns) * height}"`;
  const sheet = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${cells.join("")}</svg>`;
  return rasterize(sheet, "--background-color=#e4e4e4", "--unlimited");
}
