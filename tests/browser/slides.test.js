// `--slides`: turning, steps, live cells, the address, fitting and printing.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { test } from "node:test";
import {
  build,
  buildFile,
  cell,
  eventually,
  folder,
  idle,
  open,
  PHONE,
  ROOT,
  violations,
} from "./harness.js";

const SOURCE = String.raw`\documentclass{beamer}\usepackage{castex}\title{Talk}\date{}\begin{document}
\maketitle
\section{Start}
\begin{frame}[label=steps]{Steps}
one \pause two \only<2>{brief}
\begin{itemize}\item<3-> three\end{itemize}
\begin{block}<3->{Rule}keep\end{block}
\end{frame}
\begin{frame}{Cells}
\giacinput{a:=2}\pause\giacinput{a^2} $\giac{a+5}=\uncover<3>{y}$
\end{frame}
\section{Finish}
\begin{frame}{Links}\tableofcontents[currentsection]
\hyperlink{steps}{whole} \hyperlink{steps<3>}{third}\end{frame}
\begin{frame}{Full}${"line\\par ".repeat(15)}\end{frame}
\begin{frame}{Tall}${"line\\par ".repeat(45)}\pause last\end{frame}
\end{document}`;
const deck = build(SOURCE, { name: "talk.tex", args: ["--slides"] });
const notes = build(
  `---
title: Notes
---

## List

::: incremental
- first
- second
:::

. . .

after

## Sides

:::: columns
::: {.column width=30%}
left
:::
::: {.column width=70%}
right
:::
::::

## Controls

\`\`\`giac
#| slider: k, 0, 9, 1, 1
plot(k*sin(x))
\`\`\`

## End

bye
`,
  { args: ["--slides"] },
);
const PROJECTOR = { viewport: { width: 1280, height: 720 } };

const hash = (page) => page.evaluate(() => location.hash);
const text = async (page) =>
  (await page.locator(".slide.current").innerText()).replace(/\s+/g, " ").trim();
const box = (page, words) =>
  page.getByText(words, { exact: true }).filter({ visible: true }).boundingBox();

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  return hash(page);
}

async function go(page, place) {
  await page.evaluate(
    (to) =>
      new Promise((done) => {
        addEventListener("hashchange", () => done(), { once: true });
        location.hash = to;
      }),
    place,
  );
}

async function swipe(page, [x, y], across, down = 0) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, touchPoints) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", [{ x, y }]);
  for (const part of [0.5, 1])
    await touch("touchMove", [{ x: x + across * part, y: y + down * part }]);
  await touch("touchEnd", []);
  return hash(page);
}

for (const browser of ["chromium", "firefox"]) {
  test(`keys go through the steps, and a cell stays live across them, in ${browser}`, async (t) => {
    const page = await open(t, deck, { ...PROJECTOR, browser, file: true });
    const seen = [];
    for (const key of ["ArrowRight", "Space", "PageDown", "ArrowLeft"])
      seen.push([await press(page, key), await text(page)]);
    assert.deepEqual(seen, [
      ["#/2", "Steps one"],
      ["#/2/2", "Steps one two brief"],
      ["#/2/3", "Steps one two three Rule keep"],
      ["#/2/2", "Steps one two brief"],
    ]);
    assert.equal(await press(page, "Shift+ArrowRight"), "#/3");
    assert.equal(await page.locator(".slides-counter").innerText(), "3 / 6");

    await cell(page, "a:=2").input.click();
    await press(page, "ControlOrMeta+a");
    await page.keyboard.type("a:= 3 + floor(0)");
    assert.equal(
      await press(page, "Home", "ArrowRight", "ArrowLeft", "PageDown", "End", "Enter"),
      "#/3",
    );
    await eventually(cell(page, 0).text, "3");
    await page.getByRole("button", { name: "Next" }).click();
    assert.equal(await cell(page, 0).input.inputValue(), "a:= 3 + floor(0)");
    assert.equal(await cell(page, 1).run(), "9");
    assert.equal(await page.locator(".castex-cell").count(), 2);
  });
}

