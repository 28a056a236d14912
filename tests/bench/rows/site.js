// Loading each page of a book as a site, against loading the book as one page.
// CASTEX_BOOKS may name more LaTeX books, with the separator of PATH between them.

import { readdirSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { newPage, serve, withChromium } from "../lib/browser.js";
import { CASTEX, duration, folder, run, times } from "../lib/tools.js";

export const order = 8;

const TARGET = 10;
const RUNS = 3;

/** From the request until the page has loaded and is drawn in its fonts. The best of the runs. */
async function loadTime(browser, url, runs) {
  let best = Infinity;
  for (let count = 0; count < runs; count++) {
    const page = await newPage(browser);
    await page.goto(url);
    const time = await page.evaluate(async () => {
      await document.fonts.ready;
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      return performance.now();
    });
    best = Math.min(best, time);
    await page.close();
  }
  return best;
}

async function row(browser, source, split) {
  const [out, cwd] = [folder(), dirname(source)];
  run(CASTEX, ["build", source, "-o", join(out, "one.html")], { cwd });
  run(CASTEX, ["build", source, "-o", join(out, "site/"), "--split", split], { cwd });
  const host = await serve(out);
  const single = await loadTime(browser, `${host.url}one.html`, RUNS);
  const pages = readdirSync(join(out, "site")).filter((name) => name.endsWith(".html"));
  let slowest = 0;
  for (const name of pages) {
    const url = `${host.url}site/${encodeURIComponent(name)}`;
    // Only a page that may be the slowest gets all its runs.
    const first = await loadTime(browser, url, 1);
    if (first > slowest)
      slowest = Math.max(slowest, Math.min(first, await loadTime(browser, url, RUNS - 1)));
  }
  host.close();
  return {
    what: `loading the slowest of ${pages.length} pages of \`${basename(source)}\`, split by ${split}`,
    castex: duration(slowest),
    baseline: `the single page, ${duration(single)}`,
    result: `${times(single / slowest)} sooner`,
    target: `${TARGET}× sooner`,
    met: single / slowest >= TARGET,
  };
}

export default function () {
  const manual = join(run(CASTEX, ["engine", "sources"]).trim(), "doc/en/cascmd_en.tex");
  const books = [manual, ...(process.env.CASTEX_BOOKS?.split(delimiter) ?? [])];
  return withChromium(async (browser) => {
    const rows = [];
    for (const book of books) rows.push(await row(browser, book, "chapter"));
    return rows;
  });
}
