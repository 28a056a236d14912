// The editor's view of Giac source: tokens, brackets and the names that help is about.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { tokenize, pairBrackets, topicsAt, offsetOf } = await source("browser/tokens.ts");

const textsOf = (kind, code, python = false) =>
  tokenize(code, python).flatMap((token) => (token.kind === kind ? [token.text] : []));

test("the tokens cover the code, also when it is unfinished", () => {
  const code = 'f(x):={ // é\n  return "a\\"b /* 1.5e3';
  assert.equal(
    tokenize(code, false)
      .map(({ text }) => text)
      .join(""),
    code,
  );
});

test("`//` starts a comment in Giac's syntax, and divides in Python's", () => {
  assert.deepEqual(textsOf("comment", "7 // 2"), ["// 2"]);
  assert.deepEqual(textsOf("comment", "7 // 2 # half", true), ["# half"]);
});

test("a range is not a decimal", () => {
  assert.deepEqual(textsOf("number", "1..2.5e-3"), ["1", "2.5e-3"]);
});

test("a bracket in a string has no partner", () => {
  const pairs = pairBrackets(tokenize('f(")")', false));
  assert.deepEqual([...pairs.keys()].map(({ start }) => start).sort(), [1, 5]);
});

test("help is first about the call around the caret", () => {
  assert.deepEqual(topicsAt(tokenize("solve(diff(1, 2))", false), 13).slice(0, 2), [
    "diff",
    "solve",
  ]);
});

test("the engine's line and column become an offset", () => {
  assert.equal(offsetOf("ab\ncde", 2, 2), 4);
});
