// Exercises: answering, variants, progress and saved answers.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import {
  build,
  buildFile,
  castex,
  cell,
  command,
  eventually,
  fences,
  folder,
  open,
  PHONE,
  ROOT,
  tool,
  violations,
  write,
} from "./harness.js";

const WORKSHEET = join(ROOT, "examples/worksheet.md");
const worksheet = buildFile(WORKSHEET);

/** By its label, or by its number from 0. */
function exercise(page, which) {
  const root = page.locator(
    typeof which === "number" ? `.castex-exercise >> nth=${which}` : `#${which}`,
  );
  const input = root.locator("textarea.castex-input");
  const settled = () => eventually(() => root.getAttribute("data-state"), "ready");
  const press = async (name) => {
    await root.getByRole("button", { name, exact: true }).click();
    await settled();
  };
  return {
    ...{ root, input, press, settled },
    correct: () => root.getAttribute("data-correct"),
    /** Gives `data-correct` and the feedback. */
    async answer(text) {
      await input.fill(text);
      await input.press(which === "steps" ? "Control+Enter" : "Enter");
      await settled();
      return `${await root.getAttribute("data-correct")}: ${await root.locator(".castex-feedback").textContent()}`;
    },
    /** The symbols of the formula in the paragraph before it, as a reader would type them. */
    question: () =>
      root.evaluate((element) => {
        let block = element.closest("p, div");
        while (!block.querySelector(".castex-value")) block = block.previousElementSibling;
        const copy = block.querySelector("math").cloneNode(true);
        for (const note of copy.querySelectorAll("annotation")) note.remove();
        return copy.textContent.replace(/[\s\u2061-\u2064]/g, "").replaceAll("−", "-");
      }),
  };
}

/** Solves the worksheet's first question from what the page shows. */
async function factors(page) {
  const [, b, c] = /^2.?x2\+(\d+).?x-(\d+)$/.exec(await exercise(page, "factor").question());
  const root = Math.sqrt(b * b + 8 * c);
  return `2(x−${(root - b) / 4})(x+${(root + Number(b)) / 4})`;
}

async function integral(page) {
  const [, m, w] = /(\d)xcos\((\d)x\)/.exec(await exercise(page, "by-parts").question());
  return `${m}x sin(${w}x)/${w}+${m}cos(${w}x)/${w * w}`;
}

const progress = (page) => page.locator(".castex-progress").textContent();

async function exported(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), tool(page, "Export")]);
  return readFileSync(await download.path(), "utf8");
}

test("a student works through the worksheet on a phone, from a file", async (t) => {
  const page = await open(t, worksheet, { ...PHONE, file: true });
  assert.equal(await progress(page), "0 of 15");
  const [product, antiderivative] = [await factors(page), await integral(page)];
  const tasks = [
    [
      "factor",
      product,
      `(${product.replace("2(x−", "2x−2·")}`,
      /^false: Equal, but not fully factored/,
    ],
    ["expand", "8a³−12a²b+6ab²−b³", "(2a-b)^3", /^false: Equal, but not multiplied out/],
    ["one-fraction", "2/(n²+2n)", "1/n-1/(n+2)", /^false: Equal, but not a single fraction/],
    ["surd", "√3", "3/√3", /^false: .* a root in a denominator/],
    ["split", "2/(x-1)+3/(x+2)", "3/(x-1)+2/(x+2)", /^false: .* at x = 2/],
    ["roots", "x=3 or 2x=1", "x=3", /^false: There are too few/],
    ["interval", "1<x<2", "1≤x<2", /^false: This holds at x = 1/],
    ["by-parts", `${antiderivative}+C`, antiderivative, /^false: The constant of integration/],
    ["estimate", "0.75", "0.82", /^false: This is not close enough/],
    ["square", "(x−3)²−4", "(x-1)(x-5)", /^false: .* square is not completed/],
    ["linear-inequality", "]-∞;-2[", "-2x>4", /^false: .* not solved for x/],
    ["angles", "x=±π/3+2nπ", "x=±π/3", /^false: Some solutions are missing/],
    ["speed", "45.0 km/h", "12.5", /^false: The unit is missing/],
    ["steps", "x(x-2)=0\nx=0 or x=2", "x=2", /^false: .* line 1 loses x = 0/],
    ["own-check", "(1-x)(x+2)(2+x²)", "x-1", /^false: It is not zero at x = −2/],
  ];
  for (const [index, [label, right, wrong, reason]] of tasks.entries()) {
    assert.match(await exercise(page, label).answer(wrong), reason);
    assert.equal(await exercise(page, label).answer(right), "true: Correct.", label);
    assert.equal(await progress(page), `${index + 1} of 15`);
  }
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  assert.deepEqual(await violations(page), []);
  await page.reload();
  await eventually(() => progress(page), "15 of 15");
});

