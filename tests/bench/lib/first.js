// Two pages that factor a polynomial as soon as they can: castex's, and one with Pyodide and SymPy.

import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { newPage } from "./browser.js";
import { buildPage, folder, TOOLS, write } from "./tools.js";

const FACTORS = "(x-1)*(x+1)*(x^4-x^3+x^2-x+1)*(x^4+x^3+x^2+x+1)";

/** Stands for a reader who types and presses Run the moment that the page is there. */
function impatientReader() {
  window.firstResult = new Promise((resolve) => {
    addEventListener("DOMContentLoaded", () => {
      const output = document.querySelector(".castex-output");
      const answer = () => resolve([performance.now(), output.dataset.text]);
      new MutationObserver(answer).observe(output, { attributeFilter: ["data-text"] });
      const input = document.querySelector("textarea.castex-input");
      input.value = "factor(x^10-1)";
      input.dispatchEvent(new Event("input", { bubbles: true }));
      document.querySelector("button.castex-run").click();
    });
  });
}

export function castexSite() {
  return dirname(
    buildPage(`# A cell\n\n\`\`\`giac\n1+1\n\`\`\`\n\n<script>(${impatientReader})()</script>`),
  );
}

/** The wheels are fetched while Pyodide starts, and unpacked with no installer. */
async function sympyReader(wheels) {
  const fetched = wheels.map(async (name) => (await fetch(name)).arrayBuffer());
  const python = await (await import("./pyodide.mjs")).loadPyodide();
  for (const wheel of fetched) python.unpackArchive(await wheel, "wheel");
  const text = python.runPython("from sympy import factor, Symbol\nstr(factor(Symbol('x')**10-1))");
  return [performance.now(), text.replaceAll("**", "^").replaceAll(" ", "")];
}

export function pyodideSite() {
  const site = folder();
  for (const tool of ["pyodide", "sympy"])
    cpSync(join(TOOLS, tool), site, { recursive: true, dereference: true });
  const wheels = JSON.stringify(readdirSync(site).filter((name) => name.endsWith(".whl")));
  const script = `<script>window.firstResult=(${sympyReader})(${wheels})</script>`;
  write(join(site, "index.html"), `<!doctype html><link rel="icon" href="data:,">${script}`);
  return site;
}

/** Milliseconds from the start of navigation to the result, in a new profile. */
export async function firstResult(browser, host) {
  const page = await newPage(browser);
  // Else the end of the last profile and the start of this one would take their share of the processor.
  await page.waitForTimeout(1000);
  await page.goto(host.url, { waitUntil: "domcontentloaded" });
  const result = await page.waitForFunction(() => window.firstResult);
  const [time, text] = await result.jsonValue();
  assert.equal(text, FACTORS);
  await page.close();
  return time;
}
