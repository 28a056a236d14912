// Reading and writing a slider's numbers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { readNumber, writeNumber } = await source("cell/number.ts");

for (const [text, value] of [
  ["−.5", -0.5],
  ["1+2*3", 7],
  ["-2^2", -4],
  ["2^-1", 0.5],
  ["2π", 2 * Math.PI],
  ["sqrt(9)/(1+1)", 1.5],
  ["1e3", 1000],
  ["", undefined],
  ["(1", undefined],
  ["1 2", undefined],
  ["1/0", undefined],
]) {
  test(`reads "${text}"`, () => assert.equal(readNumber(text), value));
}

for (const [value, text] of [
  [3, "3"],
  [0.1 + 0.2, "0.3"],
  [1e-7, "1e-7"],
  [-2.5e21, "-2500000000000000000000"],
]) {
  test(`writes ${value}`, () => assert.equal(writeNumber(value), text));
}
