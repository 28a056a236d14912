// A printed tree has the brackets that it needs, and is read back as the same tree.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { parse, print, keyOf } = await source(
  "marking/parse.ts",
  "marking/print.ts",
  "marking/tree.ts",
);

for (const [text, forGiac, forReader = forGiac] of [
  ["((x))+(2*y)", "x+2*y"],
  ["a-(b-c)", "a-(b-c)"],
  ["a*(-b)", "a*(-b)"],
  ["(-x)^2", "(-x)^2"],
  ["2^3^4", "2^(3^4)"],
  ["a/(b*c)", "a/(b*c)"],
  ["a/b*c", "a/b*c", "(a/b)*c"],
  ["1<x<2", "1<x and x<2", "1<x<2"],
  ["(a or b) and not c", "(a or b) and (not(c))"],
  ["n!", "factorial(n)"],
  ["{1,[2,3]}", "set[1,[2,3]]"],
  ["chain+1", "chain+1"],
]) {
  test(`prints ${text}`, () => {
    const tree = parse(text);
    assert.deepEqual([print(tree), print(tree, "reader")], [forGiac, forReader]);
    assert.equal(keyOf(parse(forReader)), keyOf(tree));
  });
}
