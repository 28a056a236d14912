// How Giac's syntax and a reader's text become trees, and which text is refused.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { parse, parseIfPossible } = await source("marking/parse.ts");

/** Every bracket is written, so that a row shows the tree and does not rest on the printer. */
function shape({ op, text, args }) {
  return args.length > 0 ? `(${[text ?? op, ...args.map(shape)].join(" ")})` : (text ?? op);
}

function read(text, { solution = "x+y", lang = "en" } = {}) {
  return parse(text, { lang, decimalComma: lang !== "en", solution: parse(solution), log: false });
}

for (const [text, expected] of [
  ["1-2*x^3", "(+ 1 (neg (* 2 (^ x 3))))"],
  ["-x^2", "(neg (^ x 2))"],
  ["2^3^4", "(^ 2 (^ 3 4))"],
  ["a/b/c", "(/ (/ a b) c)"],
  ["a/b*c", "(* (/ a b) c)"],
  ["n!^2", "(^ (factorial n) 2)"],
  ["1<x<=2", "(and (< 1 x) (<= x 2))"],
  ["a or b and not c", "(or a (and b (not c)))"],
  ["log(x)+integrate(x,x)", "(+ (ln x) (int x x))"],
  ["f(x,1)", "(f x 1)"],
  ["x(x+1)", "(* x (+ x 1))"],
  ["list[1,2]", "(solutions 1 2)"],
  ["%{1,2%}", "(set 1 2)"],
  ["m[0,1]", "(at m 0 1)"],
  ["1..n", "(.. 1 n)"],
]) {
  test(`Giac's ${text}`, () => assert.equal(shape(parse(text)), expected));
}

test("a known function with other arguments is left to Giac, as a call", () => {
  assert.deepEqual([parse("sum(k,k,1,n)").op, parse("sum([1,2])").op], ["sum", "call"]);
});

test("a program is not mathematics", () => {
  assert.equal(parseIfPossible("f(x):=x"), undefined);
});

for (const [text, expected, context] of [
  ["2xy", "(* 2 x y)"],
  ["2pixsinx", "(* 2 pi x (sin x))"],
  ["sin 2x cos y", "(* (sin (* 2 x)) (cos y))"],
  ["sin^2 x", "(^ (sin x) 2)"],
  ["x² − 3×y", "(+ (^ x 2) (neg (* 3 y)))"],
  ["sin^-1 x", "(asin x)"],
  ["1/2 ln x", "(* (/ 1 2) (ln x))"],
  ["log_3 x", "(logb x 3)"],
  ["1 500 000", "1500000"],
  ["√2", "(sqrt 2)"],
  ["||x|-1|", "(abs (+ (abs x) (neg 1)))"],
  ["x=+-2", "(= x (pm 2))"],
  ["ab", "ab", { solution: "ab+1" }],
  ["1,5x", "(* 1.5 x)", { lang: "fr" }],
  ["1,5; 2", "(sequence 1.5 2)", { lang: "fr" }],
  ["x=1 oder x=2", "(or (= x 1) (= x 2))", { lang: "de" }],
]) {
  test(`a reader's ${text}`, () => assert.equal(shape(read(text, context)), expected));
}

for (const [text, key, args] of [
  [" ", "read.empty"],
  ["x+", "read.unfinished"],
  ["(x+1", "read.unclosed", { text: ")" }],
  ["x$", "read.character", { text: "$" }],
  ["banana", "read.word", { text: "banana" }],
  ["1 2", "read.operator", { first: "1", second: "2" }],
  ["sin(x,y)", "read.arguments", { text: "sin" }],
  ["1/2x", "read.ambiguous", { first: "(1/2)*x", second: "1/(2*x)" }],
  ["x^1/2", "read.ambiguous", { first: "x^(1/2)", second: "x/2" }],
  ["ln^-1 x", "read.ambiguous", { first: "exp(x)", second: "1/ln(x)" }],
  ["log x", "read.ambiguous", { first: "ln", second: "log10" }],
  ["x:=1", "mark.program"],
  [`${"(".repeat(50)}x${")".repeat(50)}`, "read.long"],
]) {
  test(`refuses ${text.slice(0, 20)} as ${key}`, () => {
    assert.throws(
      () => read(text),
      ({ verdict }) => {
        assert.deepEqual([verdict.key, verdict.args], [key, args]);
        return true;
      },
    );
  });
}
