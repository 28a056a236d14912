// A document as a site: one session and one saved work across its pages, the search, excerpts and the drawer.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  castex,
  cell,
  eventually,
  folder,
  idle,
  open,
  PHONE,
  tool,
  violations,
  wake,
  write,
} from "./harness.js";

const LONG_SUM = Array.from({ length: 30 }, (_, n) => `a_{${n}}`).join("+");
const BOOK = String.raw`\documentclass{book}\usepackage{amsmath}
\newtheorem{thm}{Theorem}[chapter]\title{Analysis}
\begin{document}\maketitle
\chapter{Functions}
\giacinput{f(x):=x^2+1}
\begin{thm}[Bézout]\label{bezout}Two curves meet in finitely many points.\end{thm}
\begin{equation}\label{sum}${LONG_SUM}=0\end{equation}
Find $f(1)$. \giacexercise{equivalent}{f(1)}
\chapter{Interlude}
${"Nothing is computed here.\n\n".repeat(40)}
\section{Œuvres}The dérivée of a <b>constant</b> vanishes.
\chapter{Values}
By \ref{bezout} and \eqref{sum}, and by \cite{book}:
\giacinput{f(3)}
\giacinput{nextprime(100)}
Find $f(2)$. \giacexercise{equivalent}{f(2)}
\chapter{Later}
\giacinput{f(x):=0}
\begin{thebibliography}{9}\bibitem{book} A first course.\end{thebibliography}
\end{document}`;

const site = folder();
castex(["build", write(join(folder(), "a.tex"), BOOK), "-o", site]);
const at = (name) => join(site, `${name}.html`);

async function go(page, title) {
  await page.locator("#castex-contents").getByRole("link", { name: title }).click();
  await page.locator("h1", { hasText: title }).waitFor();
  await page.waitForLoadState();
  await wake(page);
}

async function answer(page, text) {
  const input = page.locator(".castex-exercise textarea");
  await input.fill(text);
  await input.press("Enter");
  await page.locator(".castex-exercise[data-correct=true]").waitFor();
}

for (const options of [{ file: true }, { browser: "firefox" }]) {
  test(`a cell sees an earlier page's definition, and no later one: ${JSON.stringify(options)}`, async (t) => {
    const page = await open(t, at("values"), options);
    assert.equal(await cell(page, 0).text(), "10");
    assert.equal(await cell(page, 0).run("f(5)"), "26");
    await tool(page, "Run all");
    await idle(page);
    assert.equal(await cell(page, 0).text(), "26");
  });
}

test("a definition that the reader changed reaches a later page", async (t) => {
  const page = await open(t, at("functions"));
  await cell(page, 0).run("f(x):=x^3");
  await go(page, "Values");
  await eventually(() => cell(page, 0).state(), "stale");
  assert.equal(await cell(page, 1).state(), "ready");
  await page.locator(".castex-stale-count").click();
  await eventually(() => cell(page, 0).text(), "27");
  assert.equal(await page.locator(".castex-notice").count(), 0);
});

test("the count, Export, castex mark, Import and Start over cover the course", async (t) => {
  const page = await open(t, at("functions"));
  const count = () => page.locator(".castex-progress").textContent();
  await answer(page, "2");
  await eventually(count, "1 of 2");
  await page.locator(".castex-progress").click();
  await page.waitForURL(/values\.html/);
  await eventually(count, "1 of 2");
  await answer(page, "5");
  await cell(page, 1).run("nextprime(7)");
  await eventually(count, "2 of 2");

  const [download] = await Promise.all([page.waitForEvent("download"), tool(page, "Export")]);
  const file = write(join(folder(), "work.castex.json"), readFileSync(await download.path()));
  const { answers, cells } = JSON.parse(readFileSync(file, "utf8"));
  assert.deepEqual([answers.map((each) => each.answer), cells.length], [["2", "5"], 1]);
  for (const built of [site, at("values")])
    assert.equal(castex(["mark", built, file]).match(/,right,/g).length, 2);

  await tool(page, "Start over");
  await page.getByRole("button", { name: "Erase" }).click();
  await eventually(count, "0 of 2");
  await page.locator("input[type=file]").setInputFiles(file);
  await eventually(count, "1 of 2");
  await go(page, "Functions");
  await eventually(count, "2 of 2");
});

