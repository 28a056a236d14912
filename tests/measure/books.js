// Builds mdBook books with their own maths tool and with castex in its place, and counts what differs.
// Usage: books.js [--list] [--mdbook=0.4] [--guess] [--dollars] [--keep=FOLDER] BOOK...
// Nothing of a book runs: it gets a new book.toml, with no theme and none of its preprocessors.

import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { chromium } from "playwright-core";

const TARGET = resolve(import.meta.dirname, "../../target");
const PROGRAMS = dirname(process.env.CASTEX_BIN ?? join(TARGET, "debug/castex"));
/** Stands for a formula in a page's text. */
const FORMULA = "\u{fffc}";
/** What MathJax looks for in the text of a page, as mdBook sets it up. */
const MATHJAX = /\\\(.*?\\\)|\\\[.*?\\\]|\$\$.*?\$\$|\\begin\{([\w*]+)\}.*?\\end\{\1\}/g;

/** What it also looks for in a book whose theme asks for that. */
const DOLLARS = /\$[^$]+\$/g;

const { values: options, positionals: books } = parseArgs({
  allowPositionals: true,
  options: {
    list: { type: "boolean" },
    dollars: { type: "boolean" },
    guess: { type: "boolean" },
    mdbook: { type: "string", default: "0.5" },
    keep: { type: "string" },
  },
});
if (books.length === 0) throw new Error("name the folders of some books, each with a book.toml");
const scratch = options.keep ?? mkdtempSync(join(tmpdir(), "castex-measure-"));

