// What a host may do to a page: keep its files for good, and send a Content-Security-Policy.

import assert from "node:assert/strict";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import {
  build,
  buildFile,
  castex,
  cell,
  command,
  eventually,
  fences,
  folder,
  open,
  ROOT,
  tool,
  write,
} from "./harness.js";
import { copyOf, mdbook, zola } from "./sites.js";

const manual = readFileSync(join(ROOT, "docs/publishing.md"), "utf8");
const [POLICY] = /^default-src .*/m.exec(manual);

const PAGES = {
  "castex build": () => buildFile(join(ROOT, "examples/tour.tex")),
  mdBook: () => mdbook("0.5", copyOf("book"))("calculus/derivatives.html"),
  Zola: async () => (await zola(copyOf("site")))("systems/index.html"),
};

/** Opens a page under a policy. `blocked` gives what the browser has refused so far. */
async function openUnder(t, policy, path, options) {
  const html = readFileSync(path, "utf8");
  write(
    path,
    html.replace(
      /<meta charset[^>]*>/i,
      `$&<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    ),
  );
  const before = (tab) =>
    tab.addInitScript(() => {
      window.blocked = [];
      addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI }) =>
        window.blocked.push(`${effectiveDirective} ${blockedURI}`),
      );
    });
  const page = await open(t, path, { ...options, before });
  return { page, blocked: () => page.evaluate(() => window.blocked) };
}

async function askForHelp(page) {
  await cell(page, 0).input.fill("factor(x)");
  await page.keyboard.press("F1");
  await cell(page, 0).root.getByText("Examples").waitFor();
}

for (const [host, make] of Object.entries(PAGES)) {
  test(`a page from ${host} works under the manual's policy, and asks for each file by version`, async (t) => {
    assert.doesNotMatch(POLICY, /'unsafe-eval'|script-src[^;]*inline/);
    const inline = host === "mdBook" ? " 'unsafe-inline'" : "";
    const { page, blocked } = await openUnder(
      t,
      POLICY.replace("script-src", `$&${inline}`),
      await make(),
    );
    assert.equal(await cell(page, 0).run("factor(x^2-4)"), "(x-2)*(x+2)");
    await cell(page, 0).run("plot(sin(x))");
    await cell(page, 0).output.locator("svg").waitFor();
    await askForHelp(page);
    assert.deepEqual(await blocked(), []);

    const fetched = await page.evaluate(() =>
      performance.getEntriesByType("resource").map(({ name }) => name),
    );
    const assets = fetched.filter((url) => url.includes("/castex/"));
    assert.ok(assets.length >= 5, assets.join());
    for (const url of assets) assert.match(url, /^[^?]*\?v=[0-9a-f]{12}$/);
  });
}

for (const browser of ["chromium", "firefox"]) {
  test(`under the policy, sliders, Stop, surfaces and the toolbar work in ${browser}`, async (t) => {
    const path = build(fences(["1+1", "#| slider: k, 0, 10, 1, 2\nk^2", "plotfunc(x*y,[x,y])"]));
    const { page, blocked } = await openUnder(t, POLICY, path, { browser });
    assert.equal(await cell(page, 1).slide(7), "49");
    await cell(page, 0).start("while true do 0 od");
    await cell(page, 0).stop();
    assert.equal(await command(page, "k+1"), "8");
    await page.locator(".castex-stage").press("ArrowLeft");
    await tool(page, "Share link");
    assert.match(await page.locator(".castex-notice input").inputValue(), /#castex=/);
    assert.deepEqual(await blocked(), []);
  });
}

for (const part of ["'wasm-unsafe-eval'", "worker-src blob:"]) {
  test(`without ${part}, the page says that it may not run, and keeps its results`, async (t) => {
    const { page } = await openUnder(t, POLICY.replace(part, ""), build(fences(["6*7"])));
    await cell(page, 0).start();
    const words = JSON.parse(readFileSync(join(ROOT, "assets/locales/en.json"), "utf8"));
    await eventually(
      async () => (await page.getByRole("alert").innerText()).includes(words["load.refused"]),
      true,
    );
    assert.equal(await cell(page, 0).text(), "42");
  });
}

test("an address changes when its file does, and only then", () => {
  const addresses = (variables) => {
    const source = write(join(folder(), "a.md"), fences(["#| eval: false\n1"]));
    castex(["build", source], { env: { ...process.env, ...variables } });
    return readFileSync(source.replace(/md$/, "html"), "utf8").match(/[\w.-]+\?v=\w+/g);
  };
  const usual = addresses({});
  const changed = (variable, from, file, ending) => {
    const copy = folder();
    cpSync(from, copy, { recursive: true });
    appendFileSync(join(copy, file), ending);
    const fresh = addresses({ [variable]: copy }).filter((url) => !usual.includes(url));
    return fresh.map((url) => url.split("?")[0]);
  };
  const [bundles, engine] = [join(ROOT, "assets/dist"), dirname(castex(["engine", "path"]).trim())];
  assert.deepEqual(changed("CASTEX_DEV_ASSETS", bundles, "castex.js", "\n"), ["castex.js"]);
  assert.deepEqual(changed("CASTEX_DEV_ASSETS", bundles, "castex.css", "\n"), ["castex.css"]);
  assert.deepEqual(changed("CASTEX_ENGINE", engine, "giac.wasm", ""), []);
  // An empty custom section, named "a".
  const section = Buffer.from([0, 2, 1, 97]);
  assert.deepEqual(changed("CASTEX_ENGINE", engine, "giac.wasm", section), [
    "giac.js",
    "giac-help.js",
  ]);
});
