// The ticks of an axis, and their labels.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { ticksOf, formatNumber } = await source("picture/ticks.ts");

for (const [range, most, scale, labels] of [
  [[-1, 1], 4, {}, "−1 −0.5 0 0.5 1"],
  [[0.1, 0.4], 4, {}, "0.1 0.2 0.3 0.4"],
  [[0, 2 * Math.PI], 5, { pi: true }, "0 π/2 π 3π/2 2π"],
  [[0, 9], 10, { step: 3 }, "0 3 6 9"],
  [[2, 5], 4, { log: true }, "100 1000 10⁴ 10⁵"],
]) {
  test(`the ticks ${labels}`, () => {
    assert.equal(
      ticksOf(range, most, scale)
        .map(({ label }) => label)
        .join(" "),
      labels,
    );
  });
}

test("a number has the digits that its step needs", () => {
  assert.deepEqual(
    [1, 0.01].map((step) => formatNumber(Math.PI, step)),
    ["3", "3.14"],
  );
});
