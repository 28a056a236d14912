// What the benchmarks share: scratch folders, the programs, timing, and how figures are written.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const CASTEX = resolve(process.env.CASTEX_BIN ?? join(ROOT, "target/debug/castex"));
/** What `cargo xtask bench` installs. */
export const TOOLS = join(dirname(CASTEX), "../tools");

const scratch = mkdtempSync(join(tmpdir(), "castex-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function folder() {
  return mkdtempSync(join(scratch, "work-"));
}

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

/** Runs a program with castex first on its path, and gives what it prints. */
export function run(program, args, { env, ...options } = {}) {
  const PATH = dirname(CASTEX) + delimiter + process.env.PATH;
  const all = { ...process.env, PATH, ...env };
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe", env: all, ...options });
}

/** Builds a file into a new folder, and gives the page's path. */
export function buildFile(source) {
  const page = join(folder(), "index.html");
  run(CASTEX, ["build", source, "-o", page]);
  return page;
}

export function buildPage(markdown) {
  return buildFile(write(join(folder(), "page.md"), markdown));
}

/** The variables for a cache in which the engine is ready, and which has seen no document. */
export function emptyCache() {
  buildPage("`{giac} 1+1`");
  const home = process.env.XDG_CACHE_HOME ?? join(process.env.HOME, ".cache");
  const [shared, own] = [process.env.CASTEX_CACHE ?? join(home, "castex"), folder()];
  const kept = readdirSync(shared).filter((name) => /^(engines|compiled|web|hashes)$/.test(name));
  for (const name of kept) symlinkSync(resolve(shared, name), join(own, name));
  return { CASTEX_CACHE: own };
}

export function percentile(values, part) {
  return values.toSorted((one, other) => one - other)[Math.round(part * (values.length - 1))];
}

export const median = (values) => percentile(values, 0.5);

/** In milliseconds. */
export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The median of each measure. They take turns, so that a change in the machine's load hits all alike. */
export async function inTurns(rounds, measures) {
  const readings = Object.entries(measures).map(([name, measure]) => ({ name, measure, all: [] }));
  for (let round = 0; round < rounds; round++) {
    for (const { measure, all } of readings) all.push(await measure(round));
  }
  return Object.fromEntries(readings.map(({ name, all }) => [name, median(all)]));
}

export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

export function duration(milliseconds) {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)} s`;
  return `${milliseconds.toFixed(milliseconds < 20 ? 1 : 0)} ms`;
}

export function size(bytes) {
  if (bytes < 1e6) return `${(bytes / 1e3).toFixed(1)} kB`;
  return `${(bytes / 1e6).toFixed(bytes < 2e7 ? 2 : 0)} MB`;
}