test("a result in a formula that changes between steps never keeps its old value in silence", async (t) => {
  const page = await open(t, deck, PROJECTOR);
  await go(page, "#/3/2");
  await cell(page, 0).run("a:=30");
  await page.locator(".castex-stale-count").click();
  await idle(page);
  await eventually(() => text(page), /35/);
  await go(page, "#/3/3");
  assert.match(await text(page), /35/);
});

test("what is covered keeps its room, and is hidden from screen readers with its bullet and box", async (t) => {
  const page = await open(t, deck, PROJECTOR);
  await go(page, "#/2");
  const step = page.locator(".slide.current > :not([hidden])");
  const before = await step.locator(".theorem").evaluate((it) => it.getBoundingClientRect().top);
  assert.doesNotMatch(await page.locator("main").ariaSnapshot(), /two|three|listitem|Rule|Cells/);
  assert.equal(await step.locator(".theorem").isVisible(), false);
  await press(page, "ArrowRight", "ArrowRight");
  assert.equal((await step.locator(".theorem").boundingBox()).y, before);
  assert.equal(
    await page.locator(".slides-bar").getByRole("status").textContent(),
    "Slide 2 of 6, step 3 of 3",
  );
});

test("an empty item leaves no gap that would point to the right answer", async (t) => {
  const body = String.raw`\begin{enumerate}\item a\item b\item[]\vspace{-1em}\item c\end{enumerate}`;
  const source = String.raw`\documentclass{beamer}\begin{document}\frame{${body}}\end{document}`;
  const page = await open(t, build(source, { name: "quiz.tex", args: ["--slides"] }), PROJECTOR);
  const items = await page.getByRole("listitem").all();
  const [a, b, c] = await Promise.all(items.map((item) => item.boundingBox()));
  assert.equal(items.length, 3);
  assert.equal(Math.round(c.y - b.y), Math.round(b.y - a.y));
});

test("the address keeps the place, and links lead to labels, steps and sections", async (t) => {
  const page = await open(t, deck, PROJECTOR);
  await go(page, "#/2/2");
  await page.reload();
  assert.equal(await text(page), "Steps one two brief");
  await go(page, "#/4");
  assert.equal(await page.locator(".outline-here").innerText(), "Finish");
  for (const [name, place] of [
    ["whole", "#/2"],
    ["third", "#/2/3"],
    ["Start", "#/2"],
  ]) {
    await page.getByRole("link", { name }).click();
    await eventually(() => hash(page), place);
    await page.goBack();
    await eventually(() => text(page), /^Links/);
  }
  await go(page, "#/99/99");
  assert.equal(await hash(page), "#/6/2");
  assert.equal(await press(page, "Home"), "#/1");
});

test("swipes and buttons turn the slide, but not a swipe that scrolls", async (t) => {
  const page = await open(t, deck, PHONE);
  assert.equal(await swipe(page, [300, 500], -150), "#/2");
  assert.equal(await swipe(page, [300, 500], -150), "#/2/2");
  assert.equal(await swipe(page, [100, 500], 150), "#/2");
  assert.equal(await swipe(page, [300, 500], -70, -200), "#/2");
  await page.getByRole("button", { name: "Previous" }).tap();
  await eventually(() => hash(page), "#/1");
});

test("moving a slider or dragging a picture never turns the slide", async (t) => {
  const page = await open(t, notes, PHONE);
  await go(page, "#/4");
  const slider = page.getByRole("slider");
  await slider.focus();
  assert.equal(await press(page, "ArrowRight"), "#/4");
  assert.equal(await slider.inputValue(), "2");
  await idle(page);
  for (const control of [slider, page.locator(".castex-picture")]) {
    const { x, y, width, height } = await control.boundingBox();
    assert.equal(await swipe(page, [x + width - 10, y + height / 2], -120), "#/4");
  }
  await page.locator(".castex-picture").focus();
  assert.equal(await press(page, "ArrowRight", "ArrowLeft"), "#/4");
});

test("Markdown has a title slide, steps and columns", async (t) => {
  const page = await open(t, notes, PROJECTOR);
  const seen = [await text(page)];
  for (let turns = 0; turns < 5; turns++)
    seen.push(await press(page, "Space").then(() => text(page)));
  const steps = ["List", "List first", "List first second", "List first second after"];
  assert.deepEqual(seen, ["Notes", ...steps, "Sides left right"]);
  const [left, right] = [await box(page, "left"), await box(page, "right")];
  assert.equal(left.y, right.y);
  assert.ok(right.width > 2 * left.width);
});

