// Building a page of 200 cells, against Pandoc alone on the same text.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { notes } from "../lib/course.js";
import {
  CASTEX,
  duration,
  emptyCache,
  folder,
  inTurns,
  run,
  timed,
  times,
  write,
} from "../lib/tools.js";

export const order = 6;

const CELLS = 200;
const PANDOC = ["page.md", "--standalone", "--mathml", "--toc", "--metadata=pagetitle:Notes"];

function measure(text, more = []) {
  const cwd = folder();
  let edits = 0;
  // Each build follows an edit to the prose, so that none finds its output already made.
  const build = (program, args, env) => {
    write(join(cwd, "page.md"), `${text}\nThis is version ${++edits}.\n`);
    return timed(() => run(program, [...args, "-o", "page.html"], { cwd, env }));
  };
  const live = (program, args, env) => {
    const time = build(program, args, env);
    const page = readFileSync(join(cwd, "page.html"), "utf8");
    assert.equal(page.match(/class="castex-cell[^>]*data-state="ready"/g).length, CELLS);
    assert.ok(page.includes(`version ${edits}.`));
    return time;
  };
  const command = (env) => live(CASTEX, ["build", "page.md"], env);
  const filter = (env) => live("pandoc", [...PANDOC, "--filter", CASTEX], env);

  const full = emptyCache();
  command(full);
  return inTurns(5, {
    pandoc: () => build("pandoc", [...PANDOC, ...more]),
    empty: () => command(emptyCache()),
    full: () => command(full),
    filterEmpty: () => filter(emptyCache()),
    filterFull: () => filter(full),
  });
}

export default async function () {
  const text = notes("Notes", CELLS);
  const time = await measure(text);
  // Most of Pandoc's time goes in loading its highlighter, so this is the harder comparison.
  const plain = await measure(text.replace(/\$[^$]*\$/g, "this"), ["--no-highlight"]);
  const row = (cache, most) => ({
    what: `building a ${CELLS}-cell page, ${cache} result cache`,
    castex: duration(time[cache]),
    baseline: `Pandoc alone, ${duration(time.pandoc)}`,
    result: times(time[cache] / time.pandoc),
    target: `${most}×`,
    met: time[cache] / time.pandoc <= most,
  });
  const line = (title, { pandoc, empty, full, filterEmpty, filterFull }) => [
    title,
    duration(pandoc),
    ...[empty, full, filterEmpty, filterFull].map(
      (each) => `${duration(each)}, ${times(each / pandoc)}`,
    ),
  ];
  const details = [
    ["text", "Pandoc alone", "`castex build`, empty", "full", "the filter, empty", "full"],
    line("as above", time),
    line("no formulas, and Pandoc with `--no-highlight`", plain),
  ];
  return [row("empty", 2), { ...row("full", 1.3), details }];
}
