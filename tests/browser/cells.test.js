// Cells, their options and their sliders.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  build,
  cell,
  eventually,
  fences,
  folder,
  idle,
  open,
  results,
  states,
  write,
} from "./harness.js";

const options = build(
  fences([
    "#| command: factor\nx^4-1",
    "#| reveal: Solution\n6*7",
    "#| edit: false\n1+1",
    "#| eval: false\nu:=5",
    "#| output: false\nv:=u+1",
    "#| echo: false\n#| format: text\nv",
    "#| session: other\nv",
    "#| syntax: python\ndef g(n):\n  return n//2\ng(7)",
  ]),
);

test("each option holds for the reader too", async (t) => {
  const page = await open(t, options);
  const [named, hidden, locked, unrun, silent, , other, python] = [...Array(8).keys()].map((n) =>
    cell(page, n),
  );
  assert.equal(await named.button("factor").count(), 1);
  assert.equal(await named.run("x^2-1"), "(x-1)*(x+1)");

  assert.deepEqual(
    [await hidden.input.isVisible(), await hidden.output.isVisible()],
    [false, false],
  );
  await hidden.button("Solution").click();
  assert.deepEqual([await hidden.input.isVisible(), await hidden.output.innerText()], [true, "42"]);

  assert.equal(await locked.input.isEditable(), false);
  assert.equal(await locked.run(), "2");
  assert.equal(await unrun.text(), null);
  assert.equal(await unrun.run(), "5");
  assert.equal(await silent.run(), null);
  assert.match(await silent.root.innerText(), /Done/);
  await cell(page, 5).button("Update").click();
  await eventually(cell(page, 5).text, "6");
  assert.equal(await other.run(), "v");
  assert.equal(await python.run("def g(n):\n  return n//2\ng(9)"), "4");
});

test("without scripts, results show, a hidden cell opens, and no control pretends", async (t) => {
  const page = await open(t, options, { javaScriptEnabled: false });
  assert.equal(await cell(page, 0).output.locator("math").isVisible(), true);
  assert.equal(await page.locator("button:visible:enabled").count(), 0);
  assert.equal(await cell(page, 0).input.isEditable(), false);
  assert.equal(await cell(page, 1).output.isVisible(), false);
  await page.getByLabel("Solution").check();
  assert.equal(await cell(page, 1).output.isVisible(), true);
});

test("what the reader types and what Giac answers stay text", async (t) => {
  const page = await open(t, options);
  const python = cell(page, 7);
  assert.equal(await python.run('print("<b>p");"</textarea><b>x"'), '0,"</textarea><b>x"');
  await python.run('error("<b>e")');
  assert.match(await python.output.innerText(), /<b>e/);
  assert.equal(await page.locator("b").count(), 0);
});

const sliders = build(
  `${fences([
    "#| slider: a, -1, 3, 0.1, 0.2\n#| slider: n, 1, 4, 1, 1\n[a,n/3]",
    "b:=2*a",
    "b+1",
    "if n>3 then while true do 0 od fi:; n",
    "7",
  ])}\nHere \`{giac} a+b\`, and $y=\\giac{n^2}$ but $z_1=\\giac{n}$.`,
);

test("every slider control sets the value, exactly", async (t) => {
  const page = await open(t, sliders);
  const { root, button, text, input, slide } = cell(page, 0);
  const enter = async (label, value) => {
    await root.getByLabel(label).fill(value);
    await page.keyboard.press("Enter");
  };
  await button("Increase a").click();
  await eventually(text, "[0.3,1/3]");
  await enter("Step of a", "0.7");
  await button("Increase a").click();
  await eventually(text, "[1,1/3]");
  await button("Decrease a").click();
  await eventually(text, "[0.3,1/3]");
  await enter("Value of a", "99");
  await eventually(text, "[3,1/3]");
  await input.fill("a*n");
  assert.equal(await slide(2, 1), "6");
  await button("Reset this cell").click();
  assert.deepEqual(
    [await text(), await root.getByLabel("Step of a").inputValue()],
    ["[0.2,1/3]", "0.1"],
  );
});

test("cheap dependents follow a slider, and a costly one goes stale", async (t) => {
  const page = await open(t, sliders);
  await cell(page, 0).slide(2);
  assert.deepEqual(await results(page), ["[2,1/3]", "4", "5", "1", "7", "6"]);
  await cell(page, 0).slide(4, 1);
  assert.equal((await states(page)).join(" "), "ready ready ready stale ready ready ready");
  assert.match(await page.locator("math", { hasText: "y=" }).textContent(), /^y=16/);
  assert.equal(
    (await results(page)).pop(),
    "4",
    "where its place is unclear, a value stands beside the formula",
  );
  assert.equal(await cell(page, 2).run(), "5");
});

test("play runs to the end of the range, and pause stops it", async (t) => {
  const page = await open(
    t,
    build(fences(["#| slider: n, 1, 3, 1, 1\n#| slider: k, 0, 1e6, 1, 0\n[n,k]"])),
  );
  const { button, text, root } = cell(page, 0);
  await button("Play n").click();
  await eventually(text, "[3,0]");
  await button("Play n").waitFor();
  await button("Play k").click();
  await eventually(text, /,\d\d\]/);
  await button("Pause k").click();
  await idle(page);
  assert.equal(await text(), `[3,${await root.getByLabel("Value of k").inputValue()}]`);
});

test("a generator's plain code blocks become cells", async (t) => {
  const site = folder();
  build(fences(["1"]), { into: site });
  const page = await open(
    t,
    write(
      `${site}/plain.html`,
      `<!doctype html><html lang="de"><meta charset="utf-8"><link rel="stylesheet" href="castex/castex.css">
      <script defer src="castex/castex.js"></script><script defer src="castex/castex.js"></script>
      <pre><code class="language-giac">#| include: false\nc:=3\n</code></pre>
      <pre class="giallo"><code data-lang="giac" data-format="text"><span class="giallo-l"><span class="giallo-ln">1</span><span>d:=c&lt;4:;</span></span>
<span class="giallo-l"><span class="giallo-ln">2</span>c^2</span></code></pre>
      <pre data-lang="giac"><code><table><tr><td>1</td><td>#| ehco: false\n</td></tr><tr><td>2</td><td>%{1,2%} union %{c%}\n</td></tr></table></code></pre>
      <pre><code class="language-python">c</code></pre><p><code>{giac} c+1</code></p>`,
    ),
  );
  assert.equal(await cell(page, 0).input.inputValue(), "d:=c<4:;\nc^2");
  assert.equal(await cell(page, 0).button("Ausführen").count(), 1);
  assert.match(await cell(page, 1).root.innerText(), /did you mean `echo`/);
  await cell(page, 1).run();
  await eventually(() => results(page), ["9", "set[1,2,3]", "4"]);
  assert.deepEqual(
    [await page.locator("pre").count(), await page.locator(".castex-dock").count()],
    [1, 1],
  );
});

test("hidden code with no result leaves no empty frame", async (t) => {
  const page = await open(t, build(fences(["#| echo: false\na:=1:;", "#| echo: false\na+1"])));
  assert.ok(await cell(page, 1).root.isVisible());
  assert.ok(await cell(page, 0).root.isHidden());
});
