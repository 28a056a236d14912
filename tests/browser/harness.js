// Builds documents with the real castex and opens them in real browsers. A request that is not to
// loopback or a file is blocked, and fails the test, as does an exception in the page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, dirname, extname, join, relative, resolve } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium, firefox } from "playwright-core";

export const ROOT = resolve(import.meta.dirname, "../..");
export const CASTEX = process.env.CASTEX_BIN ?? join(ROOT, "target/debug/castex");
export const PHONE = { viewport: { width: 360, height: 720 }, hasTouch: true, isMobile: true };

/** In milliseconds. Only a failing test waits this long, so the variable helps in debugging. */
const PATIENCE = Number(process.env.CASTEX_TEST_PATIENCE ?? 60_000);
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

const scratch = mkdtempSync(join(tmpdir(), "castex-browser-"));
const browsers = new Map();
let listening;

after(async () => {
  for (const browser of browsers.values()) await (await browser).close();
  (await listening)?.close().closeAllConnections();
  rmSync(scratch, { recursive: true, force: true });
});

/** A new folder. Everything in one can be opened over HTTP. */
export function folder() {
  return mkdtempSync(join(scratch, "site-"));
}

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

export function castex(args, options = {}) {
  return execFileSync(CASTEX, args, { encoding: "utf8", stdio: "pipe", ...options });
}

/** Builds a `.md` or `.tex` file, and returns the page's path. */
export function buildFile(source, { into = folder(), args = [] } = {}) {
  const page = join(into, "page.html");
  castex(["build", source, "-o", page, ...args]);
  return page;
}

/** Builds a document given as text. Its `name` decides between Markdown and LaTeX. */
export function build(text, { name = "page.md", into = folder(), args } = {}) {
  return buildFile(write(join(into, name), text), { into, args });
}

/** Markdown with a title, and a `giac` fence for each body. */
export function fences(bodies, metadata = "") {
  const blocks = bodies.map((body) => `\`\`\`giac\n${body}\n\`\`\`\n`);
  return [`---\ntitle: Test\n${metadata}\n---\n`, ...blocks].join("\n");
}

/** A plain static server, with no special headers. */
function serve(request, response) {
  const path = join(scratch, decodeURIComponent(new URL(request.url, "http://loopback").pathname));
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, "index.html") : path;
  if (!file.startsWith(scratch) || !existsSync(file)) return response.writeHead(404).end();
  const body = readFileSync(file);
  const type = TYPES[extname(file)] ?? "application/octet-stream";
  response.writeHead(200, { "content-type": type, "content-length": body.length }).end(body);
}

/** The HTTP address of a file in one of `folder`'s folders. */
export async function urlOf(path) {
  listening ??= new Promise((done) => {
    const server = createServer(serve).listen(0, "127.0.0.1", () => done(server));
  });
  return `http://127.0.0.1:${(await listening).address().port}/${relative(scratch, path)}`;
}

function onPath(...names) {
  const paths = names.flatMap((name) =>
    process.env.PATH.split(delimiter).map((each) => join(each, name)),
  );
  return (
    paths.find(existsSync) ?? assert.fail(`${names[0]} is not on PATH: run \`cargo xtask setup\``)
  );
}

/** Pages' requests are checked below. The dead proxy also stops the browser's own. */
const FIREFOX = {
  "network.proxy.type": 1,
  "network.proxy.socks": "127.0.0.1",
  "network.proxy.socks_port": 9,
  "network.proxy.socks5_remote_dns": true,
};

/** Through WebDriver BiDi. From 1.65 on, Playwright sends a command that Firefox ESR lacks. */
function launchFirefox(preferences) {
  const executablePath = onPath("firefox-esr", "firefox");
  const firefoxUserPrefs = { ...FIREFOX, ...preferences };
  return firefox.launch({ channel: "moz-firefox", executablePath, firefoxUserPrefs });
}

const LAUNCHERS = {
  chromium: () =>
    chromium.launch({ executablePath: onPath("chromium"), args: ["--enable-unsafe-swiftshader"] }),
  firefox: () => launchFirefox({}),
  "firefox without MathML": () => launchFirefox({ "mathml.disabled": true }),
};

/**
 * Opens a built page in a new profile, which closes with the test `t`.
 * - `file`: opens it as `file://` rather than over HTTP.
 * - `browser`: one of `LAUNCHERS`.
 * - `before(page)`: runs before the page is opened.
 * - `asleep`: leaves the page as it is before any interaction. Otherwise the whole runtime is there.
 * - `outside`: an array that gets the blocked addresses, which then do not fail the test.
 * - The rest are Playwright's context options, such as `PHONE`.
 */
