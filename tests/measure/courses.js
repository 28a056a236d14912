// Builds courses that others wrote for Pandoc or Quarto with and without castex, and counts what differs.
//
// Each argument is a folder, then after commas any files of macros that its build puts before each page.
// With `--quarto`, Quarto builds the pages, and else `castex build`. With `--list`, each difference is printed.
// Nothing of a course runs: only its Markdown is copied, without its metadata, shortcodes and executable cells.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";

const TARGET = resolve(import.meta.dirname, "../../target");
const CASTEX = process.env.CASTEX_BIN ?? join(TARGET, "debug/castex");
const TOOLS = [dirname(CASTEX), join(TARGET, "tools/pandoc-3"), join(TARGET, "tools/quarto")];
const PATH = [...TOOLS, process.env.PATH].join(delimiter);

const [flags, courses] = [true, false].map((isFlag) =>
  process.argv.slice(2).filter((word) => word.startsWith("--") === isFlag),
);
const list = (...words) => flags.includes("--list") && console.log(...words);
const scratch = mkdtempSync(join(tmpdir(), "castex-measure-"));

function run(cwd, program, ...args) {
  const options = { cwd, env: { ...process.env, PATH }, encoding: "utf8", maxBuffer: 2 ** 30 };
  return spawnSync(program, args, options);
}

function pagesOf(course) {
  const [folder, ...macros] = course.split(",");
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const inert = (text) =>
    text
      .replace(/^---\r?\n(?!\r?\n).*?\n(---|\.\.\.)\r?$/gms, "")
      .replace(/\{\{<.*?>\}\}/g, "")
      .replace(/^([\t >]*```+)\s*\{(\w+)[^\n]*\}\s*$/gm, "$1$2");
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.q?md$/.test(name) && !/(^|\/)[_.]/.test(name))
    .sort()
    .map((name) => ({ name, text: [...macros, name].map(read).map(inert).join("\n\n") }));
}

const FORMULA = /<span\s+class="math (?:inline|display)">(.*?)<\/span>/gs;
const REFERENCE = /<a\s[^>]*class="castex-reference"[^>]*>.*?<\/a>/gs;
const ADDED = /<math[ >].*?<\/math>|<script.*?<\/script>|<span id="[^"]*" class="castex-anchor">/gs;
const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const squeezed = (html) => html.replace(/\s|&quot;|&#39;|["']/g, "");

/** How many words or anchors only one of the two lists has. */
function differences(name, before, after) {
  writeFileSync(join(scratch, "before"), `${before.join("\n")}\n`);
  writeFileSync(join(scratch, "after"), `${after.join("\n")}\n`);
  const changed = run(scratch, "diff", "before", "after").stdout.match(/^[<>].*/gm) ?? [];
  if (changed.length > 0) list(`${name}: ${changed.slice(0, 40).join(" ")}`);
  return changed.length;
}

/** A formula that only defines macros has nothing to show. */
function onlyDefines(formula) {
  let outside = formula.slice(2, -2).replace(/\\[{}]/g, "");
  while (/\{[^{}]*\}/.test(outside)) outside = outside.replace(/\{[^{}]*\}/g, "");
  return /^(\\(g?def|(re)?newcommand|DeclareMathOperator)\*?(\\[A-Za-z]+)?(#\d|\[\d\])*)+$/.test(
    outside,
  );
}

function compare(name, plain, built, said) {
  const shownIn = (html) =>
    [...html.matchAll(FORMULA)].map((found) => squeezed(found[1])).filter((it) => !onlyDefines(it));
  const formulas = shownIn(plain);
  const sources = new Set(formulas.map((it) => it.replace(/^\\[([](.*)\\[)\]]$/s, "$1")));
  // A formula that is not converted is shown as code. So may the same text be where the author wrote code.
  const [before, after] = [plain, built].map((html) => {
    let asCode = 0;
    const rest = html.replace(/<code>([^<]*)<\/code>/g, (whole, code) => {
      if (!sources.has(squeezed(code))) return whole;
      asCode++;
      return "";
    });
    const prose = rest.replace(FORMULA, "").replace(REFERENCE, "").replace(ADDED, "");
    const words = prose.replace(/<[^>]*>/g, "").split(/\s+/);
    return { asCode, words: words.filter(Boolean), anchors: prose.match(/\sid="[^"]*"/g) ?? [] };
  });
  const converted = count(built, /<math[ >]/g) + count(built, REFERENCE) + shownIn(built).length;
  const warnings = said.match(/(a formula stays as its source|no equation has the label).*/g) ?? [];
  for (const warning of warnings) list(`${name}: ${warning}`);
  const reported = warnings.length > 0 ? after.asCode - before.asCode : 0;
  const missed = Math.max(0, formulas.length - converted - reported);
  if (missed > 0) list(`${name}: ${missed} missed`);
  return {
    formulas: formulas.length,
    converted,
    "missed silently": missed,
    "words changed": differences(name, before.words, after.words),
    "anchors changed": differences(name, ...[before, after].map((it) => it.anchors.map(squeezed))),
  };
}

function withPandoc(pages) {
  writeFileSync(join(scratch, "body.html"), "$body$");
  const common = ["--template=body.html", "--wrap=none", "-M", "toc=false"];
  return pages.flatMap(({ name, text }) => {
    writeFileSync(join(scratch, "page.md"), text);
    const plain = run(scratch, "pandoc", "page.md", "--mathjax", ...common);
    if (plain.status !== 0) return [];
    const built = run(scratch, CASTEX, "build", "page.md", "-o", "page.html", "--", ...common);
    if (built.status !== 0) list(`${name}: ${built.stderr}`);
    const html = built.status === 0 ? readFileSync(join(scratch, "page.html"), "utf8") : "";
    return [compare(name, plain.stdout, html, built.stderr)];
  });
}

function withQuarto(pages) {
  const site = join(scratch, "site");
  rmSync(site, { recursive: true, force: true });
  mkdirSync(site);
  writeFileSync(join(site, "_quarto.yml"), "project:\n  type: website\n");
  for (const [index, { text }] of pages.entries()) writeFileSync(join(site, `${index}.qmd`), text);
  const render = () => {
    const { status, stderr } = run(site, "quarto", "render", "--no-execute");
    if (status !== 0) throw new Error(stderr);
    // A page with no title has a random one in its head.
    const read = (_, index) =>
      readFileSync(join(site, `_site/${index}.html`), "utf8").replace(/<head>.*?<\/head>/s, "");
    return { stderr, html: pages.map(read) };
  };
  const plain = render();
  run(site, CASTEX, "quarto", "init");
  const built = render();
  return pages.map(({ name }, index) => compare(name, plain.html[index], built.html[index], ""));
}

try {
  const rows = courses.map((course) => {
    const pages = (flags.includes("--quarto") ? withQuarto : withPandoc)(pagesOf(course));
    const row = { course: basename(course.split(",")[0]), pages: pages.length };
    for (const [key, value] of pages.flatMap(Object.entries)) row[key] = (row[key] ?? 0) + value;
    return { ...row, share: `${((100 * row.converted) / row.formulas).toFixed(2)}%` };
  });
  console.table(rows);
} finally {
  rmSync(scratch, { recursive: true });
}
