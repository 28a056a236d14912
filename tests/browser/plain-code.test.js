// A site generator's HTML becomes the same cells whether `castex zola render` or the browser makes them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build, castex, fences, folder, open, write } from "./harness.js";

const figure = (options, code) =>
  `<pre class="giac">#| fig-cap: A caption\n${options}${code}</pre>`;

/** HTML, the code of its cell or null, and its figure's number. */
const CASES = [
  ['<pre><code class="hljs language-giac">1</code></pre>', "1"],
  ['<pre class="language-XCAS">2</pre>', "2"],
  ['<pre data-lang="giac"><code>3;<br>4\n</code></pre>', "3;\n4"],
  ['<pre data-language="giac"><code>5</code></pre>', "5"],
  ['<pre class="sourceCode"><code class="giac">6</code></pre>', "6"],
  ['<div class="language-giac highlighter-rouge"><div><pre><code>7</code></pre></div></div>', "7"],
  ['<div class="highlight-giac"><pre><span class="linenos">1</span>8</pre></div>', "8"],
  ['<pre data-lang="giac"><code><table><tr><td>1</td><td>9</td></tr></table></code></pre>', "9"],
  ['<pre class="giacomo"><code class="language-python">10</code></pre>', null],
  ["<p><code>{giac} 11 </code></p>", "11"],
  ["<p><code>{Xcas}12</code></p>", "12"],
  ["<p><code>{giac}</code> <code>giac 13</code></p>", null],
  ["<pre><code>{giac} 14</code></pre>", null],
  [figure("", "15"), "15", "Figure 1:"],
  [figure("#| label: fig-hidden\n#| output: false\n", "16"), "16"],
  [figure("#| label: fig-last\n", "17"), "17", "Figure 2:"],
];

function site(head) {
  const sections = CASES.map(([html]) => `<section>${html}</section>`).join("\n");
  const page = `<!doctype html><html lang="en"><head><meta charset="utf-8">${head}</head>`;
  return `${page}<body>${sections}</body></html>`;
}

async function check(page) {
  const found = await page.$$eval("section", (sections) =>
    sections.map((section) => [
      JSON.parse(section.querySelector("[data-castex]")?.dataset.castex ?? "{}").cell?.code ?? null,
      section.querySelector(".castex-figure-number")?.textContent ?? null,
    ]),
  );
  assert.deepEqual(
    found,
    CASES.map(([, code, number = null]) => [code, number]),
  );
}

test("the build finds the cells, and numbers the figures", async (t) => {
  const into = folder();
  const path = write(`${into}/index.html`, site(""));
  castex(["zola", "render", into]);
  await check(await open(t, path, { asleep: true }));
});

test("the browser finds the same cells, and gives the same numbers", async (t) => {
  const into = folder();
  build(fences(["1"]), { into });
  const path = write(`${into}/index.html`, site('<script defer src="castex/castex.js"></script>'));
  const page = await open(t, path);
  await page.waitForSelector(".castex-cell");
  await check(page);
});

test("beside cells that castex built, the author's own HTML stays as it is", async (t) => {
  const page = await open(t, build(`${fences(["1"])}\n<pre class="giac">2</pre>\n`));
  assert.equal(await page.locator("pre.giac").count(), 1);
});
