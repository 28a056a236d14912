// The processor time and the peak memory of builds of 1,000 and of 10,000 cells, with no cached result.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";

const TARGET = resolve(import.meta.dirname, "../../target");
const CASTEX = process.env.CASTEX_BIN ?? join(TARGET, "debug/castex");
const PATH = [dirname(CASTEX), join(TARGET, "tools/mdbook-0.5"), process.env.PATH].join(delimiter);
const SIZES = [1000, 10_000];

/** Node cannot ask what its children have used. The peak is that of the largest process. */
const USAGE = `import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)`;

/** Of a hundred cells, one draws, one fails, and about half define a variable. */
function code(k) {
  if (k % 100 === 1) return `plot(sin(x+${k}),x=0..3)`;
  if (k % 100 === 3) return `[1,2][${k}]`;
  return k % 2 === 0 ? `a${k}:=${k}` : `factor(x^2-a${k - 1}^2)`;
}

const heading = (k, spell) => (k % 50 === 0 ? `${spell(`Part ${k}`)}\n\n` : "");
const markdown = (k) =>
  `${heading(k, (title) => `# ${title}`)}Step $n_{${k}}$:\n\n\`\`\`giac\n${code(k)}\n\`\`\`\n\n`;
const latex = (k) =>
  `${heading(k, (title) => `\\section{${title}}`)}Step $n_{${k}}$: \\giacinputmath{${code(k)}}\n\n`;
const html = (k) => `<p>Step ${k}</p><pre><code class="language-giac">${code(k)}</code></pre>\n`;

const BUILDS = [
  ["castex build, Markdown", "a.md", markdown, "castex build a.md --no-cache"],
  ["castex build, LaTeX", "a.tex", latex, "castex build a.tex --no-cache"],
  ["Pandoc filter", "a.md", markdown, "pandoc a.md --filter castex --mathml -M castex.cache=no"],
  ["mdBook, one chapter", "src/a.md", markdown, "mdbook build"],
  ["castex zola render", "src/a.html", html, "castex zola render src --no-cache"],
];

function measure([, name, spell, command], size) {
  const cwd = mkdtempSync(join(tmpdir(), "castex-growth-"));
  try {
    mkdirSync(join(cwd, "src"));
    writeFileSync(join(cwd, "book.toml"), "[preprocessor.castex]\ncache = false\n");
    writeFileSync(join(cwd, "src/SUMMARY.md"), "- [A](a.md)\n");
    writeFileSync(join(cwd, name), Array.from({ length: size }, (_, k) => spell(k)).join(""));
    const options = { cwd, env: { ...process.env, PATH }, encoding: "utf8", stdio: "pipe" };
    const used = execFileSync("python3", ["-c", USAGE, ...command.split(" ")], options);
    return used.split(" ").map(Number);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

// The engine is compiled at its first use.
execFileSync(CASTEX, ["eval", "1"]);
console.log(
  "| build | 1,000 cells | 10,000 cells | time grows | memory grows |\n|---|---|---|---|---|",
);
for (const build of BUILDS) {
  const [small, large] = SIZES.map((size) => measure(build, size));
  const figures = [small, large].map(
    ([time, peak]) => `${time.toFixed(1)} s, ${peak.toFixed(0)} MB`,
  );
  const ratios = [0, 1].map((index) => `${(large[index] / small[index]).toFixed(1)}×`);
  console.log(`| ${[build[0], ...figures, ...ratios].join(" | ")} |`);
}
