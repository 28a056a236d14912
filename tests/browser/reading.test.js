// The main paths, in Chromium and in Firefox.

import assert from "node:assert/strict";
import { describe, test } from "node:test";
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
} from "./harness.js";

const ENDLESS = "while true do 0 od";
const lesson = build(
  `${fences([
    "#| include: false\nf(x):=x^2+1",
    "f(1)",
    "a:=2",
    "a^2",
    "s:=0:;\nfor k from 1 to 3 do s:=s+k od",
    "#| slider: w, 0, 5, 0.1, 1\nplot(sin(w*x))",
    "2*w",
  ])}\n# Section\n\nIt is \`{giac} w+1\`. [Back](#section)\n`,
);

function denyStorage(page) {
  return page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get });
  });
}

for (const browser of ["chromium", "firefox"]) {
  describe(browser, () => {
    for (const file of [true, false]) {
      test(`Stop keeps the definitions, ${file ? "from a file" : "over HTTP"}`, async (t) => {
        const page = await open(t, lesson, { browser, file });
        const first = cell(page, 0);
        assert.equal(await first.run("m:=8"), "8");
        await first.start(ENDLESS);
        assert.equal(await first.state(), "running");
        await first.stop();
        await idle(page);
        assert.match(await first.output.innerText(), /Stopped/);
        assert.equal(await first.text(), null);
        assert.equal(await first.run("m+1"), "9");
        assert.equal(await command(page, "m+a"), "10");
      });
    }

    test("the first action sees a hidden set-up cell, and keys do what they should", async (t) => {
      const page = await open(t, lesson, { browser });
      const [line, program] = [cell(page, 0), cell(page, 3)];
      await line.input.fill("f(2)");
      await line.input.press("Enter");
      await eventually(line.text, "5");
      await line.input.press("Shift+Enter");
      assert.equal(await line.input.inputValue(), "f(2)\n");
      await line.input.press("Tab");
      assert.equal(await page.locator(":focus").getAttribute("class"), "castex-run");

      await program.input.fill("  3:;");
      await program.input.press("Enter");
      await page.keyboard.type("4");
      assert.equal(await program.input.inputValue(), "  3:;\n  4");
      assert.equal(await program.text(), "6");
      await program.input.press("Control+Enter");
      await eventually(program.text, "4");
    });

    test("an edit outlives a link and a reload, and its dependents are updated", async (t) => {
      const page = await open(t, lesson, { browser });
      await cell(page, 1).run("a:=3");
      await page.getByRole("link", { name: "Back" }).click();
      await page.reload();
      assert.equal(await cell(page, 1).input.inputValue(), "a:=3");
      assert.deepEqual(await states(page), [
        "ready",
        "stale",
        "stale",
        "ready",
        "ready",
        "ready",
        "ready",
      ]);
      await page.getByRole("button", { name: "Update 2 results" }).click();
      await idle(page);
      assert.deepEqual(await results(page), ["2", "3", "9", "6", null, "2", "2"]);
      assert.deepEqual(new Set(await states(page)), new Set(["ready"]));
    });

    test("with storage denied, the page says so and works", async (t) => {
      const page = await open(t, lesson, { browser, before: denyStorage });
      assert.equal(await cell(page, 0).run("f(3)"), "10");
      assert.match(await page.getByRole("alert").innerText(), /not saved/);
    });

    test("a slider dragged fast never blanks its plot, and ends on the last value", async (t) => {
      const page = await open(t, lesson, { browser });
      const { root, output } = cell(page, 4);
      const before = await output.innerHTML();
      await output.evaluate((element) => {
        window.blanks = 0;
        const look = () => {
          if (!element.querySelector("svg path")) window.blanks++;
        };
        new MutationObserver(look).observe(element, { childList: true, subtree: true });
      });
      const range = root.locator("input[type=range]");
      await range.scrollIntoViewIfNeeded();
      const { x, y, width, height } = await range.boundingBox();
      await page.mouse.move(x + width / 5, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x, y + height / 2, { steps: 10 });
      await page.mouse.move(x + width + 5, y + height / 2, { steps: 40 });
      await page.mouse.up();
      await idle(page);
      assert.deepEqual((await results(page)).slice(-2), ["10", "6"]);
      assert.notEqual(await output.innerHTML(), before);
      assert.equal(await page.evaluate(() => window.blanks), 0);
    });
  });
}
