// Firefox with MathML switched off is a real browser that does not lay it out.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build, cell, eventually, fences, folder, open, ROOT } from "./harness.js";

const browser = "firefox without MathML";
const MATHJAX = join(ROOT, "node_modules/mathjax/es5/mml-svg.js");
const lesson = (metadata) => `${fences(["1/2+x"], metadata)}\nIn prose, $\\sqrt{y}$.`;
const drawn = (page, kind) => page.locator(`mjx-container svg [data-mml-node=${kind}]`).count();

const into = folder();
copyFileSync(MATHJAX, join(into, "mathjax.js"));
const local = build(lesson("castex:\n  mathjax-url: mathjax.js"), { into });
const usual = build(lesson(""));

test("a local MathJax typesets the prose and each new result", async (t) => {
  const page = await open(t, local, { browser });
  await eventually(async () => [await drawn(page, "mfrac"), await drawn(page, "msqrt")], [1, 1]);
  await cell(page, 0).run("[[1,2],[3,4]]");
  await eventually(async () => [await drawn(page, "mfrac"), await drawn(page, "mtable")], [0, 1]);
  await cell(page, 0).button("Reset").click();
  await eventually(() => drawn(page, "mfrac"), 1);
});

test("the public copy is pinned, and without it results show as text", async (t) => {
  const outside = [];
  const page = await open(t, usual, { browser, outside });
  await eventually(() => cell(page, 0).output.innerText(), "1/2+x");
  assert.deepEqual(outside, ["https://cdn.jsdelivr.net/npm/mathjax@3.2.2/es5/mml-svg.js"]);
  const hash = createHash("sha384").update(readFileSync(MATHJAX)).digest("base64");
  assert.ok(readFileSync(join(ROOT, "assets/dist/castex.js"), "utf8").includes(`sha384-${hash}`));
});

for (const modern of ["chromium", "firefox"]) {
  test(`${modern} loads no MathJax`, async (t) => {
    const page = await open(t, local, { browser: modern });
    await cell(page, 0).run("x/3");
    assert.equal(await page.evaluate(() => typeof MathJax), "undefined");
  });
}
