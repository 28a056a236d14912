// A page shows results, which `engine/shim/typeset.cc` sets, beside answers and solutions, which
// `marking/typeset.ts` sets with no engine. This table holds the two to the same notation.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../assets/source.js";
import { session } from "../picture/studio.js";

const { parse, typeset } = await source("marking/parse.ts", "marking/typeset.ts");

/** Code, and then its MathML as `outline` gives it. */
const SAME = `
  2.5e-20             2.5×sup{10|−20}
  -2/3                −frac{2|3}
  a-(b+c)             a−(b+c)
  -(a+b)*c            −(a+b)c
  a*(-b)              a⋅(−b)
  a/(b/c)             frac{a|frac{b|c}}
  2*x*y               2xy
  x*2                 x⋅2
  2*(1/2)             2⋅frac{1|2}
  x*(x+1)             x⋅(x+1)
  (x+1)*(x-1)         (x+1)(x−1)
  2*sin(x)*cos(x)     2 sin(x) cos(x)
  2*speed             2 speed
  speed*x             speed⋅x
  x*speed             x⋅speed
  2*sqrt(x)           2sqrt{x}
  2*surd(x,3)         2⋅root{x|3}
  (a^b)^c             sup{(sup{a|b})|c}
  (-2)^x              sup{(−2)|x}
  (1/2)^x             sup{(frac{1|2})|x}
  sin(x)^2            sup{sin|2}(x)
  sin(x)^n            sup{sin(x)|n}
  ln(x)^2             sup{ln(x)|2}
  sqrt(x)^2           sup{(sqrt{x})|2}
  exp(x)^2            sup{(sup{e|x})|2}
  (n+1)!              (n+1)!
  n!^2                sup{(n!)|2}
  1+2*i               1+2i
  2*pi                2π
  alpha+phi+Omega     α+ϕ+Ω
  varsigma            ς
  x1+u_n              sub{x|1}+sub{u|n}
  x_max               sub{x|max}
  u[n]                sub{u|n}
  abs(x)              |x|
  floor(x)+ceil(x)    ⌊x⌋+⌈x⌉
  binomial(n,k)       (frac{n|k})
  conj(z)             bar{z}
  re(z)+im(z)         Re(z)+Im(z)
  sign(x)             sgn(x)
  asin(x)+acot(x)     arcsin(x)+arccot(x)
  asinh(x)+atanh(x)   arsinh(x)+artanh(x)
  log10(x)+log2(x)    sub{log|10}(x)+sub{log|2}(x)
  Gamma(x)+Zeta(x)    Γ(x)+ζ(x)
  Psi(x)              ψ(x)
  f(x,y)              f(x,y)
  x!=1                x≠1
  x<=1                x≤1
  1..2                1‥2
  [1,2]               [1,2]
  [[1,2],[3,4]]       (table{tr{1|2}|tr{3|4}})
  set[1,2]            {1,2}
  set[]               ∅
  diff(f(x),x)        frac{d|dx}f(x)
  diff(x^2,x,2)       frac{sup{d|2}|dsup{x|2}}(sup{x|2})
  int(t+1,t)          ∫(t+1) dt
  int(g(t),t,0,1)     subsup{∫|0|1}g(t) dt
  sum(k^2,k,1,n)      underover{∑|k=1|n}sup{k|2}
  product(k,k,1,n)    underover{∏|k=1|n}k
`;

/** Code, the engine's notation, that of an answer, and why they differ. */
const DIFFERENT = [
  ["a+(b+c)", "a+b+c", "a+(b+c)", "an answer keeps the brackets that were typed"],
  ["x>0 and x<1", "x>0∧x<1", "x>0 and x<1", "only an answer knows the reader's language"],
  ["inf", "+∞", "∞", "Giac also has an infinity without a sign"],
];

/** MathML's characters and layout, without its attributes and its grouping. */
function outline(mathml) {
  const open = [{ children: [] }];
  const marked = mathml.replace(/<mrow style="border-top/g, '<mbar style="');
  for (const [, closes, name, text] of marked.matchAll(/<(\/?)m(\w+)[^>]*>([^<]*)/g)) {
    if (!closes) {
      open.push({ name, children: text ? [text.replace("&lt;", "<").replace("&gt;", ">")] : [] });
      continue;
    }
    const { name: opened, children } = open.pop();
    const isFlat = ["ath", "row", "i", "n", "o", "text", "td"].includes(opened);
    const layout = opened === "space" ? " " : `${opened}{${children.join("|")}}`;
    open.at(-1).children.push(isFlat ? children.join("") : layout);
  }
  return open[0].children.join("");
}

/** LaTeX without what does not show. An answer also sets the constants `e` and `i` upright. */
function visible(latex) {
  return latex
    .replace(/\\mathrm\{([ei])\}/g, "$1")
    .replaceAll("{}", "")
    .replace(/\\[lr]vert/g, "|")
    .replace(/\\(le|ge|ne)q/g, "\\$1")
    .replace(/\\(left|right|allowbreak)|(?<!\\)[{}]| /g, "");
}

const giac = await session();
const bothOf = (code) => [giac(`quote(${code})`), typeset(parse(code), "en")];

for (const row of SAME.trim().split("\n")) {
  const [code, expected] = row.trim().split(/ {2,}/);
  test(`both typesetters set ${code}`, () => {
    const [result, answer] = bothOf(code);
    assert.deepEqual([outline(result.mathml), outline(answer.mathml)], [expected, expected]);
    assert.equal(visible(answer.latex), visible(result.latex));
  });
}

for (const [code, result, answer, reason] of DIFFERENT) {
  test(`the typesetters differ on ${code}: ${reason}`, () => {
    assert.deepEqual(
      bothOf(code).map(({ mathml }) => outline(mathml)),
      [result, answer],
    );
  });
}