/** Builds the book in `folder` with these tables, and gives the output's folder and the messages. */
function build(folder, name, tables, version = options.mdbook) {
  const toml = `${tables}\n[build]\nbuild-dir = "built-${name}"\n[output.html.search]\nenable = false\n`;
  writeFileSync(join(folder, "book.toml"), `${toml}[output.html.print]\nenable = false\n`);
  const tools = [`mdbook-${version}`, "katex"].map((tool) => join(TARGET, "tools", tool));
  const env = { ...process.env, PATH: [PROGRAMS, ...tools, process.env.PATH].join(delimiter) };
  const run = spawnSync("mdbook", ["build"], {
    cwd: folder,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { pages: join(folder, `built-${name}`), said: run.stderr, isBuilt: run.status === 0 };
}

/** Runs in the browser: the anchors of a page, and its blocks of text with a mark for each formula. */
function readPage([html, mark]) {
  const main = new DOMParser().parseFromString(html, "text/html").querySelector("main");
  if (!main) return { anchors: [], blocks: [] };
  const all = (selector) => [...main.querySelectorAll(selector)];
  const anchors = all("h1, h2, h3, h4, h5, h6").map((heading) => heading.id);
  for (const hidden of all("script, style, noscript")) hidden.remove();
  for (const formula of all(".katex, math")) formula.replaceWith(mark);
  for (const block of all("p, li, td, th, dt, dd, pre, div, h1, h2, h3, h4, h5, h6")) {
    block.before("\0");
    block.after("\0");
  }
  const blocks = main.textContent.split("\0").map((text) => text.replace(/\s+/g, " ").trim());
  return { anchors, blocks: blocks.filter(Boolean) };
}

/** The runs of blocks that differ, as pairs of texts. */
function differences(ours, theirs) {
  const common = Array.from({ length: ours.length + 1 }, () => new Uint32Array(theirs.length + 1));
  for (let i = ours.length - 1; i >= 0; i--) {
    for (let j = theirs.length - 1; j >= 0; j--) {
      common[i][j] =
        ours[i] === theirs[j]
          ? common[i + 1][j + 1] + 1
          : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  const runs = [["", ""]];
  for (let i = 0, j = 0; i < ours.length || j < theirs.length; ) {
    if (ours[i] === theirs[j]) {
      runs.push(["", ""]);
      i++;
      j++;
    } else if (j === theirs.length || (i < ours.length && common[i + 1][j] >= common[i][j + 1])) {
      runs.at(-1)[0] += `${ours[i++]} ¶ `;
    } else {
      runs.at(-1)[1] += `${theirs[j++]} ¶ `;
    }
  }
  return runs.filter(([one, other]) => one || other);
}

const count = (text, part) => text.split(part).length - 1;

/** The three builds of a book: with no maths tool, with its own, and with castex. */
function builds(book) {
  const folder = join(scratch, `${basename(dirname(book))}-${basename(book)}`);
  cpSync(book, folder, { recursive: true });
  rmSync(join(folder, "theme"), { recursive: true, force: true });
  const toml = readFileSync(join(book, "book.toml"), "utf8");
  const start = `[book]\n${toml.match(/^src *=.*/m)?.[0] ?? ""}\n`;
  const katex = toml.match(/^\[preprocessor\.katex\]((?:\n(?!\[).*)*)/m)?.[1];
  const keys = `after = ["links"]\n${katex?.match(/^(macros|\w+-delimiter) *=.*/gm)?.join("\n") ?? ""}\n`;
  const plain = build(folder, "plain", start);
  const theirs =
    katex === undefined
      ? plain
      : build(folder, "katex", `${start}[preprocessor.katex]\ntrust = true\n${keys}`, "0.5");
  const math = options.guess ? "" : `math = "${katex === undefined ? "mathjax" : "katex"}"\n`;
  const ours = build(folder, "castex", `${start}[preprocessor.castex]\n${keys}${math}`);
  for (const { isBuilt, said } of [plain, theirs, ours]) if (!isBuilt) throw new Error(said);
  return { plain, theirs, ours };
}

async function measure(book, tab) {
  const { plain, theirs, ours } = builds(resolve(book));
  const row = {
    formulas: 0,
    converted: 0,
    warned: 0,
    "missed silently": 0,
    added: 0,
    "texts changed": 0,
    "anchors changed": 0,
  };
  const warned = [...ours.said.matchAll(/warning: (?:a|this) formula.*\n\s*--> (.*?)\.md/g)].map(
    (found) => found[1],
  );
  if (options.list) console.log(ours.said.replace(/^ *(INFO|WARN|ERROR) .*\n/gm, ""));
  for (const name of readdirSync(plain.pages, { recursive: true })) {
    // The first chapter is index.html too.
    const isCopy =
      name === "index.html" &&
      !["README.md", "index.md"].some((it) => existsSync(join(book, "src", it)));
    if (!name.endsWith(".html") || isCopy) continue;
    const read = ({ pages }) =>
      tab.evaluate(readPage, [readFileSync(join(pages, name), "utf8"), FORMULA]);
    const [bare, before, after] = [await read(plain), await read(theirs), await read(ours)];
    if (theirs === plain)
      before.blocks = before.blocks.map((text) => text.replace(MATHJAX, FORMULA));
    if (theirs === plain && options.dollars)
      before.blocks = before.blocks.map((text) => text.replace(DOLLARS, FORMULA));
    let lost = 0;
    for (const [now, was] of differences(after.blocks, before.blocks)) {
      const more = count(now, FORMULA) - count(was, FORMULA);
      lost += Math.max(0, -more);
      row.added += Math.max(0, more);
      row["texts changed"] += more === 0 ? 1 : 0;
      if (options.list) console.log(`${name} (${more})\n  was: ${was}\n  now: ${now}`);
    }
    const stem = name.replace(/\.html$/, "");
    const isThis = (path) => path.replace(/README$/, "index").endsWith(`/${stem}`);
    const warnings = Math.min(lost, warned.filter(isThis).length);
    const formulas = count(before.blocks.join(""), FORMULA);
    row.formulas += formulas;
    row.converted += formulas - lost;
    row.warned += warnings;
    row["missed silently"] += lost - warnings;
    const gone = bare.anchors.filter((anchor) => !after.anchors.includes(anchor));
    row["anchors changed"] += gone.length;
    if (options.list && gone.length > 0) console.log(`${name}: no heading is ${gone.join(", ")}`);
  }
  return row;
}

const paths = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
const browser = await chromium.launch({ executablePath: paths.find(existsSync) });
try {
  const tab = await browser.newPage({ offline: true });
  const rows = {};
  for (const book of books) rows[book] = await measure(book, tab);
  console.table(rows);
} finally {
  await browser.close();
  if (!options.keep) rmSync(scratch, { recursive: true, force: true });
}
