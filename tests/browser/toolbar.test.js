import assert from "node:assert/strict";
import { test } from "node:test";
import {
  build,
  cell,
  command,
  eventually,
  fences,
  idle,
  open,
  results,
  states,
  tool,
} from "./harness.js";

const cells = ["a:=2", 'print("a is "+a):;a^2', "#| eval: false\na+1"];
const lesson = build(`${fences(cells)}\n# Part\n\n[Words]{#castex-index}`, {
  args: ["--", "--toc"],
});

test("it is closed until wanted, links to contents and index, and can be left out", async (t) => {
  const page = await open(t, lesson);
  assert.equal(await page.locator(".castex-toolbar").isVisible(), false);
  await tool(page);
  for (const name of ["Contents", "Index"]) {
    await page.locator(".castex-toolbar").getByRole("link", { name }).click();
    assert.equal(await page.locator(":target").count(), 1);
  }
  await page.locator(".castex-command").press("Escape");
  assert.equal(await page.locator(":focus").innerText(), "Tools");

  const bare = await open(t, build(fences(cells, "castex:\n  toolbar: false")));
  assert.equal(await cell(bare, 0).run("a:=3"), "3");
  assert.equal(await bare.locator(".castex-toggle, .castex-toolbar").count(), 0);
});

test("the command line shares the session, and its history outlives a reload", async (t) => {
  const page = await open(t, lesson);
  assert.equal(await command(page, "a+1"), "3");
  assert.equal(await command(page, "a:=5"), "5");
  assert.deepEqual(await states(page), ["ready", "stale", "ready"]);
  await page.reload();
  await tool(page);
  const line = page.locator(".castex-command");
  await line.fill("7*");
  for (const [key, shown] of [
    ["Up", "a:=5"],
    ["Up", "a+1"],
    ["Up", "a+1"],
    ["Down", "a:=5"],
    ["Down", "7*"],
  ]) {
    await line.press(`Arrow${key}`);
    assert.equal(await line.inputValue(), shown);
  }
});

test("the console shows what cells print, resizes and clears", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 1).run();
  await tool(page);
  const log = page.getByRole("log");
  assert.equal(await log.innerText(), "a is 2");
  const height = async () => (await log.boundingBox()).height;
  const first = await height();
  await tool(page, "Larger console");
  await page.getByRole("separator", { name: "console" }).press("ArrowUp");
  assert.equal(await height(), first + 96);
  await page.getByRole("separator", { name: "console" }).hover();
  await page.mouse.down();
  await page.mouse.move(900, 719);
  await page.mouse.up();
  assert.ok((await height()) < first);
  await tool(page, "Clear");
  assert.equal(await log.innerText(), "");
});

test("Run all runs the cells as they stand, and Restart forgets the runs but not the edits", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 0).input.fill("a:=7");
  await tool(page, "Run all");
  await idle(page);
  assert.deepEqual(await results(page), ["7", "49", "8"]);
  await command(page, "z:=1");
  await tool(page, "Restart");
  assert.equal(await command(page, "a+z"), "2+z");
  assert.equal(await cell(page, 0).input.inputValue(), "a:=7");
  assert.deepEqual(
    [await states(page), await results(page)],
    [
      ["stale", "ready", "ready"],
      ["2", "4", null],
    ],
  );
});

test("Clone opens Xcas online with the variables and the last command", async (t) => {
  const before = (tab) =>
    tab.addInitScript(() => {
      window.open = (url) => {
        window.opened = url;
        return null;
      };
    });
  const page = await open(t, lesson, { before });
  await cell(page, 2).run('a+size("&#")');
  await tool(page, "Clone");
  const expected = "/~parisse/xcasen.html#+a%3A%3D2%3A%3B&+a%2Bsize(%22%26%23%22)&";
  await eventually(
    () => page.evaluate(() => window.opened?.replace(/^https:..[^/]+/, "")),
    expected,
  );
  const link = page.getByRole("link", { name: "Xcas online" });
  assert.ok((await link.getAttribute("href")).endsWith(expected), "a blocked tab leaves a link");
});
