// Peak memory for a long document: Giac's article about live documents, or the file given as --paper.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { newPage, serve, withChromium } from "../lib/browser.js";
import { CASTEX, emptyCache, folder, run, size } from "../lib/tools.js";

export const order = 8;

/** A file of /proc, which is empty once its process has ended. */
function proc(path) {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

const bytesOf = (pid, field) =>
  1024 * (RegExp(`${field}:\\s*(\\d+)`).exec(proc(`${pid}/status`))?.[1] ?? 0);

/** The peak resident size of castex, and that of the largest program that it runs. */
async function building(source, site) {
  const env = { ...process.env, ...emptyCache() };
  const child = spawn(CASTEX, ["build", source, "-o", join(site, "index.html")], {
    env,
    stdio: "ignore",
  });
  const peak = { castex: 0, pandoc: 0 };
  while (child.exitCode === null && child.signalCode === null) {
    peak.castex = Math.max(peak.castex, bytesOf(child.pid, "VmHWM"));
    for (const thread of entries(`${child.pid}/task`)) {
      // Until it has become Pandoc, a child shares castex's memory.
      const children = proc(`${child.pid}/task/${thread}/children`).split(" ");
      for (const pid of children.filter((pid) => pid && !proc(`${pid}/cmdline`).startsWith(CASTEX)))
        peak.pandoc = Math.max(peak.pandoc, bytesOf(pid, "VmHWM"));
    }
    await pause(2);
  }
  assert.equal(child.exitCode, 0, `cannot build ${source}`);
  assert.ok(peak.castex > 0 && peak.pandoc > 0);
  return peak;
}

function entries(path) {
  try {
    return readdirSync(`/proc/${path}`);
  } catch {
    return [];
  }
}

/** Makes each Worker keep a list of the memories that its instances export. */
function watchMemories() {
  const watch = () => {
    const { get } = Object.getOwnPropertyDescriptor(WebAssembly.Instance.prototype, "exports");
    self.memories = new Set();
    Object.defineProperty(WebAssembly.Instance.prototype, "exports", {
      get() {
        self.memories.add(get.call(this).memory);
        return get.call(this);
      },
    });
  };
  window.Worker = class extends Worker {
    constructor(url) {
      super(URL.createObjectURL(new Blob([`(${watch})();importScripts(${JSON.stringify(url)})`])));
    }
  };
}

/** The memory of Chromium's tabs that no other process shares. */
async function tabSize(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send(
    "SystemInfo.getProcessInfo",
  );
  const tabs = processInfo.filter(({ type }) => type === "renderer");
  return tabs.reduce((sum, { id }) => sum + bytesOf(id, "RssAnon"), 0);
}

/** After every cell has run: the engine's memories, which never shrink, and the growth of the tab. */
async function reading(browser, site) {
  const page = await newPage(browser);
  await page.addInitScript(watchMemories);
  await page.goto((await serve(site)).url);
  const before = await tabSize(browser);
  await page.locator(".castex-toggle").click();
  await page.locator(".castex-toolbar").getByRole("button", { name: "Run all" }).click();
  await page.waitForFunction(() => document.querySelector("[data-state=running]"));
  await page.waitForFunction(() => !document.querySelector("[data-state=running]"));
  const total = () => [...self.memories].reduce((sum, { buffer }) => sum + buffer.byteLength, 0);
  const sizes = await Promise.all(page.workers().map((worker) => worker.evaluate(total)));
  const engine = sizes.reduce((sum, each) => sum + each, 0);
  assert.ok(engine > 0);
  return { engine, tab: (await tabSize(browser)) - before };
}

export default async function ({ paper }) {
  const source = paper ?? join(run(CASTEX, ["engine", "sources"]).trim(), "doc/castex.tex");
  const site = folder();
  const { castex, pandoc } = await building(source, site);
  const { engine, tab } = await withChromium((browser) => reading(browser, site));
  return [
    {
      what: "peak memory to build the paper",
      castex: size(castex + pandoc),
      result: `castex ${size(castex)}, Pandoc ${size(pandoc)}`,
      target: "300 MB",
      met: castex + pandoc <= 300e6,
    },
    {
      what: "the engine's memory in the browser, after all the paper's cells",
      castex: size(engine),
      result: `the whole tab grows by ${size(tab)}`,
      target: "100 MB",
      met: engine <= 100e6,
    },
  ];
}
