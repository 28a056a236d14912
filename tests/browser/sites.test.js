// Course sites in the browser: books from real mdBook, and sites from Zola's template engines.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  castex,
  cell,
  eventually,
  folder,
  open,
  PHONE,
  results,
  urlOf,
  violations,
  write,
} from "./harness.js";
import { copyOf, mdbook, PROGRAMS, zola } from "./sites.js";

/** Opens a page, and collects the addresses that were not found. */
async function openWhole(t, path, options) {
  const missing = [];
  const before = (page) =>
    page.on("response", (answer) => answer.ok() || missing.push(answer.url()));
  const page = await open(t, path, { ...options, before });
  t.after(() => assert.deepEqual(missing, []));
  return page;
}

const brightness = (colour) =>
  colour
    .match(/[\d.]+/g)
    .slice(0, 3)
    .reduce((sum, part) => sum + part * (colour.startsWith("color") ? 255 : 1), 0) / 3;

for (const version of ["0.4", "0.5"]) {
  const example = mdbook(version, copyOf("book"));

  test(`mdBook ${version}: cells run in a nested chapter and in index.html`, async (t) => {
    const chapter = await openWhole(t, example("calculus/derivatives.html"));
    await cell(chapter, 0).run("f(x):=x^2");
    assert.equal(await cell(chapter, "limit").run(), "2*x");
    const index = await open(t, example("index.html"), { file: true });
    assert.equal(await cell(index, 0).run("6*7"), "42");
  });

  test(`mdBook ${version}: print.html has whole plots and a session for each chapter`, async (t) => {
    const page = await openWhole(t, example("print.html"));
    assert.equal(await cell(page, "x^3-3*x").run("secret:=7"), "7");
    assert.equal(await cell(page, "limit").run("secret"), "7");
    assert.equal(await cell(page, "factor(det").run("secret,A"), "secret,[[2,1],[1,2]]");
    const plots = await page.locator(".castex-output svg[role=img]").all();
    assert.equal(plots.length, 3);
    for (const plot of plots) assert.ok((await plot.boundingBox()).height > 100);
    const ids = await page.$$eval("svg [id]", (all) => all.map((one) => one.id));
    assert.equal(new Set(ids).size, ids.length);
  });

  test(`mdBook ${version}: a deep first chapter finds its assets from every page`, async (t) => {
    const root = folder();
    write(join(root, "book.toml"), "[preprocessor.castex]\n");
    write(join(root, "src/SUMMARY.md"), "- [Deep](a/b/c/deep.md)\n");
    write(join(root, "src/a/b/c/deep.md"), "# Deep\n\n```giac\n1/2\n```\n\n$x^2$\n");
    const book = mdbook(version, root);
    for (const name of ["a/b/c/deep.html", "index.html", "print.html"]) {
      assert.equal(await cell(await openWhole(t, book(name)), 0).run("2+3"), "5");
    }
    const still = await open(t, book("a/b/c/deep.html"), { javaScriptEnabled: false });
    assert.ok(await still.locator(".castex-output mfrac").isVisible());
    assert.doesNotMatch(await still.locator("main").innerText(), /<!--|-->/);
  });

  test(`mdBook ${version}: typing does not turn the page or open search`, async (t) => {
    const page = await open(t, example("calculus/derivatives.html"));
    const [address, first] = [page.url(), cell(page, 0)];
    await first.input.fill("");
    for (const key of ["s", "ArrowLeft", "ArrowRight", "?", "/"]) await page.keyboard.press(key);
    assert.equal(await first.input.inputValue(), "s?/");
    await cell(page, "gl_y").root.locator("input[type=range]").press("ArrowRight");
    await eventually(() => page.locator("input[type=range]").inputValue(), "0.6");
    assert.equal(page.url(), address);
    assert.ok(await page.locator("[id$=searchbar]").isHidden());
  });

  test(`mdBook ${version}: cells follow the theme that the reader picks`, async (t) => {
    const page = await open(t, example("calculus/derivatives.html"));
    await cell(page, 0).input.fill("1");
    const colour = (selector) =>
      page
        .locator(selector)
        .first()
        .evaluate((one) => getComputedStyle(one).color);
    const themes = { navy: true, light: false, coal: true, rust: false, ayu: true };
    await page.locator("[id$=theme-toggle]").click();
    for (const [theme, isDark] of Object.entries(themes)) {
      await page.locator(`button.theme[id$=${theme}]`).click();
      for (const selector of [".castex-output math", ".castex-editor"]) {
        await eventually(async () => brightness(await colour(selector)) > 128, isDark);
      }
    }
  });
}

for (const version of ["0.22", "0.23"]) {
  test(`Zola ${version}: code blocks are live before and after rendering`, async (t) => {
    const site = copyOf("site");
    const slider = {
      0.22: '{% giac_slider(name="a", min=0, max=9, step=1, value=2) %}a^2<5{% end %}',
      0.23: '{% <giac_slider name="a" min={0} max={9} step={1} value={2}> %}a^2<5{% </giac_slider> %}',
    }[version];
    const fences =
      "```giac\n#| include: false\nk:=6\n```\n\n```giac\n#| command: ifactor\nk*14\n```";
    write(join(site, "content/a.md"), `+++\ntitle = "A"\n+++\n\n${fences}\n\n${slider}\n`);
    castex(["zola", "init", site, "--zola-version", version]);
    execFileSync(join(PROGRAMS, "zola-stand-in"), [
      version,
      site,
      await urlOf(join(site, "public")),
    ]);
    const path = join(site, "public/a/index.html");

    const check = async () => {
      const page = await openWhole(t, path);
      assert.equal(await cell(page, 0).input.inputValue(), "k*14");
      assert.equal(await cell(page, 0).run(), "2^2*3*7");
      assert.equal(await cell(page, 1).slide(3), "false");
    };
    await check();
    castex(["zola", "render", join(site, "public")]);
    await check();
    assert.deepEqual(await results(await open(t, path, { javaScriptEnabled: false })), [
      "2^2*3*7",
      "true",
    ]);
  });
}

test("the example book's content passes axe in every theme, and fits a phone", async (t) => {
  const page = await open(t, mdbook("0.5", copyOf("book"))("print.html"), PHONE);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await cell(page, "x^3-3*x").run("f(x):=x^2");
  for (const theme of ["light", "rust", "coal", "navy", "ayu"]) {
    await page.locator(`button.theme[id$=${theme}]`).dispatchEvent("click");
    await page.waitForFunction(() => document.getAnimations().length === 0);
    assert.deepEqual(await violations(page, "main, .castex-dock"), [], theme);
  }
});

test("the example site passes axe in light and dark, and fits a phone", async (t) => {
  const output = (await zola(copyOf("site")))("");
  const pages = readdirSync(output, { recursive: true }).filter((name) =>
    name.endsWith("index.html"),
  );
  assert.ok(pages.length > 1);
  for (const name of pages) {
    for (const colorScheme of ["light", "dark"]) {
      const page = await open(t, join(output, name), { ...PHONE, colorScheme });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
      assert.deepEqual(await violations(page), [], `${name}, ${colorScheme}`);
    }
  }
});
