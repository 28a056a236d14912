// Matching and ranking in the search of a site.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { Search, piecesOf, wordsOf } = await source("site/search.ts", "site/matching.ts");

test("matches are found in the text as it is written, whatever its accents", () => {
  const marked = (text, query) => piecesOf(text, wordsOf(query));
  assert.deepEqual(marked("Le théorème", "THEOREME"), ["Le ", "théorème", ""]);
  assert.deepEqual(marked("e\u0301te\u0301 chaud", "été"), ["", "e\u0301te\u0301", " chaud"]);
  assert.deepEqual(marked("Maß, 𝑥 l’aire", "mass x l'a"), [
    "",
    "Maß",
    ", ",
    "𝑥",
    " ",
    "l’a",
    "ire",
  ]);
  assert.deepEqual(marked("f(x)*2", "(x)*"), ["f", "(x)*", "2"]);
});

test("a theorem's name and a heading come before a mention, and all words must be there", () => {
  const search = new Search([
    {
      file: "a.html",
      title: "Sets",
      passages: [
        [1, "Controlled growth."],
        [2, "By Rolle, it vanishes."],
      ],
    },
    {
      file: "b.html",
      title: "Maps",
      passages: [
        [1, "Theorem 2 (Rolle). It vanishes.", "theorem"],
        [2, "Growth", "heading", "growth"],
        [3, `${"Long text. ".repeat(20)}It doubles. ${"More text. ".repeat(30)}`],
      ],
    },
  ]);
  const places = (query) => search.find(query, 9).map(({ file, place }) => `${file} ${place}`);
  assert.deepEqual(places("rolle"), ["b.html 1", "a.html 2", "a.html 1"]);
  assert.deepEqual(places("growth"), ["b.html 2", "a.html 1"]);
  assert.deepEqual(places("sets vanishes"), ["a.html 2"]);
  const [{ passage, anchor, titles }] = search.find("doubles", 9);
  assert.deepEqual([anchor, titles], ["growth", ["Maps", "Growth"]]);
  assert.match(passage, /^… (Long|text\.) .{30,50} doubles\. .{130,150} …$/);
});
