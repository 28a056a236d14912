// `castex serve`, as the author sees it.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { CASTEX, cell, eventually, fences, folder, open, violations, write } from "./harness.js";

const prose = Array.from({ length: 60 }, (_, index) => `Paragraph ${index}, with $x^2$.`);
const lesson = (code, end = "") => `${fences([code])}\n${prose.join("\n\n")}\n\n# End\n\n${end}`;

async function preview(t, text) {
  const source = write(join(folder(), "a.md"), text);
  const server = spawn(CASTEX, ["serve", source, "--port", "0"]);
  t.after(() => server.kill());
  let terminal = "";
  server.stderr.on("data", (data) => {
    terminal += data;
  });
  const [address] = await once(server.stdout, "data");
  const page = await open(t, write(join(folder(), "blank.html"), ""), { asleep: true });
  await page.goto(String(address).trim());
  return { page, server, save: (next) => write(source, next), terminal: () => terminal };
}

const shows = (page, text) => page.locator(`.castex-output[data-text="${text}"]`).waitFor();

test("a save reloads the page where it was, and its cells run", async (t) => {
  const { page, save } = await preview(t, lesson("6*7"));
  await shows(page, "42");
  await page.evaluate(async () => {
    location.hash = "end";
    await document.fonts.ready;
    scrollTo({ top: 777, behavior: "instant" });
  });
  save(lesson("6*8"));
  await shows(page, "48");
  await eventually(() => page.evaluate(() => Math.round(scrollY)), 777);
  assert.equal(await cell(page, 0).run("6*9"), "54");
});

test("a mistake shows over the last good page and in the terminal, until it is mended", async (t) => {
  const { page, save, server, terminal } = await preview(t, lesson("6*7"));
  const panel = page.locator("castex-preview section");
  await shows(page, "42");
  save(lesson("6*8", "<img src=x> \\giaccmd{factor}"));
  await eventually(() => panel.innerText(), /Not built[\s\S]*a\.md:132:13[\s\S]*<img src=x>/);
  await eventually(terminal, /takes 2 arguments/);
  assert.equal(await cell(page, 0).text(), "42");
  assert.deepEqual(await violations(page), []);
  await panel.getByRole("button", { name: "Hide" }).click();
  assert.doesNotMatch(await panel.innerText(), /a\.md/);

  save(lesson("6*+*8"));
  await page.locator('.castex-cell[data-state="error"]').waitFor();
  await eventually(() => panel.innerText(), /Built, with 1 remark[\s\S]*a\.md:7:/);
  save(lesson("6*8"));
  await shows(page, "48");
  assert.equal(await panel.isVisible(), false);
  server.kill();
  await eventually(() => panel.innerText(), /has stopped/);
});
