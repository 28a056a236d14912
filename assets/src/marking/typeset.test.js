// How a reading or a solution is shown, in LaTeX and in MathML.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { parse, typeset } = await source("marking/parse.ts", "marking/typeset.ts");

for (const [text, latex, lang = "en"] of [
  ["-1/(x+1)", String.raw`-\frac{1}{x+1}`],
  ["(x+1)^2", String.raw`{\left(x+1\right)}^{2}`],
  ["2*x*3", String.raw`2x\cdot 3`],
  ["k*(x+1)", String.raw`k\cdot \left(x+1\right)`],
  ["exp(1)^2+exp(x)^2", String.raw`{\mathrm{e}}^{2}+{\left({\mathrm{e}}^{x}\right)}^{2}`],
  ["surd(alpha_1,5)", String.raw`\sqrt[{5}]{\alpha _{1}}`],
  ["int(x,x,0,1)", String.raw`\int _{0}^{1}x\,\mathrm{d}x`],
  ["sum(k,k,1,n)", String.raw`\sum _{k=1}^{n}k`],
  ["0<x<=1", String.raw`0<x\le 1`],
  ["x=1 or x=2", String.raw`x=1\ \text{ou}\ x=2`, "fr"],
  ["[1.5,2]", String.raw`\left[1{,}5;2\right]`, "de"],
]) {
  test(`sets ${text} in ${lang}`, () => assert.equal(typeset(parse(text), lang).latex, latex));
}

test("MathML escapes its signs", () => {
  assert.equal(
    typeset(parse("x<1"), "en").mathml,
    '<math displaystyle="true"><mrow><mrow><mi>x</mi><mo>&lt;</mo><mn>1</mn></mrow></mrow></math>',
  );
});
