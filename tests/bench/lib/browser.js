// Chromium, and a static host on loopback that counts what it sends.

import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { run } from "./tools.js";

const TEXT = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
};
const TYPES = { ...TEXT, ".wasm": "application/wasm" };

/** No name resolves. To intercept requests instead would slow those that are measured. */
const LOOPBACK_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";

export async function withChromium(work) {
  const executablePath = run("sh", ["-c", "command -v chromium"]).trim();
  const browser = await chromium.launch({ executablePath, args: [LOOPBACK_ONLY] });
  try {
    return await work(browser);
  } finally {
    await browser.close();
  }
}

/** A tab in a new profile, whose caches are empty. */
export async function newPage(browser) {
  const page = await browser.newPage();
  page.setDefaultTimeout(180_000);
  return page;
}

/** Serves a folder. `sent` has the bytes by path. With `gzip`, text is compressed, and nothing else. */
export async function serve(folder, { gzip = false } = {}) {
  const sent = new Map();
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://loopback");
    const file = join(folder, pathname === "/" ? "index.html" : pathname);
    if (!existsSync(file) || !statSync(file).isFile()) return response.writeHead(404).end();
    const packs = gzip && extname(file) in TEXT;
    const body = packs ? gzipSync(readFileSync(file)) : readFileSync(file);
    sent.set(pathname, body.length);
    response.setHeader("content-type", TYPES[extname(file)] ?? "application/octet-stream");
    if (packs) response.setHeader("content-encoding", "gzip");
    response.writeHead(200, { "content-length": body.length }).end(body);
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  server.unref();
  const url = `http://127.0.0.1:${server.address().port}/`;
  return { url, sent, close: () => server.close().closeAllConnections() };
}

/** The files of a host's `sent` whose paths match, and their size together. */
export function sentOf({ sent }, pattern) {
  const files = [...sent].filter(([path]) => pattern.test(path));
  return { files, bytes: files.reduce((sum, [, bytes]) => sum + bytes, 0) };
}
