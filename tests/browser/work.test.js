// Saved work: storage, the author's changes, files and links.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { build, cell, eventually, fences, folder, open, tool, urlOf, write } from "./harness.js";

const lesson = build(fences(["a:=2", "a^2", "#| slider: k, 0, 9, 1, 1\nk"]));
const codes = (page) => page.$$eval(".castex-input", (all) => all.map(({ value }) => value));
const answer = (page, name) => page.getByRole("alertdialog").getByRole("button", { name }).click();

test("two tabs keep each other's edits and slider values", async (t) => {
  const one = await open(t, lesson);
  const two = await one.context().newPage();
  await two.goto(one.url());
  await cell(one, 0).run("a:=5");
  await cell(two, 1).input.fill("a^3");
  await cell(two, 2).slide(4);
  await eventually(() => codes(one), ["a:=5", "a^3", "k"]);
  await two.reload();
  assert.deepEqual(await codes(two), ["a:=5", "a^3", "k"]);
  assert.equal(await two.getByLabel("Value of k").inputValue(), "4");
  assert.equal(await cell(two, 1).run(), "125");

  await two.goto(await urlOf(build(fences(["a:=2"]))));
  assert.deepEqual(await codes(two), ["a:=2"], "another page of the site has its own work");
});

test("code that never finished is restored, but not replayed", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 0).start("while true do 0 od");
  await page.reload();
  assert.equal(await cell(page, 1).run(), "4");
  assert.deepEqual(
    [(await codes(page))[0], await cell(page, 0).state()],
    ["while true do 0 od", "stale"],
  );
});

test("after the author's changes, work finds its cell or is offered", async (t) => {
  const into = folder();
  const task = (prose, body) => `${prose}\n\n\`\`\`giac\n${body}\n\`\`\`\n\n`;
  const [first, second, third] = ["First", "Second", "Third"].map((name) =>
    task(`${name} task.`, "// answer"),
  );
  const labelled = (code) => task("Text.", `#| label: sum\n${code}`);
  const page = await open(
    t,
    build(first + second + third + labelled("1+1") + task("", "gone") + task("", "kept"), { into }),
  );
  for (const index of [0, 1, 3, 4, 5]) await cell(page, index).input.fill(`mine${index}`);

  build(task("New.", "kept ") + third + second + labelled("1+2") + task("", "other"), { into });
  await page.reload();
  assert.deepEqual(await codes(page), ["mine5", "// answer", "mine1", "mine3", "other"]);
  const offered = () => page.locator(".castex-orphan .castex-example").allTextContents();
  assert.deepEqual(await offered(), ["mine0", "mine4"]);
  await cell(page, 1).input.fill("more");
  await page.getByRole("button", { name: "Discard" }).first().click();
  await page.reload();
  assert.deepEqual(await offered(), ["mine4"]);
});

test("export, start over, import", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 0).run('a:=size("é<")');
  const [download] = await Promise.all([page.waitForEvent("download"), tool(page, "Export")]);
  const file = await download.path();
  const { format, version, cells } = JSON.parse(readFileSync(file, "utf8"));
  assert.deepEqual(
    [format, version, cells.map(({ code }) => code)],
    ["castex-work", 1, ['a:=size("é<")']],
  );

  await tool(page, "Start over");
  await answer(page, "Erase");
  await page.reload();
  assert.deepEqual(await codes(page), ["a:=2", "a^2", "k"]);

  const pick = (path) => page.locator("input[type=file]").setInputFiles(path);
  await cell(page, 0).input.fill("newer");
  await pick(file);
  assert.match(await page.getByRole("alertdialog").innerText(), /replaces yours in 1 cell/);
  await answer(page, "replace");
  assert.equal((await codes(page))[0], 'a:=size("é<")');

  for (const [text, message] of [
    ["[1,", /does not hold work/],
    ['{"format":"castex-work","version":1,"cells":[{"code":3}]}', /does not hold work/],
    ['{"format":"castex-work","version":2}', /newer version/],
  ]) {
    await pick(write(`${folder()}/work.json`, text));
    await eventually(() => page.getByRole("alert").innerText(), message);
    await page.getByRole("button", { name: "Dismiss" }).click();
  }
  assert.equal((await codes(page))[0], 'a:=size("é<")');
});

test("a shared link asks before it replaces anything", async (t) => {
  const sender = await open(t, lesson);
  await cell(sender, 0).run("a:=9");
  await tool(sender, "Share link");
  const link = await sender.getByLabel("This link holds").inputValue();

  const page = await open(t, lesson);
  await cell(page, 0).input.fill("a:=1");
  await page.goto(link);
  await answer(page, "Cancel");
  assert.deepEqual([(await codes(page))[0], new URL(page.url()).hash], ["a:=1", ""]);
  await page.goto(link);
  await page.reload();
  await answer(page, "replace");
  assert.equal(await cell(page, 1).run(), "81");
  await page.goto(link.slice(0, -20));
  await eventually(() => page.getByRole("alert").innerText(), /damaged/);
});

test("full storage gives a notice, and the work can still be shared", async (t) => {
  const page = await open(t, lesson);
  await page.evaluate(() => {
    for (let size = 2 ** 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  assert.equal(await cell(page, 0).run("a:=4"), "4");
  assert.match(await page.getByRole("alert").innerText(), /storage is full/);
  const [download] = await Promise.all([page.waitForEvent("download"), tool(page, "Export")]);
  assert.match(readFileSync(await download.path(), "utf8"), /a:=4/);
});
