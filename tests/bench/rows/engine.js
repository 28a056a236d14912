// The engine's time over native Giac's, in Chromium and in wasmtime.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { bundleOf } from "../../../assets/source.js";
import { newPage, serve, withChromium } from "../lib/browser.js";
import { JOBS } from "../lib/engine-jobs.js";
import { CASTEX, duration, folder, run, times, write } from "../lib/tools.js";

export const order = 1;

/** The best of these counts. In the first, V8 has yet to optimise. */
const ROUNDS = 3;

/** A session of a program that answers each line with a line. */
function converse(program, args, textOf) {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "ignore"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async run(code) {
      const start = performance.now();
      child.stdin.write(`${code}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`${program} ended at ${code}`);
      return { time: performance.now() - start, text: textOf(value) };
    },
    close: () => once(child.stdin.end(), "close"),
  };
}

function native() {
  const [source, program] = [join(import.meta.dirname, "../lib/native.cc"), join(folder(), "giac")];
  run("g++", ["-O1", source, "-o", program, "-lgiac", "-lgmp"]);
  return () => converse(program, [], (line) => line);
}

function wasmtime() {
  const args = ["eval", "--json", "--timelimit", "300"];
  return converse(CASTEX, args, (line) => JSON.parse(line).text);
}

/** The page's own host of the engine, with the module that pages get. */
async function chromium(browser) {
  const site = folder();
  copyFileSync(run(CASTEX, ["engine", "path"]).trim(), join(site, "giac.wasm"));
  write(join(site, "host.js"), bundleOf("page/engine/giac.ts"));
  write(join(site, "index.html"), "<!doctype html>");
  const page = await newPage(browser);
  await page.goto((await serve(site)).url);
  const module = await page.evaluateHandle(() => WebAssembly.compileStreaming(fetch("giac.wasm")));
  const start = async (module) => (await import("/host.js")).startGiac(module);
  const timeIt = (giac, code) => {
    const start = performance.now();
    const { text } = giac.run({ setup: "", code, python: false });
    return { time: performance.now() - start, text };
  };
  return async () => {
    const giac = await module.evaluateHandle(start);
    return { run: (code) => giac.evaluate(timeIt, code), close: () => giac.dispose() };
  };
}

/** The best time of each engine. They take turns, and must agree. */
async function race({ name, setup = "0", code }, engines) {
  const sessions = await Promise.all(engines.map((open) => open()));
  for (const session of sessions) await session.run(setup);
  const best = sessions.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < ROUNDS; round++) {
    const texts = [];
    for (const [at, session] of sessions.entries()) {
      const { time, text } = await session.run(code);
      best[at] = Math.min(best[at], time);
      texts.push(text);
    }
    if (new Set(texts).size > 1) throw new Error(`${name}: results differ: ${texts.join(" | ")}`);
  }
  for (const session of sessions) await session.close();
  console.error(`${name}: ${best.map(duration).join(", ")}`);
  return best;
}

const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export default async function () {
  const results = await withChromium(async (browser) => {
    const engines = [native(), await chromium(browser), wasmtime];
    const results = [];
    for (const job of JOBS) results.push(await race(job, engines));
    return results;
  });
  const meanOf = (at) => geometricMean(results.map((best) => best[at]));
  const row = (what, at, target, mean, most = Number.POSITIVE_INFINITY) => {
    const ratio = meanOf(at) / meanOf(0);
    const worst = Math.max(...results.map((best) => best[at] / best[0]));
    return {
      what,
      castex: duration(meanOf(at)),
      baseline: `native Giac on one thread, ${duration(meanOf(0))}`,
      result: `${times(ratio)}, at worst ${times(worst)}`,
      target,
      met: ratio <= mean && worst <= most,
    };
  };
  const details = results.map(([base, ...others], at) => [
    JOBS[at].name,
    duration(base),
    ...others.map((time) => times(time / base)),
  ]);
  const what = `engine time in Chromium, warm; geometric mean of ${JOBS.length} jobs`;
  return [
    {
      ...row(what, 1, "1.5×, none above 4×", 1.5, 4),
      details: [["job", "native Giac", "Chromium", "wasmtime"], ...details],
    },
    row("the same in wasmtime", 2, "2×", 2),
  ];
}
