// The small start of the runtime, and its hand-over to the rest.

import assert from "node:assert/strict";
import { readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import {
  build,
  buildFile,
  cell,
  eventually,
  fences,
  open,
  PHONE,
  ROOT,
  tool,
  violations,
  wake,
} from "./harness.js";

const lesson = build(
  fences([
    "a:=2",
    "a+1",
    "f(x):={\n  x+1\n}:;f(1)",
    "#| slider: k, 0, 10, 1, 2\nk^2",
    "#| reveal: Show\n6*7",
    "plot(x^2,x=-2..2)",
  ]),
);

/** Opens the lesson with the rest of the runtime held back, until `arrive` is called. */
async function slow(t, options) {
  let arrive;
  const arrival = new Promise((resolve) => {
    arrive = resolve;
  });
  const hold = (route) => arrival.then(() => route.continue()).catch(() => undefined);
  const before = (tab) => tab.route("**/castex-page.js*", hold);
  const page = await open(t, lesson, { asleep: true, before, ...options });
  return { page, arrive, live: () => Promise.resolve(arrive()).then(() => wake(page)) };
}

test("before any interaction, a page loads at most 25 kB of script and styles, gzipped", async (t) => {
  const names = [];
  const before = (tab) => tab.on("request", (each) => names.push(new URL(each.url()).pathname));
  const page = await open(t, lesson, { asleep: true, before });
  await page.waitForLoadState("networkidle");
  const files = names
    .map((name) => name.split("/").pop())
    .filter((name) => !/html|woff/.test(name));
  assert.deepEqual(files.sort(), ["castex.css", "castex.js"]);
  const size = (name) => gzipSync(readFileSync(join(dirname(lesson), "castex", name))).length;
  assert.ok(size("castex.js") + size("castex.css") <= 25_000);
  assert.deepEqual(await violations(page), []);
});

for (const name of ["tour.md", "tour.tex"]) {
  const tour = buildFile(join(ROOT, "examples", name));
  for (const [screen, options] of Object.entries({ desktop: {}, phone: PHONE })) {
    test(`nothing in ${name} moves when the rest arrives, on a ${screen}`, async (t) => {
      const page = await open(t, tour, { asleep: true, ...options });
      const parts =
        "p, .castex-cell, textarea, input, .castex-output, .castex-tools, .castex-toggle";
      const boxes = async () => {
        await page.evaluate(() => document.fonts.ready);
        return page.$$eval(parts, (all) =>
          all
            .filter((each) => each.checkVisibility())
            .flatMap((each) => Object.values(each.getBoundingClientRect().toJSON())),
        );
      };
      const asleep = await boxes();
      await wake(page);
      const awake = await boxes();
      assert.equal(awake.length, asleep.length);
      // A picture that is drawn again for a narrow screen gets a whole number of pixels.
      assert.deepEqual(
        awake.filter((place, index) => Math.abs(place - asleep[index]) > 1),
        [],
      );
    });
  }
}

for (const browser of ["chromium", "firefox"]) {
  test(`typing, Enter, clicks and a slider that come early all count, in ${browser}`, async (t) => {
    const { page, live } = await slow(t, { browser });
    await cell(page, 0).input.fill("a:=10");
    await page.keyboard.press("Enter");
    assert.equal(await cell(page, 0).state(), "running");
    await cell(page, 1).start("a+5");
    await cell(page, 3).root.locator(".castex-range").fill("7");
    await cell(page, 3).root.locator(".castex-more").click();
    await cell(page, 4).button("Show").click();
    await cell(page, 2).input.fill("1+\n3");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type("2*");
    await live();
    await page.keyboard.type("5*");
    await page.keyboard.press("Control+Enter");
    const texts = () => Promise.all([0, 1, 2, 3, 4].map((index) => cell(page, index).text()));
    await eventually(texts, ["10", "15", "31", "64", "42"]);
    assert.ok(await cell(page, 4).output.isVisible());
    assert.equal(await page.locator(".castex-mirror + .castex-mirror").count(), 0);
  });
}

test("an early Run fetches the engine beside the rest of the runtime, and only once", async (t) => {
  const { page, live } = await slow(t);
  const engines = [];
  page.on("request", (request) => /giac\.(bin|js)/.test(request.url()) && engines.push(request));
  await cell(page, 1).start("a+5");
  await eventually(() => engines.length, 1);
  await live();
  await eventually(() => cell(page, 1).text(), "7");
  assert.equal(engines.length, 1);
});

test("the toolbar, the help and a picture obey early too, and the focus stays", async (t) => {
  const { page, live } = await slow(t);
  await cell(page, 5).button("Help").click();
  const stage = page.locator(".castex-stage");
  const drawn = await stage.innerHTML();
  await stage.press("+");
  await cell(page, 0).button("LaTeX").focus();
  await live();
  await cell(page, 5).root.getByText("Examples").waitFor();
  await eventually(async () => (await stage.innerHTML()) === drawn, false);
  assert.equal(await cell(page, 0).root.locator(".castex-latex:focus").count(), 1);

  const other = await slow(t);
  await tool(other.page);
  await other.live();
  assert.equal(await other.page.locator(".castex-command:focus").count(), 1);
});

test("a press that the arrival interrupts is still a click", async (t) => {
  const { page, arrive } = await slow(t);
  await page.locator(".castex-toggle").hover();
  await page.mouse.down();
  arrive();
  await page.waitForFunction(() => window.castexData?.page);
  await page.mouse.up();
  await page.locator(".castex-toolbar").waitFor();
});

test("a drag on a picture goes on through the arrival", async (t) => {
  const { page, live } = await slow(t);
  const stage = page.locator(".castex-stage");
  const drawn = await stage.innerHTML();
  await stage.hover({ position: { x: 100, y: 100 } });
  await page.mouse.down();
  await live();
  await stage.hover({ position: { x: 200, y: 100 } });
  await eventually(async () => (await stage.innerHTML()) === drawn, false);
});

test("early typing survives a reload, and saved work comes back with no interaction", async (t) => {
  const { page, arrive } = await slow(t);
  await cell(page, 1).input.fill("a+99");
  await page.reload({ waitUntil: "commit" });
  arrive();
  for (const visit of ["typed", "saved"]) {
    await page.locator("[data-castex-started=live]").waitFor();
    assert.equal(await cell(page, 1).input.inputValue(), "a+99", visit);
    assert.equal(await cell(page, 1).state(), "stale");
    await page.reload();
  }
  assert.doesNotMatch(await page.evaluate(() => Object.keys(localStorage).join()), /typed/);
});

test("a shared link is offered with no interaction", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 1).input.fill("a+77");
  await tool(page, "Share link");
  const link = await page.locator(".castex-notice input").inputValue();
  const other = await open(t, lesson, { asleep: true });
  await other.goto("about:blank");
  await other.goto(link);
  await other.getByRole("alertdialog").waitFor();
});

test("if the rest is missing the page says so, and Retry does what was asked", async (t) => {
  const path = build(fences(["1+1"]));
  const part = join(dirname(path), "castex/castex-page.js");
  renameSync(part, `${part}.away`);
  const page = await open(t, path, { asleep: true });
  await cell(page, 0).start("2+5");
  await eventually(() => page.getByRole("alert").innerText(), /castex\/castex-page\.js/);
  await eventually(cell(page, 0).state, "ready");
  renameSync(`${part}.away`, part);
  await page.getByRole("button", { name: "Retry" }).click();
  await eventually(cell(page, 0).text, "7");
});
