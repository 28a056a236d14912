// What site generators do to pages: lists of articles, numbered figures, and swaps without a load.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { castex, cell, eventually, folder, open, write } from "./harness.js";

const block = (code) => `<pre><code class="language-giac">${code}</code></pre>`;
const html = (body, head = "") =>
  `<!doctype html><html lang="en"><head><title>T</title>${head}</head><body>${body}</body></html>`;

/** A site with castex's files, which pages that were not rendered can load. */
function site() {
  const root = folder();
  write(join(root, "seed.html"), html(block("1")));
  castex(["zola", "render", root]);
  return root;
}

const LOADER =
  '<link rel="stylesheet" href="castex/castex.css"><script defer src="castex/castex.js"></script>';

test("a list's articles have their own sessions and figures, built or not", async (t) => {
  const root = site();
  const figure = (caption) => `<figure><figcaption>${caption}</figcaption></figure>`;
  const first = figure("Fig. 1. By hand") + block("#| fig-cap: One\nx:=3");
  const counted = figure('<span class="castex-figure-number"></span> Counted');
  const second = counted + block("#| fig-cap: Two\nx^2");
  const list = `<article><h2>A</h2>${first}</article><article><h2>B</h2>${second}</article>`;
  const path = write(join(root, "list.html"), html(list, LOADER));
  const check = async () => {
    const page = await open(t, path);
    assert.equal(await cell(page, 0).run("x:=4"), "4");
    assert.equal(await cell(page, 1).run(), "x^2");
    const numbers = await page.locator(".castex-figure-number").allTextContents();
    assert.deepEqual(numbers, ["Figure 2:", "Figure 1:", "Figure 2:"]);
    await page.reload();
    await eventually(() => cell(page, 0).input.inputValue(), "x:=4");
  };
  await check();
  castex(["zola", "render", root]);
  await check();
});

const SWAPPER = `<script>/* navigation.instant */
async function go(address) {
  history.pushState(null, "", address);
  const next = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  document.querySelector("main").replaceWith(next.querySelector("main"));
}</script>`;

for (const isBuilt of [true, false]) {
  test(`${isBuilt ? "built" : "plain"} cells are live after each swap, with their own work`, async (t) => {
    const root = site();
    const pages = { home: "<p>No cells</p>", a: block("k:=1"), b: block("k+1") };
    for (const [name, body] of Object.entries(pages))
      write(
        join(root, `${name}.html`),
        html(`<main>${body}</main>${SWAPPER}`, isBuilt ? "" : LOADER),
      );
    if (isBuilt) castex(["zola", "render", root]);
    const page = await open(t, join(root, "home.html"), { asleep: true });
    const go = (name) => page.evaluate((address) => self.go(address), `${name}.html`);

    await go("a");
    assert.equal(await cell(page, 0).run("k:=5"), "5");
    await go("b");
    assert.equal(await cell(page, 0).run("k+2"), "k+2");
    assert.equal(await page.locator(".castex-dock").count(), 1);
    await go("home");
    assert.equal(await page.locator(".castex-dock").count(), 0);
    await go("a");
    await eventually(() => cell(page, 0).input.inputValue(), "k:=5");
  });
}
