// Profiles the engine, and adds the functions in which it spends its time to `engine/port/hot.txt`, the
// list of those that the recipe compiles for speed. Empty that file to start afresh. The arguments are
// the workshop's `giac-names.wasm` and, optionally, a pattern that picks workloads.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector/promises";
import { dirname, join } from "node:path";
import { source } from "../../assets/source.js";
import { WORKLOADS } from "./workloads.js";

const LIST = join(import.meta.dirname, "../../engine/port/hot.txt");
/** A function is hot if it has this share of one workload's samples. */
const SHARE = 0.005;
const FEWEST_SAMPLES = 4;
/** Gains only by being inlined, so its samples also count for its caller. */
const SMALL = /^giac::(gen::(~?gen|operator=)\(|index_m::)|^std::imvector</;

/** Two demanglers differ in their blanks. */
const tidy = (name) => name.replace(/^\$|\s/g, "");

/** They also differ on some templates of the standard library. For those, all instances count. */
function outline(name) {
  const shorter = name.replace(/<[^<>]*>|\([^()]*\)|\[[^\]]*\]/g, "");
  return shorter === name ? name.replace(/.*std::__1::|const$/g, "") : outline(shorter);
}

/** The module names functions as people read them, and the compiler as the objects do. */
function symbolsByName(objects) {
  const read = (file) => readFileSync(join(objects, file), "latin1").match(/_Z\w+/g) ?? [];
  const symbols = [...new Set(readdirSync(objects).flatMap(read))];
  const names = execFileSync("c++filt", { input: symbols.join("\n"), maxBuffer: 2 ** 30 });
  const found = new Map();
  for (const [at, name] of names.toString().split("\n").map(tidy).entries()) {
    for (const key of [name, outline(name)]) {
      if (!found.has(key)) found.set(key, []);
      found.get(key).push(symbols[at]);
    }
  }
  return found;
}

function hotIn(profile) {
  const samples = new Map();
  const byId = new Map(profile.nodes.map((node) => [node.id, node]));
  const nameOf = (node) => tidy(node.callFrame.functionName);
  const own = (node) =>
    (node.children ?? [])
      .map((id) => byId.get(id))
      .filter((child) => SMALL.test(nameOf(child)))
      .reduce((sum, child) => sum + own(child), node.hitCount);
  for (const node of profile.nodes) {
    samples.set(nameOf(node), (samples.get(nameOf(node)) ?? 0) + own(node));
  }
  const enough = Math.max(FEWEST_SAMPLES, SHARE * profile.samples.length);
  return [...samples].filter(([, count]) => count >= enough).map(([name]) => name);
}

const [wasm, pattern = ""] = process.argv.slice(2);
const symbols = symbolsByName(join(dirname(wasm), "objects"));
const { startGiac } = await source("page/engine/giac.ts");
const module = await WebAssembly.compile(readFileSync(wasm));
const inspector = new Session();
inspector.connect();
await inspector.post("Profiler.enable");
await inspector.post("Profiler.setSamplingInterval", { interval: 500 });

const hot = new Set(readFileSync(LIST, "utf8").split("\n").filter(Boolean));
for (const workload of WORKLOADS.filter((code) => new RegExp(pattern).test(code))) {
  const giac = await startGiac(module);
  // A long value would be typeset, and a short one is what most cells end in.
  const code = /plot/.test(workload) ? workload : `${workload}:;`;
  // Otherwise a large function seems slow because V8 is compiling it.
  giac.run({ setup: "", code, python: false });
  await inspector.post("Profiler.start");
  const { error } = giac.run({ setup: "", code, python: false });
  const { profile } = await inspector.post("Profiler.stop");
  for (const name of hotIn(profile)) {
    const alike = /^__(hash_table|tree)::/.test(outline(name)) ? symbols.get(outline(name)) : [];
    for (const symbol of symbols.get(name) ?? alike ?? []) hot.add(symbol);
  }
  console.error(`${profile.samples.length} samples: ${code.slice(0, 70)} ${error?.message ?? ""}`);
}
writeFileSync(LIST, `${[...hot].sort().join("\n")}\n`);