test("the reading follows the typing, and a syntax error is not a wrong answer", async (t) => {
  const page = await open(t, worksheet, { browser: "firefox" });
  const { root, input, answer, press, correct } = exercise(page, "factor");
  await input.fill("x^2/3");
  assert.equal(await root.locator(".castex-reading mfrac msup").textContent(), "x2");
  await input.fill("1/2x");
  await eventually(() => root.locator(".castex-reading").textContent(), /ambiguous/);
  assert.equal(await answer("2(x"), "null: A closing ) is missing.");
  assert.match(await answer("<img src=x onerror=alert(1)>"), /^null: /);
  assert.equal(await answer(await factors(page)), "true: Correct.");
  await input.press("1");
  assert.deepEqual([await correct(), await progress(page)], [null, "0 of 15"]);

  const shown = () => root.locator(":is(.castex-hint, .castex-solution):visible").count();
  for (const [count, name] of ["Hint", "Another hint", "Solution"].entries()) {
    assert.equal(await shown(), count);
    await press(name);
  }
  await page.reload();
  await eventually(shown, 3);
});

test("marking sees the author's set-up, and never the reader's variables", async (t) => {
  const page = await open(
    t,
    build(
      `${fences(["c:=2"])}\nSquare x, and add \`{giac} c\`.\n\n\`\`\`giac\n#| exercise: equivalent\nx^2+c\n\`\`\`\n`,
    ),
  );
  const { answer } = exercise(page, 0);
  await cell(page, 0).run("c:=5; x:=3");
  assert.equal(await answer("x^2+2"), "true: Correct.");
  assert.match(await answer("11"), /^false/);
  assert.match(await answer("x^2+c"), /^false: The solution has no c/);
  const value = page.locator(".castex-value");
  assert.deepEqual(
    [await value.getAttribute("data-text"), await value.getAttribute("data-state")],
    ["2", "ready"],
  );
  assert.match(await answer("a:=5"), /^false: .*assignment/);
  assert.equal(await command(page, "a"), "a");
});

test("new numbers change one question and its solution, and are saved and marked again", async (t) => {
  const page = await open(t, worksheet);
  const [first, other] = [exercise(page, "factor"), exercise(page, "by-parts")];
  const [old, unchanged] = [await factors(page), await integral(page)];
  assert.equal(await first.answer(old), "true: Correct.");
  await first.press("New numbers");
  const fresh = await factors(page);
  assert.notEqual(fresh, old);
  assert.deepEqual([await first.input.inputValue(), await integral(page)], ["", unchanged]);
  assert.match(await first.answer(old), /^false/);
  assert.equal(await first.answer(fresh), "true: Correct.");
  assert.equal(await command(page, "p"), /x−(\d+)/.exec(fresh)[1], "the reader's session follows");
  await other.press("New numbers");
  const redrawn = await integral(page);
  assert.notEqual(redrawn, unchanged);
  assert.equal(await other.answer(`${redrawn}+k`), "true: Correct.");
  assert.equal(await page.locator(".castex-value:visible, .castex-stale-count:visible").count(), 0);

  await page.reload();
  await eventually(() => progress(page), "2 of 15");
  assert.deepEqual([await factors(page), await integral(page)], [fresh, redrawn]);

  const work = write(join(folder(), "student.json"), await exported(page));
  const table = castex(["mark", WORKSHEET, dirname(work)]);
  assert.match(table, /,factor,[1-9]\d*,[^\n]*,1,right,/);
  assert.match(table, /,by-parts,[1-9]\d*,[^\n]*,1,right,/);
  assert.equal(castex(["mark", worksheet, work]), table);

  await tool(page, "Start over");
  await page.getByRole("alertdialog").getByRole("button").first().click();
  await eventually(() => factors(page), old);
  assert.equal(await progress(page), "0 of 15");
});

test("a visible set-up and its dependents follow new numbers, and a link carries them", async (t) => {
  const path = build(fences(["n:=randint(100,999)", "n+1", "#| exercise: equivalent\n2*n"]));
  const page = await open(t, path);
  const old = await cell(page, 0).text();
  await exercise(page, 0).press("New numbers");
  const n = Number(await cell(page, 0).text());
  assert.notEqual(String(n), old);
  assert.deepEqual(
    [await cell(page, 1).text(), await cell(page, 1).state()],
    [`${n + 1}`, "ready"],
  );
  assert.equal(await cell(page, 1).run("3*n"), `${3 * n}`);
  assert.equal(await cell(page, 0).run(), `${n}`, "running it again does not change the question");
  assert.equal(await exercise(page, 0).answer(`${2 * n}`), "true: Correct.");

  await tool(page, "Share link");
  const other = await open(t, path);
  await other.goto(await page.locator(".castex-notice input").inputValue());
  await other.getByRole("alertdialog").getByRole("button").first().click();
  await eventually(() => progress(other), "1 of 1");
  assert.equal(await cell(other, 0).text(), `${n}`);
});

