// Seeded properties of each check: rewritings of a solution pass, and perturbations fail.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../assets/source.js";
import { expect, mark } from "./marker.js";

const { randomStream } = await source("base/random.ts");
const ROUNDS = Number(process.env.CASTEX_TEST_ROUNDS ?? 120) / 8;

/** `draw` gets four whole numbers from 2 to 9, and gives a line with its `right` and `wrong` answers. */
function property(check, draw) {
  test(`${check}: rewritings pass, and perturbations fail`, async () => {
    const random = randomStream(check);
    for (let round = 0; round < ROUNDS; round++) {
      const { right, wrong, ...line } = draw(
        ...Array.from({ length: 4 }, () => 2 + Math.floor(random() * 8)),
      );
      for (const answer of right) await expect("right", { check, ...line, answer });
      for (const answer of wrong) await expect("wrong", { check, ...line, answer });
    }
  });
}

property("simplified", (a, b, c) => ({
  solution: `${a + b}*x^2+${c}*sqrt(7)`,
  right: [`${c}√7+${a + b}x²`, `x^2*${a + b}+7^(1/2)*${c}`],
  wrong: [
    `${a}x²+${b}x²+${c}√7`,
    `${a + b}x²+√${7 * c * c}`,
    `${a + b}x·x+${c}√7`,
    `${(a + b) * c}x²/${c}+${c}√7`,
    `${a + b}x²+${c + 1}√7-√7`,
  ],
}));

property("solved", (a, b, c) => ({
  solution: `solve(${b}-${a}*x<${b - a * c},x)`,
  right: [`x>${c}`, `${c}<x`, `(${c},∞)`, `S=]${c};+∞[`],
  wrong: [`${a}x>${a * c}`, `x-${c}>0`, `x>=${c}`, `x<${c}`, `[${c},∞)`],
}));

property("completed-square", (a, b, c) => ({
  solution: `${a}*x^2-${2 * a * b}*x+${a * b * b + c}`,
  right: [`${a}(x-${b})²+${c}`, `${c}+${a}(${b}-x)^2`, `${a}((x-${b})²+${c}/${a})`],
  wrong: [`${a}(x+${b})²+${c}`, `${a}x(x-${2 * b})+${a * b * b + c}`, `${a}(x-${b})(x-${b})+${c}`],
}));

property("scientific", (a, b, c) => ({
  solution: `${a}${b}/10^${c + 1}`,
  right: [`${a}.${b}e-${c}`, `${a}.${b}×10^-${c}`, `${a}.${b}0*10^(-${c})`],
  wrong: [`${a}${b}e-${c + 1}`, `0.${a}${b}×10^-${c - 1}`, `${a}.${b}e${c}`],
}));

property("exponential", (a, b, c) => ({
  solution: `${a}*(cos(pi/${b})+i*sin(pi/${b}))`,
  right: [`${a}e^(iπ/${b})`, `exp(i(π/${b}+${2 * c}π))*${a}`],
  wrong: [`-${a}e^(i(π/${b}+π))`, `${a}e^(-iπ/${b})`, `${a}cos(π/${b})+${a}i sin(π/${b})`],
}));

property("same-form", (a, b, c) => ({
  solution: `${a}*(x+${b})*(y-${c})`,
  right: [`(y-${c})(${b}+x)*${a}`, `${a}(-${c}+y)(x+${b})`],
  wrong: [`(${a}x+${a * b})(y-${c})`, `-${a}(x+${b})(${c}-y)`, `${a}(x+${b})(y+${c})`],
}));

property("family", (a, b, c) => ({
  solution: `x=${a}/11+k*pi/${b}`,
  right: [`x=${a}/11+(${c}-n)π/${b}`, `x=${a}/11+2nπ/${b} or x=${a}/11+(2n+1)π/${b}`],
  wrong: [`x=${a}/11+${c}nπ/${b}`, `x=${a}/11+nπ/${b * c}`, `x=${a}/11+nπ/${b}+10^-${5 * c}`],
}));

