// The scripts and styles that a page fetches while it is only read.

import { dirname, join } from "node:path";
import { newPage, sentOf, serve, withChromium } from "../lib/browser.js";
import { buildFile, ROOT, size } from "../lib/tools.js";

export const order = 4;

export default async function () {
  const host = await serve(dirname(buildFile(join(ROOT, "examples/tour.md"))), { gzip: true });
  await withChromium(async (browser) => {
    await (await newPage(browser)).goto(host.url, { waitUntil: "networkidle" });
  });
  const { bytes } = sentOf(host, /\.(js|css)$/);
  return [
    {
      what: "runtime script and CSS before any interaction",
      castex: `${size(bytes)} gzip`,
      target: "25 kB gzip",
      met: bytes > 0 && bytes <= 25_000,
    },
  ];
}
