// Every language is listed, and its texts take the same arguments as the English ones.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { source } from "../../source.js";

const { languageOf, translate } = await source("base/messages.ts");

const folder = new URL("../../locales/", import.meta.url);

function argumentsOf(file) {
  const texts = Object.entries(JSON.parse(readFileSync(new URL(file, folder), "utf8")));
  return Object.fromEntries(
    texts.map(([key, text]) => [key, (text.match(/\{\w+\}/g) ?? []).sort()]),
  );
}

for (const file of readdirSync(folder)) {
  test(file, () => {
    const lang = file.replace(".json", "");
    assert.equal(languageOf(`${lang.toUpperCase()}-CA`), lang);
    assert.deepEqual(argumentsOf(file), argumentsOf("en.json"));
  });
}

test("a language without a table gets English", () => {
  assert.equal(translate("tlh", "cell.figure", { figure: 2 }), "Figure 2:");
});
