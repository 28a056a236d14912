// Building LaTeX documents after an edit to their prose, against the release whose reader asked LaTeX nothing.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  CASTEX,
  duration,
  emptyCache,
  folder,
  inTurns,
  ROOT,
  run,
  TOOLS,
  timed,
  times,
  write,
} from "../lib/tools.js";

export const order = 7;

const RELEASED = process.env.CASTEX_RELEASED ?? join(TOOLS, "released/castex");
const TARGET = 1.3;

/** Notes with packages that castex has no stand-in for, and no picture. */
function withUnknownPackages() {
  const section = (n) => String.raw`\section{Part ${n}}
There are \numberstringnum{${n}} cases, since $x^{${n}}+1>0$.\endnote{A remark on the case $n=${n}$.}
\begin{claim}\label{c${n}} The sum $\sum_{k\le ${n}} k$ is whole. \end{claim}
By~\ref{c${n}}, we are done.
`;
  return String.raw`\documentclass{article}
\usepackage{amsmath,fmtcount,endnotes,shadethm}
\newshadetheorem{claim}{Claim}[section]
\begin{document}
${Array.from({ length: 60 }, (_, n) => section(n + 1)).join("")}
\theendnotes
\end{document}`;
}

/** Notes with drawings, which the baseline draws at each build. */
function withDrawings() {
  const figure = (n) => String.raw`\section{Polygon ${n}}
The angles of this one add up to $${n}\pi$.
\begin{center}\begin{tikzpicture}\node[draw,regular polygon,regular polygon sides=${n + 2}]{${n + 2}};\end{tikzpicture}\end{center}
`;
  return String.raw`\documentclass{article}
\usepackage{tikz}\usetikzlibrary{shapes.geometric}
\begin{document}
${Array.from({ length: 20 }, (_, n) => figure(n + 1)).join("")}
\end{document}`;
}

async function row(what, text) {
  const [cwd, env] = [folder(), emptyCache()];
  let edits = 0;
  const build = (program) => () => {
    const version = `This is version ${++edits}.`;
    write(join(cwd, "a.tex"), text.replace("\\end{document}", `\n${version}\n\\end{document}`));
    const time = timed(() => run(program, ["build", "a.tex"], { cwd, env }));
    assert.ok(readFileSync(join(cwd, "a.html"), "utf8").includes(version));
    return time;
  };
  const builds = { now: build(CASTEX), released: build(RELEASED) };
  for (const first of Object.values(builds)) first();
  const { now, released } = await inTurns(7, builds);
  return {
    what: `building ${what} after an edit`,
    castex: duration(now),
    baseline: `release f09d296, ${duration(released)}`,
    result: times(now / released),
    target: `${TARGET}×`,
    met: now / released <= TARGET,
  };
}

export default async function () {
  const manuals = join(run(CASTEX, ["engine", "sources"]).trim(), "doc");
  const read = (...path) => readFileSync(join(...path), "utf8");
  return [
    await row("`examples/tour.tex`", read(ROOT, "examples/tour.tex")),
    await row("Giac's tutorial, 137 kB of LaTeX", read(manuals, "en/tutoriel.tex")),
    await row("LaTeX notes with 180 uses of unknown packages", withUnknownPackages()),
    await row("LaTeX notes with 20 TikZ pictures", withDrawings()),
  ];
}
