// The checks of form that need no engine. `tests/tests/marking/` has the others.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { FORMS, parse } = await source("marking/forms.ts", "marking/parse.ts");

for (const [check, answer, key] of [
  ["expanded", "x^2+2*x+1", "mark.right"],
  ["expanded", "x*(x+2)+1", "form.unexpanded"],
  ["expanded", "sin(x+1)", "mark.right"],
  ["single-fraction", "-(x+1)/x", "mark.right"],
  ["single-fraction", "1+1/x", "form.notSingle"],
  ["single-fraction", "(1+1/x)/2", "form.nested"],
]) {
  test(`${answer} as ${check}`, () => {
    const aim = { solution: parse("x"), variable: parse("x") };
    assert.equal(FORMS.get(check)(parse(answer), aim).key, key);
  });
}