test("the search works from a disk, loads at first use, and leads to the passage", async (t) => {
  const asked = [];
  const before = (tab) => tab.on("request", (request) => asked.push(request.url()));
  const page = await open(t, at("index"), { file: true, before });
  assert.ok(!asked.some((url) => url.includes("search.js")));
  const input = page.locator("input[type=search]");
  const hits = () => page.locator(".site-hits a").allInnerTexts();
  const finds = async (query, expected) => {
    await input.fill(query);
    await eventually(async () => (await hits()).join("|"), expected);
  };
  await finds("BEZOUT", /^1 Functions\s+Theorem 1\.1 \(Bézout\) Two curves[^|]*$/);
  await finds("nextprime", /^3 Values\s+.*nextprime\(100\)[^|]*$/);
  await finds("unheard of", /^$/);
  assert.equal(await page.locator(".site-hits [role=status]").innerText(), "Nothing found.");
  await finds("oeuvres derivee", /^2 Interlude › 2\.1 Œuvres\s+The dérivée of a .b.constant/);
  assert.deepEqual(await violations(page), []);
  await input.press("ArrowDown");
  await page.keyboard.press("Enter");
  const mark = page.locator("main mark", { hasText: "dérivée" });
  const isInView = (element) => element.getBoundingClientRect().bottom < innerHeight;
  await eventually(() => mark.evaluate(isInView), true);
});

test("pointing at a reference or giving it the focus shows what it cites", async (t) => {
  const page = await open(t, at("values"), { file: true });
  const [box, links] = [page.locator(".site-excerpt"), page.locator("main a[data-excerpt]")];
  await links.nth(0).hover();
  await eventually(() => box.innerText(), /^Theorem 1\.1 \(Bézout\) Two curves/);
  // While it is open it covers other controls, as any such box does.
  assert.deepEqual(await violations(page, ".site-excerpt"), []);
  await page.keyboard.press("Escape");
  assert.equal(await box.count(), 0);
  await links.nth(0).focus();
  await page.keyboard.press("Tab");
  await eventually(() => box.locator("math").textContent(), /a29=0\(1\.1\)$/);
  await page.keyboard.press("Tab");
  await eventually(() => box.innerText(), /A first course/);
  await page.keyboard.press("Enter");
  await page.waitForURL(/bibliography\.html#ref-book/);
});

test("on a phone: a first tap shows an excerpt, the contents are a drawer, and nothing overflows", async (t) => {
  const page = await open(t, at("values"), PHONE);
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await page.locator("main a[data-excerpt]").nth(1).tap();
  await page.locator(".site-excerpt math").waitFor();
  assert.equal(await width(), PHONE.viewport.width);
  await page.getByRole("link", { name: "Go there" }).tap();
  await page.waitForURL(/functions\.html#sum/);
  assert.equal(await width(), PHONE.viewport.width);

  const contents = page.locator("#castex-contents");
  assert.equal(await contents.isVisible(), false);
  await page.getByRole("button", { name: "Contents" }).tap();
  assert.deepEqual(await violations(page), []);
  await contents.getByRole("link", { name: "Interlude" }).tap();
  await page.waitForURL(/interlude\.html/);
  assert.equal(await contents.isVisible(), false);
});

test("a link lands on its heading far down a page, and all of the page gets laid out", async (t) => {
  const page = await open(t, at("index"), { file: true });
  await page.goto(`${page.url().replace("index", "interlude")}#œuvres`);
  const skipped = (main) =>
    [...main.children].filter((block) => getComputedStyle(block).contentVisibility === "auto")
      .length;
  await eventually(() => page.locator("main").evaluate(skipped), 0);
  const { y } = await page.locator("h2").boundingBox();
  assert.ok(y > 50 && y < page.viewportSize().height, `${y}`);
});

test("without scripts the drawer still opens", async (t) => {
  const page = await open(t, at("values"), { ...PHONE, javaScriptEnabled: false });
  await page.locator(".site-menu").tap();
  assert.ok(await page.locator("#castex-contents").isVisible());
});

test("axe-core finds nothing, in light and dark", async (t) => {
  for (const colorScheme of ["light", "dark"]) {
    for (const name of ["index", "functions", "bibliography"])
      assert.deepEqual(await violations(await open(t, at(name), { colorScheme })), []);
  }
});
