import assert from "node:assert/strict";
import { test } from "node:test";
import { build, cell, eventually, fences, open } from "./harness.js";

const lesson = build(fences(["speed:=3", "factor(x^4-1)/2"]));

test("it grows, colours its code and matches brackets", async (t) => {
  const page = await open(t, lesson);
  const { input, root } = cell(page, 1);
  const height = async () => (await input.boundingBox()).height;
  const oneLine = await height();
  await input.fill(`if f("a)") then 2 fi // (\n\n${"1+".repeat(200)}`);
  assert.ok((await height()) > 3 * oneLine);
  assert.equal(await input.evaluate((area) => area.scrollHeight - area.clientHeight), 0);
  const marked = (kind) => root.locator(`.castex-${kind}`).allTextContents();
  assert.deepEqual(await marked("token-keyword"), ["if", "then", "fi"]);
  assert.deepEqual(await marked("token-string"), ['"a)"']);
  assert.deepEqual(await marked("token-comment"), ["// ("]);

  await input.fill("g([1],2)");
  assert.deepEqual(await marked("matched"), ["(", ")"]);
  await page.keyboard.type("]");
  assert.deepEqual(await marked("unmatched"), ["]"]);
});

test("it completes commands and variables, with a table fetched on demand", async (t) => {
  const fetched = [];
  const page = await open(t, lesson, {
    before: (tab) => tab.on("request", (request) => fetched.push(request.url())),
  });
  const { input, text, run } = cell(page, 1);
  await run("spin:=2");
  assert.deepEqual(
    fetched.filter((url) => url.includes("help")),
    [],
  );
  await input.fill("");
  await page.keyboard.type("ifact");
  await page.getByRole("option", { name: /^ifactor / }).click();
  await page.keyboard.type("(sp");
  const names = () => page.locator(".castex-option-name").allTextContents();
  await eventually(async () => (await names()).slice(0, 2), ["spin", "speed"]);
  for (const key of ["ArrowDown", "ArrowDown", "Enter", "*", "4", ")", "Enter"])
    await page.keyboard.press(key);
  assert.equal(await input.inputValue(), "ifactor(speed*4)");
  await eventually(text, "2^2*3");

  await input.fill("");
  await page.keyboard.type("spi");
  await page.getByRole("listbox").waitFor();
  await page.keyboard.press("Enter");
  await eventually(text, "spi");
});

test("help is about the command at the caret, with examples", async (t) => {
  const page = await open(t, lesson, { file: true });
  const { input, root, button } = cell(page, 1);
  const help = () => root.locator(".castex-help").innerText();
  await button("Help").click();
  await eventually(help, /^factor\(.*polynomial.*Examples:\s+factor\(/is);
  await input.fill("1+gcd(4,");
  await input.press("F1");
  await eventually(help, /^gcd\(/);
  await input.fill("?integrat");
  await input.press("Enter");
  await eventually(help, /no command named integrat.*integrate/s);
  await input.press("Escape");
  assert.equal(await root.locator(".castex-help").isVisible(), false);
});

test("an error shows its place", async (t) => {
  const page = await open(t, lesson);
  const { run, root, output, state, input } = cell(page, 1);
  await run("1+\n22+*3");
  assert.equal(await state(), "error");
  assert.match(await output.innerText(), /line 2, column 4/);
  assert.equal(await root.locator(".castex-error-place").textContent(), "*");
  await input.fill("1");
  assert.deepEqual(
    [await state(), await root.locator(".castex-error-place").count()],
    ["stale", 0],
  );
});

test("a phone's keyboard leaves the code alone", async (t) => {
  const page = await open(t, lesson);
  const { input } = cell(page, 1);
  for (const name of ["autocapitalize", "autocorrect"])
    assert.equal(await input.getAttribute(name), "off");
  assert.equal(await input.getAttribute("spellcheck"), "false");
  await input.fill("");
  for (const character of "“a”’") await page.keyboard.insertText(character);
  assert.equal(await input.inputValue(), `"a"'`);
});

test("a result is copied as text or LaTeX, and a reset can be undone", async (t) => {
  const page = await open(t, lesson, { permissions: ["clipboard-read", "clipboard-write"] });
  const { button, run, input, text, state } = cell(page, 1);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  const built = await text();
  await button("as text").click();
  await eventually(clipboard, built);
  await run("1/3+x");
  await button("as LaTeX").click();
  await eventually(clipboard, "\\frac{1}{3}+x");
  await button("Reset").click();
  assert.deepEqual(
    [await input.inputValue(), await text(), await state()],
    ["factor(x^4-1)/2", built, "ready"],
  );
  await button("Undo").click();
  assert.deepEqual([await input.inputValue(), await state()], ["1/3+x", "stale"]);
});

test("keys in a cell do not reach the page's own handlers", async (t) => {
  const page = await open(t, lesson);
  await page.evaluate(() => {
    window.heard = [];
    document.addEventListener("keydown", ({ key }) => window.heard.push(key));
  });
  await page.keyboard.press("a");
  for (const key of ["s", "?", "ArrowLeft", "Tab", "ArrowRight"])
    await cell(page, 1).input.press(key);
  assert.deepEqual(await page.evaluate(() => window.heard), ["a"]);
});
