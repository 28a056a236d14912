// Rebuilding a book of 100 chapters after an edit to one cell, against mdBook alone on the same text.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { notes } from "../lib/course.js";
import {
  duration,
  emptyCache,
  folder,
  inTurns,
  run,
  TOOLS,
  timed,
  times,
  write,
} from "../lib/tools.js";

export const order = 7;

const [CHAPTERS, CELLS] = [100, 10];
const PREPROCESSOR = '[preprocessor.castex]\nafter = ["links"]\n';

const chapter = (n) => notes(`Chapter ${n}`, CELLS, 1 + CELLS * n);

/** Builds a book, and gives a function that edits a chapter and times the next build. */
function book(preprocessor, expected) {
  const [cwd, env] = [folder(), emptyCache()];
  const numbers = Array.from({ length: CHAPTERS }, (_, n) => n);
  write(join(cwd, "book.toml"), `[book]\ntitle = "Course"\n${preprocessor}`);
  write(join(cwd, "src/SUMMARY.md"), numbers.map((n) => `- [Chapter ${n}](${n}.md)\n`).join(""));
  for (const n of numbers) write(join(cwd, `src/${n}.md`), chapter(n));
  const build = () => run(join(TOOLS, "mdbook-0.5/mdbook"), ["build"], { cwd, env });
  build();
  return (round) => {
    write(join(cwd, "src/50.md"), chapter(50).replace(/^factor.*/m, `1000*(${round}+1)`));
    const time = timed(build);
    assert.ok(readFileSync(join(cwd, "book/50.html"), "utf8").includes(expected(round)));
    return time;
  };
}

/** Runs castex only once, and then prints its answer again: what mdBook takes to read the results. */
function replayed() {
  const script = join(folder(), "replay.sh");
  const lines = [
    '[ "$1" = supports ] && exit',
    'if [ -f "$0.json" ]; then cat >/dev/null; else mdbook-castex >"$0.json"; fi',
    'cat "$0.json"',
  ];
  write(script, lines.join("\n"));
  return book(`${PREPROCESSOR}command = "sh ${script}"\n`, () => "data-text=");
}

export default async function () {
  const time = await inTurns(15, {
    alone: book("", (round) => `1000*(${round}+1)`),
    castex: book(PREPROCESSOR, (round) => `data-text="${round + 1}000"`),
    replayed: replayed(),
  });
  return [
    {
      what: `rebuilding a ${CHAPTERS}-chapter book of ${CHAPTERS * CELLS} cells after one edit`,
      castex: duration(time.castex),
      baseline: `mdBook alone, ${duration(time.alone)}`,
      result: times(time.castex / time.alone),
      target: "1.5×",
      met: time.castex / time.alone <= 1.5,
      details: [
        ["preprocessor", "time", "over mdBook alone"],
        ...[
          ["castex", time.castex],
          ["one that only prints castex's stored answer", time.replayed],
        ].map(([name, each]) => [name, duration(each), times(each / time.alone)]),
      ],
    },
  ];
}