property("family", (a, b, c, d) => ({
  solution: `c_0*exp(${a}*x)+c_1*sin(${b}*x)+${c}*x`,
  right: [
    `${c}x+A sin(${b}x)+(B+${d})e^(${a}x)`,
    `y=A(e^(${a}x)+sin(${b}x))+${d}B e^(${a}x)+${c}x`,
  ],
  wrong: [
    `A e^(${a}x)+B sin(${b}x)`,
    `A(e^(${a}x)+${d}sin(${b}x))+${c}x`,
    `A e^(${a}x)+B sin(${b}x)+C x`,
    `A e^(${a}x)+B sin(${b}x)+${c}x+|x-${d}0|+x-${d}0`,
  ],
}));

property("span", (a, b, c, d) => {
  const [u, v] = [`(1,0,${a})`, `(0,1,${b})`];
  return {
    solution: `set[[1,0,${a}],[0,1,${b}]]`,
    right: [`{${v},${u}}`, `{${c}${u}+${v},${u}-${d}${v}}`],
    wrong: [`{${u},${c}${u}}`, `{${u},(0,1,${b}+10^-${5 * d})}`, `{${u},${v},${u}+${v}}`, u],
  };
});

property("units", (a, b) => ({
  solution: `${a}${b}_(m/s)`,
  right: [`${a}${b}00 cm/s`, `${((10 * a + b) * 36) / 10} km/h`, `0.0${a}${b} km s^-1`],
  wrong: [`${a}${b} km/h`, `${a}${b} m/s²`, `${a}${b}`, `${10 * a + b + 2} m/s`],
}));

property("approx", (a, b, c, d) => {
  const value = Math.sqrt(a + 0.1) * b;
  const [decimals, solution] = [Math.min(c, d), `sqrt(${a}+1/10)*${b}`];
  const near = (shift, places) => (value + shift * 10 ** -decimals).toFixed(places);
  return {
    solution,
    decimals,
    right: [near(0, decimals)],
    wrong: [near(1, decimals), near(-1, decimals), near(0, decimals + 1)],
  };
});

property("approx", (a, b, sigfigs) => {
  const value = Math.exp(a) / 10 ** b;
  const right = [value.toExponential(sigfigs - 1)];
  const wrong = [
    value.toExponential(sigfigs),
    (value * (1 + 10 ** (1.1 - sigfigs))).toExponential(sigfigs - 1),
  ];
  return { solution: `exp(${a})/10^${b}`, sigfigs, right, wrong };
});

property("working", (a, b, c) => {
  const [factored, last] = [`(x-${a})(x+${b})=0`, `x=${a} or x=-${b}`];
  return {
    start: `${c}*x^2+${c * b}*x=${c * a}*(x+${b})`,
    solution: last,
    right: [`x²+${b}x=${a}(x+${b})\n${factored}\n${last}`, `${factored}\n\n{-${b}, ${a}}`],
    wrong: [`${c}x=${c * a}\n${last}`, `x${factored}\n${last}`, factored, `${factored}\nx=${a}`],
  };
});

test("no text makes a check fail, and none is accepted by chance", async () => {
  const random = randomStream("noise");
  const pick = (items) => items[Math.floor(random() * items.length)];
  const pieces = [..."xykmsR012.,;+-*/^()[]{}=<±%°∞∪∈\\_ \n", "log_", " or ", "S=", "o(", "km"];
  const lines = [
    { check: "family", solution: "x=987+k*pi" },
    { check: "family", solution: "987*c_0*exp(x)" },
    { check: "family", solution: "[987*t,t+654]" },
    { check: "span", solution: "[987,654]" },
    { check: "units", solution: "987_m" },
    { check: "working", solution: "x=987", start: "2*x=1974" },
    { check: "approx", solution: "987", sigfigs: 3 },
    { check: "solved", solution: "x=987 and y=654" },
  ];
  for (let round = 0; round < ROUNDS * 80; round++) {
    const answer = Array.from({ length: pick([1, 2, 3, 4, 6, 9]) }, () => pick(pieces)).join("");
    const line = { ...pick(lines), answer };
    const { verdict, feedback } = await mark(line);
    assert.match(verdict, /^(wrong|unread|undecided)$/, `${JSON.stringify(line)}: ${feedback}`);
    assert.doesNotMatch(feedback, /\{[a-z]{2,}\}|undefined|NaN/, answer);
  }
});
