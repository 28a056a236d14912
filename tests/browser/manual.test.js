// The manual is a book that castex builds strictly, so every cell in it has run.

import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { castex, cell, eventually, folder, open, ROOT } from "./harness.js";
import { mdbook } from "./sites.js";

const copy = folder();
cpSync(join(ROOT, "docs"), join(copy, "docs"), { recursive: true });
mdbook("0.5", join(copy, "docs"));
const built = (name) => join(copy, "target/manual", name.replace(/\.md$/, ".html"));
const chapters = readdirSync(join(ROOT, "docs")).filter((name) => /^[a-z-]+\.md$/.test(name));

test("every page is in the book and in the README, and every link has a target", () => {
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  const links = (text) => [...text.matchAll(/\]\((?:docs\/)?([a-z-]*(?:\.md)?)(?:#([\w-]+))?\)/g)];
  for (const name of chapters) {
    assert.ok(existsSync(built(name)), `${name} is not in SUMMARY.md`);
    assert.ok(readme.includes(`(docs/${name})`), `${name} is not in the README`);
    const text = readFileSync(join(ROOT, "docs", name), "utf8");
    assert.doesNotMatch(text, /\]\(\.\.\//, `${name} links to a file that the book lacks`);
    for (const [link, page, anchor] of links(text)) {
      const html = readFileSync(built(page || name), "utf8");
      assert.ok(!anchor || html.includes(`id="${anchor}"`), `${link} in ${name}`);
    }
  }
});

test("its cells are live, and its exercises pass their checks", async (t) => {
  castex(["check", ...["README.md", "exercises.md"].map((name) => join(ROOT, "docs", name))]);
  const page = await open(t, built("index.html"));
  assert.equal(await cell(page, 0).run("factor(x^2-1)"), "(x-1)*(x+1)");
  await page.locator(".castex-exercise textarea").fill("sin x² + C");
  await page.keyboard.press("Enter");
  await eventually(() => page.locator(".castex-progress").textContent(), "1 of 1");
});

test("an answer to new numbers in a chapter also shows in the print page", async (t) => {
  const page = await open(t, built("exercises.md"));
  const task = page.locator(".castex-exercise:has(.castex-redraw:not([hidden]))");
  await task.getByRole("button", { name: "New numbers" }).click();
  const question = () => page.locator(".castex-frame").textContent();
  const [, a, b = 1] = /(\d)\D*2\D*(\d)?/.exec(await question());
  await eventually(() => task.getAttribute("data-state"), "ready");
  await task.locator("textarea").fill(`${2 * a}x-${b}`);
  await task.getByRole("button", { name: "Check" }).click();
  await eventually(() => task.getAttribute("data-correct"), "true");
  const asked = await question();

  await page.goto(new URL("print.html", page.url()).href);
  await eventually(() => task.getAttribute("data-correct"), "true");
  assert.equal(await question(), asked);
});
