// The page for every reader: assistive technology, a phone, four languages, themes and paper.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  build,
  buildFile,
  cell,
  command,
  eventually,
  fences,
  open,
  PHONE,
  ROOT,
  tool,
  violations,
} from "./harness.js";

const EXAMPLES = join(ROOT, "examples");
const documents = readdirSync(EXAMPLES).filter(
  (name) => /\.(md|tex)$/.test(name) && name !== "README.md",
);
const overflow = (page) => page.evaluate(() => document.documentElement.scrollWidth - 360);

test("there are examples in both syntaxes", () => {
  assert.deepEqual(new Set(documents.map((name) => name.split(".").pop())), new Set(["md", "tex"]));
});

for (const name of documents) {
  test(`${name} passes axe in light and dark, and fits a phone`, async (t) => {
    const page = await open(t, buildFile(join(EXAMPLES, name)), PHONE);
    assert.equal(await overflow(page), 0);
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      await eventually(() => page.locator("html").getAttribute("data-castex-theme"), colorScheme);
      assert.deepEqual(await violations(page), []);
    }
  });
}

const lesson = build(
  `${fences(["a:=2", "expand((x+a)^40)", "ranm(40,30);200!", '1+*"s" // c', "#| slider: k, 0, 9, 1, 1\nk", "#| format: text\nseq(n,n,1,900)"])}
$$\\frac{${"x+".repeat(40)}1}{2}$$
It is \`{giac} expand((x+a)^12)\`. \\giacinputbigmath[style="width:600px;height:20px"]{x}
\\giaccmd[style="font-size:x-large"]{partialfractionsdecomposition}{1/(x^2-1)}`,
);

for (const colorScheme of ["light", "dark"]) {
  test(`a page at work passes axe and fits a phone, in ${colorScheme}`, async (t) => {
    const page = await open(t, lesson, { ...PHONE, colorScheme });
    await cell(page, 0).run("a:=3");
    await cell(page, 1).button("Help").click();
    await page.getByText("Examples:").waitFor();
    await cell(page, 0).input.fill("int");
    await page.getByRole("listbox").waitFor();
    assert.deepEqual([await violations(page), await overflow(page)], [[], 0]);
    await command(page, "print(1);ranm(2,30)");
    await tool(page, "Share link");
    await page.getByLabel("This link holds").waitFor();
    assert.deepEqual([await violations(page), await overflow(page)], [[], 0]);
  });
}

test("results and staleness are announced, and the focus is never dropped", async (t) => {
  const page = await open(t, lesson);
  const { input, root } = cell(page, 0);
  const voice = () => page.locator(".castex-dock [aria-live=polite]").textContent();
  await input.fill("a:=3");
  await input.press("Enter");
  await eventually(voice, "Result: 3 Update 2 results");
  await input.fill("while true do 0 od");
  await input.press("Enter");
  await root.locator(".castex-stop").press("Enter");
  await eventually(voice, /^Stopped/);
  assert.equal(await page.locator(":focus").innerText(), "Run");
});

for (const [tag, run, tools, help] of [
  ["fr-CA", "Exécuter", "Outils", /polynôme/],
  ["de", "Ausführen", "Werkzeuge", /Beispiele/],
  ["es", "Ejecutar", "Herramientas", /Factoriza/],
  ["nl", "Run", "Tools", /Examples/],
]) {
  test(`a page in ${tag} says ${run}`, async (t) => {
    const page = await open(t, build(fences(["factor(x)"], `lang: ${tag}`)), PHONE);
    await cell(page, 0).button(run).waitFor();
    await cell(page, 0).input.press("F1");
    await eventually(() => page.locator(".castex-cell .castex-help").innerText(), help);
    await page.getByRole("button", { name: tools }).click();
    assert.equal(await overflow(page), 0);
  });
}

test("cells follow the page's colours, not the reader's preference", async (t) => {
  const page = await open(t, lesson, { colorScheme: "dark" });
  const theme = () => page.locator("html").getAttribute("data-castex-theme");
  await page.addStyleTag({ content: ".paper body { color: #111; background: #fed }" });
  assert.equal(await theme(), "dark");
  await page.evaluate(() => document.documentElement.classList.add("paper"));
  await eventually(theme, "light");
  const background = await page
    .locator(".castex-toggle")
    .evaluate((it) => getComputedStyle(it).backgroundColor);
  assert.equal(background, "rgb(255, 238, 221)");
});

test("printing shows the reader's code and whole results, without controls", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 0).run("a:=111*111");
  await tool(page);
  const text = execFileSync("pdftotext", ["-", "-"], { input: await page.pdf(), encoding: "utf8" });
  for (const shown of ["a:=111*111", "12321", "Out of date", "900]", "partialfractions"])
    assert.ok(text.includes(shown), shown);
  assert.doesNotMatch(text, /Run|Update|Restart|TeX|step/);
});

for (const [reducedMotion, expected] of [
  ["reduce", 0],
  ["no-preference", 1],
]) {
  test(`with the motion preference ${reducedMotion}, a run plays ${expected} animations`, async (t) => {
    const before = (tab) =>
      tab.addInitScript("window.played = 0; Element.prototype.animate = () => played++");
    const page = await open(t, lesson, { reducedMotion, before });
    await cell(page, 0).run();
    assert.equal(await page.evaluate("played"), expected);
  });
}
