// Pages that Pandoc writes with the filter, in the browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { build, CASTEX, cell, eventually, folder, open, write } from "./harness.js";

const PANDOC_3 = join(dirname(CASTEX), "../tools/pandoc-3/pandoc");
const TEXT = "---\ntitle: T\n---\n\n# One\n\n```giac\nk:=6\n```\n\n# Two\n\n```giac\nk*7\n```\n";

function pandoc(program, ...args) {
  const cwd = folder();
  write(join(cwd, "a.md"), TEXT);
  execFileSync(program, ["a.md", "--filter", CASTEX, ...args], { cwd, stdio: "pipe" });
  return (name) => join(cwd, name);
}

async function check(t, path) {
  const page = await open(t, path, { file: true });
  assert.equal(await cell(page, "k*7").run("k*8"), "48");
}

for (const [program, embed] of [
  ["pandoc", "--self-contained"],
  [PANDOC_3, "--embed-resources"],
]) {
  test(`a fragment, and a page made with ${embed}, are live`, async (t) => {
    await check(t, pandoc(program, "-o", "a.html")("a.html"));
    const embedded = pandoc(program, "-s", embed, "-o", "a.html");
    rmSync(embedded("castex"), { recursive: true });
    await check(t, embedded("a.html"));
  });
}

test("a single file is live", async (t) => {
  await check(t, build(TEXT, { args: ["--single-file"] }));
});

test("a later chunk knows what an earlier one defined", async (t) => {
  await check(t, pandoc(PANDOC_3, "-t", "chunkedhtml", "-N", "-o", "out")("out/2-two.html"));
});

test("slides are live", async (t) => {
  await check(t, pandoc(PANDOC_3, "-t", "revealjs", "-o", "a.html")("a.html"));
});

test("a page that misses its assets names the settings", async (t) => {
  const made = pandoc("pandoc", "-s", "-o", "a.html");
  rmSync(made("castex"), { recursive: true });
  const page = await open(t, made("a.html"), { file: true });
  await eventually(() => page.getByRole("alert").innerText(), /assets-dir or assets-url/);
  assert.equal(await cell(page, 1).text(), "42");
});

test("columns, task lists and bibliographies are laid out as in Pandoc's own page", async (t) => {
  const book = "references: [{id: k, title: T, author: [{family: Kay}], issued: 1984}]";
  const columns = "::: columns\n::: column\n- [x] Left\n:::\n::: column\nRight @k\n:::\n:::\n";
  const built = build(`---\n${book}\n---\n\n${columns}`, { args: ["--", "--citeproc"] });
  const page = await open(t, built);
  const [left, right] = await Promise.all(
    [0, 1].map((index) => page.locator(".column").nth(index).boundingBox()),
  );
  assert.ok(left.y === right.y && left.x + left.width <= right.x);
  const style = (selector, name) =>
    page.locator(selector).evaluate((element, name) => getComputedStyle(element)[name], name);
  assert.equal(await style(".task-list li", "listStyleType"), "none");
  assert.match(await style(".csl-entry", "textIndent"), /^-\d/);
});