test("the contents and the bibliography that Pandoc adds are slides too", async (t) => {
  const source = `---
toc: true
references:
- {id: k, type: book, title: Sums, author: [{family: Euler}]}
---

# One

See @k.
`;
  const page = await open(t, build(source, { args: ["--slides", "--", "--citeproc"] }), PROJECTOR);
  assert.equal(await text(page), "One");
  await page.getByRole("link", { name: "One" }).click();
  await eventually(() => text(page), /^One See Euler/);
  await press(page, "ArrowRight");
  assert.match(await text(page), /^Euler.*Sums/);
});

test("a full slide shrinks to fit, and one that is too tall scrolls before it turns", async (t) => {
  const page = await open(t, deck, PROJECTOR);
  const measure = () =>
    page.evaluate(() => {
      const root = document.documentElement;
      return {
        size: parseFloat(getComputedStyle(root).fontSize),
        extra: root.scrollHeight - innerHeight,
      };
    });
  const usual = await measure();
  await go(page, "#/5");
  const full = await measure();
  assert.ok(
    usual.size > 24 && full.size < usual.size && full.extra <= 1,
    JSON.stringify([usual, full]),
  );
  await go(page, "#/6");
  assert.ok((await measure()).size >= 14);
  assert.equal(await press(page, "PageDown"), "#/6");
  await eventually(() => press(page, "PageDown"), "#/6/2");
  const { y, height } = await box(page, "last");
  assert.ok(y + height <= (await page.locator(".slides-bar").boundingBox()).y);
});

test("F and the button give the full screen", async (t) => {
  const page = await open(t, deck, PROJECTOR);
  const isFull = () => page.evaluate(() => document.fullscreenElement !== null);
  await press(page, "f");
  await eventually(isFull, true);
  await page.getByRole("button", { name: "Full screen" }).click();
  await eventually(isFull, false);
});

test("printing gives one whole frame on each sheet, and the talk then goes on", async (t) => {
  const page = await open(t, deck, PROJECTOR);
  await go(page, "#/3/2");
  const path = join(folder(), "talk.pdf");
  await page.pdf({ path, preferCSSPageSize: true });
  const sheets = execFileSync("pdftotext", [path, "-"], { encoding: "utf8" })
    .split("\f")
    .slice(0, -1);
  assert.deepEqual(
    sheets.map((sheet) => sheet.split(/\s/)[0]),
    ["Talk", "Steps", "Cells", "Links", "Full", "Tall"],
  );
  assert.match(sheets[2], /a\^2/);
  assert.match(sheets[5], /last/);
  assert.equal(await cell(page, 1).run(), "4");
});

test("without scripts it is the long page", async (t) => {
  const page = await open(t, deck, { javaScriptEnabled: false });
  assert.match(
    await page.locator("main").innerText(),
    /^Talk\s+Start\s+Steps\s+one two brief\s+three\s+Rule\s+keep\s+Cells/,
  );
});

test("a single file plays and computes by itself", async (t) => {
  const source = join(dirname(deck), "talk.tex");
  const page = await open(t, buildFile(source, { args: ["--slides", "--single-file"] }), {
    file: true,
  });
  await go(page, "#/3");
  assert.equal(await cell(page, 0).run("a:=6*7"), "42");
});

const example = buildFile(join(ROOT, "examples/talk.tex"), { args: ["--slides"] });
for (const [name, path, options] of [
  ["the example on a projector", example, PROJECTOR],
  ["the example on a phone, in the dark", example, { ...PHONE, colorScheme: "dark" }],
  ["Markdown on a phone held sideways", notes, { ...PHONE, viewport: { width: 720, height: 360 } }],
]) {
  test(`each step of ${name} passes axe and fits the width`, async (t) => {
    const page = await open(t, path, options);
    for (let earlier; earlier !== (await hash(page)); await press(page, "ArrowRight")) {
      earlier = await hash(page);
      const extra = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      assert.deepEqual([earlier, await violations(page), extra], [earlier, [], 0]);
    }
    assert.match(await hash(page), /^#\/5/);
  });
}