export async function open(
  t,
  path,
  { file, browser = "chromium", before, outside, asleep, ...options } = {},
) {
  if (!browsers.has(browser)) browsers.set(browser, LAUNCHERS[browser]());
  const context = await (await browsers.get(browser)).newContext(options);
  context.setDefaultTimeout(PATIENCE);
  const faults = [];
  context.on("weberror", (fault) => faults.push(fault.error().stack));
  await context.route(
    (url) => /^(http|ws)/.test(url.protocol) && url.hostname !== "127.0.0.1",
    (route) => {
      (outside ?? faults).push(route.request().url());
      return route.abort();
    },
  );
  t.after(async () => {
    await context.close();
    // Firefox reports a blocked script as an error of the page.
    assert.deepEqual(
      faults.filter((fault) => !outside?.some((url) => fault.includes(url))),
      [],
    );
  });
  const page = await context.newPage();
  await before?.(page);
  await page.goto(file ? pathToFileURL(path).href : await urlOf(path));
  if (!asleep && options.javaScriptEnabled !== false) await wake(page);
  return page;
}

/** Gives a sign of a reader, though not at any cell, and waits for the runtime if the page has cells. */
export function wake(page) {
  return page.waitForFunction(() => {
    dispatchEvent(new Event("pointermove"));
    return !document.querySelector('[data-castex-started=""] .castex-dock');
  });
}

/** Waits until `read()` gives `expected`, a value or a pattern, and fails with the last reading. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  for (
    const deadline = Date.now() + PATIENCE;
    ;
    await new Promise((done) => setTimeout(done, 25))
  ) {
    try {
      return check(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Waits until no cell runs. */
export function idle(page) {
  return page.waitForFunction(() => !document.querySelector('.castex-cell[data-state="running"]'));
}

/** A visible cell, by its number from 0 or by a piece of the author's code. */
export function cell(page, which) {
  const cells = page.locator(".castex-cell:not([hidden])");
  const root =
    typeof which === "number"
      ? cells.nth(which)
      : cells.filter({ has: page.locator("textarea", { hasText: which }) }).first();
  const input = root.locator("textarea.castex-input");
  const output = root.locator(".castex-output");
  const text = () => output.getAttribute("data-text");
  const start = async (code) => {
    if (code !== undefined) await input.fill(code);
    await root.locator("button.castex-run").click();
  };
  return {
    ...{ root, input, output, text, start },
    state: () => root.getAttribute("data-state"),
    stop: () => root.locator("button.castex-stop").click(),
    button: (name) => root.getByRole("button", { name }),
    /** Runs the cell, with other code if some is given, and returns its plain result. */
    async run(code) {
      await start(code);
      await idle(page);
      return text();
    },
    async slide(value, slider = 0) {
      await root.locator("input[type=range]").nth(slider).fill(String(value));
      await idle(page);
      return text();
    },
  };
}

/** An attribute of each visible cell and inline result, such as `data-state`. */
function each(page, selector, name) {
  return page.$$eval(selector, (all, key) => all.map((one) => one.getAttribute(key)), name);
}

export function states(page) {
  return each(page, ":is(.castex-cell, .castex-value):not([hidden])", "data-state");
}

export function results(page) {
  return each(page, ".castex-output, .castex-value:not([hidden])", "data-text");
}

/** Presses one of the toolbar's buttons, after opening the toolbar if need be. */
export async function tool(page, name) {
  const toggle = page.locator(".castex-toggle");
  if (await toggle.isVisible()) await toggle.click();
  if (name)
    await page.locator(".castex-toolbar").getByRole("button", { name, exact: true }).click();
}

/** Runs code on the toolbar's command line, and returns its plain result. */
export async function command(page, code) {
  await tool(page);
  await page.locator(".castex-command").fill(code);
  await tool(page, "Evaluate");
  await page.locator(".castex-halt").waitFor({ state: "hidden" });
  return page.locator(".castex-answer").last().getAttribute("data-text");
}

/** What axe-core objects to, under WCAG 2.2 AA and its own best practices. */
export async function violations(page, context = "html") {
  const axe = readFileSync(join(ROOT, "node_modules/axe-core/axe.min.js"), "utf8");
  for (const frame of page.frames()) await frame.evaluate(axe);
  const options = { rules: { "target-size": { enabled: true } }, resultTypes: ["violations"] };
  const report = await page.evaluate((args) => window.axe.run(...args), [context, options]);
  return report.violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 120)} ${failureSummary}`),
  );
}
