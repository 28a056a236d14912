// Loading the engine, and everything that can go wrong with it.

import assert from "node:assert/strict";
import { readFileSync, renameSync, rmSync, truncateSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { build, cell, eventually, fences, folder, idle, open, tool, write } from "./harness.js";

const cells = ["a:=2", "#| timelimit: 1\na^2", "a+1"];
const lesson = build(fences(cells));
const alert = (page) => page.getByRole("alert").innerText();

test("the engine is fetched at the first sign of interest, with progress, and Stop works meanwhile", async (t) => {
  const held = [];
  const page = await open(t, lesson, {
    before: (tab) => tab.route(/giac\.(bin|js)/, (route) => held.push(route)),
  });
  await page.waitForLoadState("networkidle");
  assert.equal(held.length, 0);
  await cell(page, 2).input.focus();
  await page.getByRole("progressbar", { name: "Loading Giac" }).waitFor();
  await cell(page, 2).start();
  await cell(page, 2).stop();
  await idle(page);
  assert.deepEqual([await cell(page, 2).text(), await cell(page, 2).state()], ["3", "ready"]);
  await held[0].continue();
  assert.equal(await cell(page, 2).run("a+5"), "7");
  assert.deepEqual([held.length, await page.getByRole("progressbar").count()], [1, 0]);
});

for (const file of [true, false]) {
  test(`a missing engine is explained, and Retry finishes the run, ${file ? "from a file" : "over HTTP"}`, async (t) => {
    const path = build(fences(cells));
    const engines = ["giac.js", "giac.bin"].map((name) => join(dirname(path), "castex", name));
    for (const engine of engines) renameSync(engine, `${engine}.away`);
    const page = await open(t, path, { file });
    assert.equal(await cell(page, 2).run("a+5"), "3");
    assert.match(
      await alert(page),
      /could not be loaded.*castex\/giac\.js.*assets-dir and assets-url/s,
    );
    for (const engine of engines) renameSync(`${engine}.away`, engine);
    await page.getByRole("button", { name: "Retry" }).click();
    await eventually(cell(page, 2).text, "7");
    assert.equal(await page.getByRole("alert").count(), 0);
  });
}

for (const [what, change, expected] of [
  ["is all that a page fetches over HTTP", () => {}, ["giac.bin"]],
  ["may be missing", (file) => rmSync(file), ["giac.bin", "giac.js"]],
  ["may be cut short", (file) => truncateSync(file, 1e6), ["giac.bin", "giac.js"]],
  ["may be a host's own page", (file) => write(file, "<p>Not found"), ["giac.bin", "giac.js"]],
]) {
  test(`the bare engine ${what}`, async (t) => {
    const path = build(fences(cells));
    change(join(dirname(path), "castex/giac.bin"));
    const fetched = [];
    const note = (request) => fetched.push(...(request.url().match(/giac\.\w+/) ?? []));
    const page = await open(t, path, { before: (tab) => tab.on("request", note) });
    assert.equal(await cell(page, 2).run("a+5"), "7");
    assert.deepEqual(fetched, expected);
  });
}

test("a browser that is too old keeps the built results", async (t) => {
  const page = await open(t, lesson, {
    before: (tab) =>
      tab.addInitScript("delete window.WebAssembly; delete window.CompressionStream"),
  });
  assert.equal(await cell(page, 2).run(), "3");
  assert.match(await alert(page), /too old/);
  await tool(page, "Share link");
  await page.getByText("Use Export and Import").waitFor();
});

test("a single file carries its engine", async (t) => {
  const built = build(fences(cells), { args: ["--single-file"] });
  const page = await open(t, write(join(folder(), "mailed.html"), readFileSync(built)), {
    file: true,
  });
  assert.equal(await cell(page, 2).run("a+5"), "7");
  await cell(page, 2).run("?gcd");
  await eventually(() => cell(page, 2).root.innerText(), /Examples/);
});

test("the session recovers from a time limit, a crash and a lack of memory", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 0).run("a:=8");
  for (const [index, code, message] of [
    [1, "while true do 0 od", /time limit of 1 s/],
    [2, "l:=0:;for k from 1 to 200000 do l:=[l] od", /crashed/],
    [2, 's:="x":;while true do s:=s+s od', /memory/],
  ]) {
    await cell(page, index).run(code);
    assert.match(await cell(page, index).output.innerText(), message);
    assert.equal(await cell(page, index).state(), "error");
    assert.equal(await cell(page, 2).run("a+1"), "9");
  }
});

test("an earlier cell that no longer ends is named, and then left out", async (t) => {
  const page = await open(
    t,
    build(fences(["a:=2", "#| timelimit: 1\nwhile a>2 do 0 od:;b:=1", "a+1"])),
  );
  await cell(page, 0).run("a:=3");
  await cell(page, 2).run();
  assert.match(await alert(page), /earlier cell did not finish/);
  assert.match(await cell(page, 1).output.innerText(), /time limit/);
  assert.equal(await cell(page, 2).run(), "4");
});

test("a hidden cell that the reader breaks does not fail in silence", async (t) => {
  const page = await open(t, build(fences(["n:=1", "#| include: false\nv:=[1,2][n]", "v"])));
  await cell(page, 0).run("n:=7");
  await cell(page, 1).run();
  assert.match(await alert(page), /hidden cell failed.*v:=\[1,2\]\[n\]/s);
});

test("Reset while a cell runs gives the built cell back", async (t) => {
  const page = await open(t, lesson);
  await cell(page, 2).run("a");
  await cell(page, 2).start("while true do 0 od");
  await cell(page, 2).button("Reset").click();
  await eventually(
    async () => [await cell(page, 2).state(), await cell(page, 2).text()],
    ["ready", "3"],
  );
});

test("the engine loads from another origin that does not allow fetch", async (t) => {
  const assets = join(dirname(lesson), "castex");
  const server = createServer(({ url }, response) =>
    response.end(readFileSync(join(assets, url.split("?")[0]))),
  );
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  t.after(() => server.close().closeAllConnections());
  const page = await open(
    t,
    build(fences(cells, `castex:\n  assets-url: http://127.0.0.1:${server.address().port}`)),
  );
  assert.equal(await cell(page, 2).run("a+5"), "7");
});

for (const [scripts, workers, text] of [
  ["'wasm-unsafe-eval'", "blob:", "7"],
  ["", "blob:", "3"],
  ["'wasm-unsafe-eval'", "'none'", "3"],
]) {
  const policy = `script-src 'self' ${scripts}; worker-src ${workers}`;
  test(`under the policy ${policy}, cells run or the page says why not`, async (t) => {
    const meta = `<head><meta http-equiv="Content-Security-Policy" content="${policy}">`;
    const guarded = readFileSync(lesson, "utf8").replace("<head>", meta);
    const page = await open(t, write(join(dirname(lesson), "guarded.html"), guarded));
    assert.equal(await cell(page, 2).run("a+5"), text);
    if (text === "3") assert.match(await alert(page), /site forbids/);
  });
}
