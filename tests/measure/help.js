// How many examples of Giac's help table give native Giac's result through `castex eval`.
// With --list, prints each that does not.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const TARGET = 0.99;
const CASTEX = process.env.CASTEX_BIN ?? join(import.meta.dirname, "../../target/debug/castex");
const scratch = mkdtempSync(join(tmpdir(), "castex-measure-"));

function lines(program, args, input = []) {
  const stdio = ["pipe", "pipe", "ignore"];
  const options = { input: input.join("\n"), cwd: scratch, maxBuffer: 2 ** 30, stdio };
  return execFileSync(program, args, options).toString().replace(/\n$/, "").split("\n");
}

/** Native Giac is not confined, so it is never given these. */
const OUTSIDE =
  /\b(system|cd|pwd|f?open|fclose|fprint|write\w*|read\w*|archive|unarchive|(ex|im)port_\w+|csv2gen|playsnd|insmod|Sleep|WAIT|Pause|Input\w*|input|textinput|lis|lis_phrase|saisir\w*|Prompt|Request|getKey|click|debug|Dialog|graph(3d)?2tex|sauve|ramene)\b/;

const [wasm] = lines(CASTEX, ["engine", "path"]);
const table = JSON.parse(readFileSync(join(dirname(wasm), "giac-help.json"), "utf8"));
const every = [...new Set(table.flatMap((entry) => entry.examples))];
const examples = every.filter((code) => !OUTSIDE.test(code));

const oracle = join(scratch, "native");
const source = join(import.meta.dirname, "native.cc");
execFileSync("g++", ["-O1", source, "-o", oracle, "-lgiac", "-lgmp"], { stdio: "inherit" });
const [native, ...reseeded] = ["1", "20170518", "977"].map((seed) =>
  lines(oracle, [seed], examples),
);
// Every example is run, also those that are not compared: none may crash the engine.
const answers = lines(CASTEX, ["eval", "--fresh", "--json"], every).map((line) => JSON.parse(line));
const ours = new Map(answers.map((answer) => [answer.code, answer]));
rmSync(scratch, { recursive: true });

const NUMBER = /(?<![\w.])\d+\.?\d*(?:e[-+]?\d+)?/g;

/** Equal but for blanks, the "Done" of silent statements, and noise in floats. */
function same(left, right) {
  const tidy = (text) => text.replace(/\s+|^("Done",?)+|,"Done"(?=,|$)/g, "");
  const [a, b] = [tidy(left), tidy(right)];
  if (a.replace(NUMBER, "0") !== b.replace(NUMBER, "0")) return false;
  const others = b.match(NUMBER) ?? [];
  return (a.match(NUMBER) ?? []).every((x, at) => {
    const y = others[at];
    const isFloat = /[.e]/.test(x + y);
    return x === y || (isFloat && Math.abs(x - y) <= 1e-9 + 1e-8 * Math.max(x, y));
  });
}

const compared = examples
  .map((code, at) => ({ code, expected: native[at], found: ours.get(code), at }))
  .filter(({ expected }) => /^[VE]/.test(expected))
  .filter(({ expected, at }) => reseeded.every((other) => other[at] === expected));
const differing = compared.filter(({ expected, found }) =>
  expected === "E" ? !found.error : found.error || !same(expected.slice(1), found.text ?? ""),
);
const crashes = answers.filter(({ error }) => /^(Giac crashed|Out of memory|Too deep)/.test(error));

if (process.argv.includes("--list")) {
  for (const { code, expected, found } of differing) {
    console.log(
      `${code}\n  native ${expected.slice(0, 150)}\n  castex ${(found.error ?? found.text)?.slice(0, 150)}`,
    );
  }
}
for (const { code, error } of crashes) console.log(`${error}: ${code}`);
const share = 1 - differing.length / compared.length;
console.log(`${every.length} examples, of which ${crashes.length} crash the engine`);
console.log(
  `${compared.length - differing.length} of the ${compared.length} that are deterministic and not graphics agree with native Giac: ${(100 * share).toFixed(1)}%`,
);
process.exitCode = share >= TARGET && crashes.length === 0 ? 0 : 1;
