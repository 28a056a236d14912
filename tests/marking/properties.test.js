// Seeded properties: an expression equals its own rewritings, and differs from its perturbations.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../assets/source.js";
import { session } from "../picture/studio.js";
import { expect, mark } from "./marker.js";

const { randomStream } = await source("base/random.ts");
const giac = await session();
const ROUNDS = Number(process.env.CASTEX_TEST_ROUNDS ?? 120);

function generator(seed) {
  const draw = randomStream(seed);
  const pick = (items) => items[Math.floor(draw() * items.length)];
  const whole = () => pick([1, 2, 3, 4, 5, 7]);
  /** Real, and without a pole, for all real x and y. */
  const expression = (depth) => {
    if (depth === 0)
      return pick(["x", "x", "y", `(x+${whole()})`, `(${whole()}*x-y)`, `${whole()}`, "pi"]);
    const part = () => expression(depth - 1);
    return pick([
      () => `(${part()}+${part()})`,
      () => `(${part()}-${part()})`,
      () => `(${part()}*${part()})`,
      () => `(${part()}/(${part()}^2+${whole()}))`,
      () => `(${part()}^${pick([2, 3])})`,
      () => `${pick(["sin", "cos", "atan", "abs"])}(${part()})`,
      () => `exp(${expression(0)}/${whole()})`,
      () => `${pick(["ln", "sqrt"])}(${part()}^2+${whole() + 1})`,
    ])();
  };
  return { pick, whole, expression: () => expression(pick([1, 2, 2, 3])) };
}

const IDENTITIES = [
  (f, g) => `(${f}+${g})-${g}`,
  (f, g) => `${f}*(sin(${g})^2+cos(${g})^2)`,
  (f, g) => `(${f}*${g}^2+${f})/(1+${g}^2)`,
  (f, g) => `((${f}+1)^2-(${f}-1)^2)/4+sqrt(${g}^2)-abs(${g})`,
  (f) => `sinh(asinh(${f}))`,
  (f) => `tan(atan(${f}))`,
  (f, g) => `${f}+ln(4*(${g}^2+1))-ln(${g}^2+1)-2*ln(2)`,
  (f) => `0.25*${f}+3*${f}/4`,
];

const PERTURBATIONS = [
  (f, n) => `${f}+${n}`,
  (f, n) => `${f}+10^(-${10 * n})`,
  (f, n) => `${f}+x/${10 ** n}`,
  (f, n) => `${f}+exp(-${40 * n})`,
  (f, n) => `${f}+abs(x-${100 * n})+x-${100 * n}`,
  (f, n) => `${f}+sqrt((x+${n})^2)-(x+${n})`,
  (f, n) => `${f}+sin(${2 * n}*pi*x)`,
  (f, n) => `${f}+abs(x-${n})+abs(x-${n}.001)-abs(2*x-${2 * n}.001)`,
  (f) => `${f}+asin(sin(x))-x`,
];

/** As `expect`, for expressions that may be too wild to check: one for each fifty rounds may be left undecided. */
function mostly() {
  let undecided = 0;
  return async (verdict, line) => {
    const found = await mark(line);
    if (found.verdict === "undecided" && ++undecided <= ROUNDS / 50) return;
    assert.equal(found.verdict, verdict, `${JSON.stringify(line)}: ${found.feedback}`);
  };
}

test("an expression equals what identities make of it", async () => {
  const { pick, expression } = generator("identities");
  for (let round = 0; round < ROUNDS; round++) {
    const solution = expression();
    await expect("right", { solution, answer: pick(IDENTITIES)(solution, expression()) });
  }
});

test("an expression equals what Giac rewrites it to", async () => {
  const { pick, expression } = generator("rewritings");
  let compared = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const solution = expression();
    const { text } = giac(
      `${pick(["expand", "ratnormal", "halftan", "tlin", "exp2pow"])}(${solution})`,
    );
    if (!text || text.length > 600) continue;
    await expect("right", { solution, answer: text });
    compared++;
  }
  assert.ok(compared > ROUNDS * 0.8, `only ${compared} were compared`);
});

test("an expression differs from its perturbations, however they are rewritten", async () => {
  const { pick, whole, expression } = generator("perturbations");
  for (let round = 0; round < ROUNDS; round++) {
    const solution = expression();
    const answer = pick(PERTURBATIONS)(`(${pick(IDENTITIES)(solution, expression())})`, whole());
    await expect("wrong", { solution, answer });
  }
});

test("an antiderivative needs its constant, and nothing else added", async () => {
  const { pick, whole, expression } = generator("antiderivatives");
  const expect = mostly();
  for (let round = 0; round < ROUNDS / 4; round++) {
    const solution = `${expression().replaceAll("y", "2")}+x^5`;
    const same = pick(IDENTITIES)(`(${solution})`, "x");
    const line = { check: "antiderivative", solution };
    await expect("right", { ...line, answer: `${same}+${whole()}+C` });
    await expect("wrong", { ...line, answer: `${same}+${whole()}` });
    await expect("wrong", { ...line, answer: `${same}+x/${10 ** whole()}+C` });
  }
});

test("an inequality equals its solved form, and no other", async () => {
  const { pick, whole } = generator("inequalities");
  for (let round = 0; round < ROUNDS / 4; round++) {
    const [low, gap] = [
      pick([-30, -2, 0, 1, 500]),
      pick([`${whole()}`, `sqrt(${whole() + 1})`, "1/1000"]),
    ];
    const high = `(${low}+${gap})`;
    const solution = `${giac(`expand(${whole()}*(x-(${low}))*(x-${high}))`).text}<=0`;
    await expect("right", { solution, answer: `${low}<=x<=${high}` });
    await expect("wrong", { solution, answer: `${low}<=x<${high}` });
    await expect("wrong", { solution, answer: `${low}<=x<=${high}+10^(-${5 * whole()})` });
  }
});

test("no text makes marking fail, and none but mathematics is accepted", async () => {
  const { pick } = generator("noise");
  const pieces = [
    ..."xyei0123.,;+-*/^()[]{}|<>=!±√²π \"'\\$_",
    "sin",
    "ln",
    " or ",
    " not ",
    "int(",
    "sum(",
    "10^99",
  ];
  for (let round = 0; round < ROUNDS * 20; round++) {
    const answer = Array.from({ length: pick([1, 2, 3, 4, 6, 9]) }, () => pick(pieces)).join("");
    const solution = pick(["987*x+654", "{987,654}", "x<987", "y=987*x", "[[987,2],[3,4]]"]);
    const check = pick([
      "equivalent",
      "equivalent",
      "antiderivative",
      "approx",
      "factored",
      "solved",
      "simplified",
    ]);
    const { verdict, feedback } = await mark({ check, solution, answer, lang: pick(["en", "fr"]) });
    assert.match(verdict, /^(wrong|unread|undecided)$/, `${answer} for ${solution}: ${feedback}`);
    assert.doesNotMatch(feedback, /\{[a-z]{2,}\}|undefined|NaN/, answer);
  }
});
