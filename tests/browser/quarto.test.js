// A website and slides that Quarto renders, in the browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { CASTEX, castex, cell, folder, open, write } from "./harness.js";

const QUARTO = join(dirname(CASTEX), "../tools/quarto/quarto");
const CELLS = "```{giac}\nk:=6\n```\n\n## Two\n\n```{giac}\nk*7\n```\n";

const site = folder();
const page = (metadata) => `---\ntitle: T\n${metadata}\n---\n\n## One\n\n${CELLS}`;
write(join(site, "_quarto.yml"), "project:\n  type: website\nhtml-math-method: mathml\n");
write(join(site, "part/index.qmd"), page(""));
write(join(site, "folded.qmd"), page("code-fold: true\nembed-resources: true"));
write(join(site, "slides.qmd"), page("format: revealjs"));
castex(["quarto", "init", site]);
const env = { ...process.env, CASTEX_BIN: CASTEX };
execFileSync(QUARTO, ["render"], { cwd: site, env, stdio: "pipe" });

test("a cell of a website is live, and its keys are not Quarto's", async (t) => {
  const page = await open(t, join(site, "_site/part/index.html"));
  const second = cell(page, "k*7");
  await second.input.fill("");
  await second.input.pressSequentially("floor(k/2)+sign(k)");
  assert.equal(await second.run(), "4");
});

test("folded code opens and runs, in a page that holds its own engine", async (t) => {
  const page = await open(t, join(site, "_site/folded.html"));
  const second = cell(page, 1);
  assert.deepEqual([await second.input.isVisible(), await second.text()], [false, "42"]);
  await page.locator(".castex-fold summary").nth(1).click();
  assert.equal(await second.run("k*8"), "48");
});

test("a cell on a slide is live, and typing in it turns no slide", async (t) => {
  const page = await open(t, join(site, "_site/slides.html"));
  await page.waitForFunction(() => window.Reveal?.isReady());
  await page.evaluate(() => window.Reveal.slide(2));
  const second = cell(page, 1);
  await second.input.fill("");
  await second.input.pressSequentially("floor(k / 2) + sign(k)");
  assert.equal(await second.run(), "4");
  assert.equal(await page.locator("section.present h2").innerText(), "Two");
});
