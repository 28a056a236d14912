// Builds Giac's LaTeX manuals to HTML, and counts what is converted and what is not.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const CASTEX = process.env.CASTEX_BIN ?? resolve(import.meta.dirname, "../../target/debug/castex");
const MANUALS = ["en/tutoriel", "en/casinter", "en/cascmd_en", "el/cascmd_el"];

const sources = execFileSync(CASTEX, ["engine", "sources"], { encoding: "utf8" }).trim();
const scratch = mkdtempSync(join(tmpdir(), "castex-measure-"));

function measure(manual) {
  const page = join(scratch, "page.html");
  const args = ["build", join(sources, "doc", `${manual}.tex`), "-o", page];
  const { status, stderr } = spawnSync(CASTEX, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const html = readFileSync(page, "utf8");
  const count = (text, pattern) => text.match(pattern)?.length ?? 0;
  return {
    manual,
    MathML: count(html, /<math[ >]/g),
    // Missing figures are shown in brackets.
    "left as source or picture": count(html, /class="sketch|class="unconverted"><code>[^[]/g),
    "undefined references": count(stderr, /undefined reference/g),
    "unknown commands": count(stderr, /unknown (command|environment)/gi),
  };
}

try {
  console.table((process.argv.length > 2 ? process.argv.slice(2) : MANUALS).map(measure));
} finally {
  rmSync(scratch, { recursive: true });
}
