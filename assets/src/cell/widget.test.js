// A cell's markup keeps what authors write and what the engine returns as text.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { cellHtml, PLAIN_CELL } = await source("cell/widget.ts", "cell/options.ts");

const MARKUP = '</textarea><b title="x">&';
const outcome = { text: MARKUP, log: MARKUP, error: null, reads: [], writes: [] };
const place = { index: 0, scope: "", lang: "en" };

test("code, captions, results and logs are escaped", () => {
  const html = cellHtml({ cell: { ...PLAIN_CELL, code: MARKUP, figCap: MARKUP }, outcome, place });
  const escaped = "&lt;/textarea&gt;&lt;b title=&quot;x&quot;&gt;&amp;";
  for (const name of ["text", "log", "caption"])
    assert.ok(html.includes(`<span class="castex-${name}">${escaped}</span>`), name);
  assert.ok(html.includes(`>${escaped}</textarea>`));
  assert.doesNotMatch(html, /<b /);
});

test("the markup is one line, so that Markdown leaves it whole", () => {
  const cell = { ...PLAIN_CELL, kind: "program", code: "a:=1;\n\na" };
  assert.match(cellHtml({ cell, outcome, place }), /^[^\n]*a:=1;&#10;&#10;a[^\n]*$/);
});
