// The default page, with the things in a LaTeX document that are wider than a phone.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build, eventually, open, PHONE, ROOT } from "./harness.js";

const SUM = Array.from({ length: 30 }, (_, index) => `a_{${index}}`).join("+");
const NOTES = build(
  String.raw`\documentclass{article}\title{Notes}\begin{document}\maketitle\tableofcontents
\section{Wide things}\index{width}
Inline $${SUM}$ and $\frac{${SUM}}{2}$, \textcolor{yellow}{bright} and \textcolor{blue}{dark}.\footnote{A note.}
\begin{equation}\label{sum}${SUM}\end{equation}
See $x\stackrel{\eqref{sum}}{=}y$ and \url{https://example.org/${"long".repeat(30)}}.
\begin{tabular}{*{20}{c}}${"column&".repeat(19)}last\end{tabular}
\begin{lstlisting}[language=Python]
def f(x): return "${"wide ".repeat(30)}" # comment
\end{lstlisting}
\printindex\end{document}`,
  { name: "notes.tex" },
);

for (const colorScheme of ["light", "dark"]) {
  test(`on a ${colorScheme} phone, wide things scroll by themselves and axe finds nothing`, async (t) => {
    const page = await open(t, NOTES, { ...PHONE, colorScheme });
    const focusable = () =>
      page.$$eval("main [tabindex='0']", (boxes) => boxes.map((box) => box.localName));
    await eventually(focusable, ["span", "math", "table", "pre"]);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    await page.evaluate(readFileSync(join(ROOT, "node_modules/axe-core/axe.min.js"), "utf8"));
    const runOnly = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
    const { violations } = await page.evaluate((runOnly) => window.axe.run({ runOnly }), runOnly);
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    );
  });
}

for (const browser of ["chromium", "firefox"]) {
  test(`in ${browser}, the contents are at the side and a number is at the margin`, async (t) => {
    const source = String.raw`\tableofcontents\section{A}\begin{equation}x=1\end{equation}`;
    const viewport = { width: 1400, height: 800 };
    const page = await open(t, build(source, { name: "a.tex" }), { browser, viewport });
    const box = (selector) => page.$eval(selector, (it) => it.getBoundingClientRect().toJSON());
    const [contents, heading, number] = await Promise.all(
      ["#castex-contents", "h1", ".castex-tag mtext"].map(box),
    );
    assert.ok(contents.right < heading.left);
    assert.ok(Math.abs(number.right - heading.right) < 12, `${number.right} ${heading.right}`);
  });
}
