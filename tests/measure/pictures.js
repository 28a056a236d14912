// Measures how many of the graphic examples in Giac's help table give a whole picture.
// With `--sheets FOLDER` it also writes contact sheets of them.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { runInNewContext } from "node:vm";
import { castex, contactSheet, runtime, session } from "../picture/studio.js";

const TARGET = 0.98;
const TIME_LIMIT = 20_000;
const PER_SHEET = 48;
const FURNITURE = ["grid", "axis", "x-ticks", "y-ticks", "walls"];

const { values: options } = parseArgs({ options: { sheets: { type: "string" } } });

/** In the table, a line that starts with `#` or a number describes a command. The rest are examples. */
function examples() {
  const table = readFileSync(join(castex("engine", "sources"), "doc/aide_cas"), "utf8");
  const lines = table.split("\n").filter((line) => !/^(#|-?\d+ )/.test(line));
  return [...new Set(lines.map((line) => line.trim()).filter(Boolean))];
}

/** Null if the example runs too long or stops the engine, in which case it returns no graphic. */
async function outcomeOf(code) {
  const run = await session();
  try {
    return runInNewContext("run(code)", { run, code }, { timeout: TIME_LIMIT });
  } catch {
    return null;
  }
}

/** What keeps an outcome from being a whole picture, if anything. */
function faultOf(outcome, file) {
  // A function such as `homothety(A, 2)` rightly shows the point in its definition.
  if (!file || /^(?!.*->).*pnt\(/s.test(outcome.text)) return "an object is shown as text";
  if (outcome.scene.skipped.length > 0) return file.notes[0];
  if (/NaN|Infinity/.test(file.svg.replace(/<title>.*<\/title>/, ""))) return "not a number";
  const drawn = [...file.svg.matchAll(/data-shape="([^"]*)"/g)].map((match) => match[1]);
  return drawn.every((kind) => FURNITURE.includes(kind)) ? "nothing is in view" : undefined;
}

const graphics = [];
for (const code of examples()) {
  const outcome = await outcomeOf(code);
  // An object that the scene builder passes over stays in the text, so it is counted too.
  if (!outcome?.scene && !outcome?.text?.includes("pnt(")) continue;
  const file = outcome.scene && runtime.pictureFile(outcome.scene, { code, lang: "en" });
  graphics.push({ code, svg: file?.svg, fault: faultOf(outcome, file) });
}

if (options.sheets) {
  mkdirSync(options.sheets, { recursive: true });
  const drawn = graphics.filter(({ svg }) => svg);
  for (let start = 0; start < drawn.length; start += PER_SHEET) {
    const sheet = contactSheet(drawn.slice(start, start + PER_SHEET), 8, 300);
    writeFileSync(join(options.sheets, `${start / PER_SHEET + 1}.png`), sheet);
  }
}

const faulty = graphics.filter(({ fault }) => fault);
for (const { code, fault } of faulty) console.log(`${code}\n    ${fault}`);
const whole = graphics.length - faulty.length;
const share = whole / graphics.length;
console.log(
  `${whole} of ${graphics.length} graphic examples give a picture: ${(100 * share).toFixed(1)}%`,
);
if (!(share >= TARGET)) process.exitCode = 1;
