import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { source } from "../../source.js";

const { nearest, suggestion } = await source("base/nearest.ts");
const cases = JSON.parse(readFileSync(new URL("nearest.cases.json", import.meta.url), "utf8"));

test("the nearest name is the one that Rust finds too", () => {
  for (const { typed, known, meant } of cases)
    assert.equal(nearest(typed, known) ?? null, meant, typed);
});

test("a suggestion may also be a longer or a shorter name", () => {
  assert.equal(suggestion("time", ["eval", "timelimit"]), "timelimit");
  assert.equal(suggestion("show-output", ["eval", "output"]), "output");
  assert.equal(suggestion("ti", ["timelimit"]), undefined);
});