test("an imported verdict is reached anew, in whichever encoding it comes", async (t) => {
  const one = await open(t, worksheet);
  await exercise(one, "surd").answer("√3");
  await exercise(one, "interval").answer("x<2");
  const forged = (await exported(one)).replace('"correct": false', '"correct": true');
  assert.doesNotMatch(forged, /sqrt\(3\)|1<x<2/, "the file gives no solution away");

  const two = await open(t, worksheet);
  const buffer = Buffer.from(`\ufeff${forged}`, "utf16le");
  await two.setInputFiles("input[type=file]", { name: "a.json", mimeType: "text/plain", buffer });
  await eventually(() => exercise(two, "interval").correct(), "false");
  assert.deepEqual(
    [await exercise(two, "surd").correct(), await progress(two)],
    ["true", "1 of 15"],
  );
});

test("after the author corrects a solution, the saved answer is marked again", async (t) => {
  const into = folder();
  const sheet = (solution) =>
    build(fences([`#| exercise: equivalent\n${solution}`], "lang: fr"), { into });
  const page = await open(t, sheet("3"));
  assert.equal(await exercise(page, 0).answer("2,5"), "false: Ce n’est pas égal à la solution.");
  sheet("5/2");
  await page.reload();
  await eventually(() => progress(page), "1 sur 1");
});

test("a check that never ends gives no verdict, and the next one works", async (t) => {
  const check = "slow(a,b):={ while (a==0) { b:=a; }; return a==b; }:;";
  const page = await open(t, build(fences([check, "#| exercise: slow\n1"])));
  assert.match(await exercise(page, 0).answer("0"), /^null: Could not check/);
  assert.equal(await exercise(page, 0).answer("1"), "true: Correct.");
});

test("exercises work in LaTeX, and on a site that castex has not built", async (t) => {
  const latex = build(
    String.raw`\documentclass{article}\newcommand\D{\mathrm{d}}\begin{document}
\begin{giaconloadhide}
k:=randint(2,3):;
\end{giaconloadhide}
Find \[\frac{\D^2}{\D x^2}\giac{k}x^3\]

\giacexercise{equivalent}{diff(k*x^3,x,2)}
\end{document}`,
    { name: "page.tex" },
  );
  const page = await open(t, latex);
  for (const _ of [1, 2]) {
    const [, k] = /(\d)x3$/.exec(await exercise(page, 0).question());
    assert.equal(await exercise(page, 0).answer(`${6 * k}x`), "true: Correct.");
    await exercise(page, 0).press("New numbers");
    assert.doesNotMatch(await exercise(page, 0).question(), new RegExp(`${k}x3$`));
    assert.equal(await page.locator("math[display=block]:visible").count(), 1);
  }

  const block = (code) => `<pre><code class="language-giac">${code}</code></pre>`;
  const plain = write(
    join(dirname(latex), "plain.html"),
    `<!doctype html><html lang="en"><link rel="stylesheet" href="castex/castex.css">
    <script src="castex/castex.js" defer></script>${block("#| include: false\nk:=randint(2,999)")}
    <p>Double <code>{giac} k</code>.</p>${block("#| exercise: equivalent\n2*k")}`,
  );
  const site = await open(t, plain);
  const number = () => site.locator(".castex-value").getAttribute("data-text");
  await exercise(site, 0).press("New numbers");
  assert.equal(await exercise(site, 0).answer(`${2 * (await number())}`), "true: Correct.");
});

test("without scripts, a checkbox shows the hints and the solution", async (t) => {
  const page = await open(t, worksheet, { javaScriptEnabled: false });
  const { root } = exercise(page, "expand");
  assert.equal(await root.locator(".castex-solution").isVisible(), false);
  await root.getByRole("checkbox").check();
  assert.equal(await root.locator(":is(.castex-hint, .castex-solution):visible").count(), 2);
});

test("a working has several lines, also on a phone, and its feedback names the first bad one", async (t) => {
  const page = await open(t, worksheet, PHONE);
  const { root, input, press, settled, correct } = exercise(page, "steps");
  await input.click();
  await eventually(() => input.isEditable(), true);
  await input.pressSequentially("x^2-2x=0\nx-2=0\nx=2");
  assert.equal(await root.locator(".castex-step math").count(), 3);
  assert.equal(await correct(), null);
  await press("Check");
  assert.equal(
    await root.locator(".castex-feedback").textContent(),
    "The step to line 2 loses x = 0.",
  );
  assert.ok(await input.evaluate((field) => field.scrollHeight <= field.clientHeight + 1));
  assert.deepEqual(await violations(page), []);

  await input.fill("x(x-2)=0\nx=0 or x=2");
  await input.press("Control+Enter");
  await settled();
  assert.equal(await correct(), "true");
  assert.equal(await exercise(page, "speed").answer("45.0 km/h"), "true: Correct.");
});
