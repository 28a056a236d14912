// The option rules and the jobs, which the build and the browser share.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { readCell } = await source("cell/options.ts");
const { jobOf } = await source("cell/job.ts");
const { editorStyle } = await source("cell/style.ts");

function read(body, draft = {}, defaults = []) {
  const plain = { body, header: true, attributes: [], onload: false, wide: false };
  return readCell({ draft: { ...plain, ...draft }, defaults });
}

function accepts(body, expected, draft, defaults) {
  test(`reads ${JSON.stringify(body)} ${JSON.stringify([draft, defaults])}`, () => {
    const { cell, problems } = read(body, draft, defaults);
    assert.deepEqual(problems, []);
    assert.deepEqual(
      Object.fromEntries(Object.keys(expected).map((key) => [key, cell[key]])),
      expected,
    );
  });
}

accepts("1+1", { kind: "line", code: "1+1", format: "math", timelimit: 30 });
accepts("", { kind: "line", code: "" });
accepts("#| echo: false\r\nu:=4:;\r\nu^3", { kind: "program", code: "u:=4:;\nu^3", echo: false });
accepts("#| format: text\n\nf:=1\n\n  g", { code: "\nf:=1\n\n  g", format: "text" });
accepts("\n#| edit: no # locked\n1", { code: "1", edit: false });
accepts("# a comment\n1", { code: "# a comment\n1" });
accepts("#| echo: false", { code: "#| echo: false", echo: true }, { header: false });
accepts('#| fig-cap: "a: \\"b\\" # c"\n1', { figCap: 'a: "b" # c' });
accepts("#| fig-alt: 'it''s'\n1", { figAlt: "it's" });
accepts("#| fig-cap: >\n#|   two\n#|   lines: here\n#| eval: false\n1", {
  figCap: "two lines: here",
  eval: false,
});
accepts("#| fig_cap: x", { figCap: "x" });
accepts("#| fig-width: 5\n#| fig-height: 192px", { figWidth: 5, figHeight: 2 });
accepts("#| syntax: python\n#| session: b\n#| timelimit: 2.5", {
  python: true,
  session: "b",
  timelimit: 2.5,
});
accepts("#| command:\n#| reveal:", { command: undefined, reveal: "" });
accepts("#| slider: [t, -2*pi, 2pi, 1/4, .5]", {
  sliders: [{ name: "t", min: -2 * Math.PI, max: 2 * Math.PI, step: 0.25, value: 0.5 }],
});
accepts("#| echo: true", { echo: true, edit: false }, { attributes: [["echo", "false"]] }, [
  ["edit", "false"],
]);
accepts("a", { output: true, format: "text" }, { kind: "value" }, [
  ["output", "false"],
  ["format", "text"],
]);
accepts("a", { echo: false }, { style: "display: none" });

function refuses(option, pattern) {
  test(`refuses ${option}`, () => {
    const { cell, problems } = read(`#| edit: false\n#| ${option}\n1`);
    assert.equal(problems.length, 1);
    assert.match(`${problems[0].message} / ${problems[0].help}`, pattern);
    assert.equal(problems[0].line, 1);
    assert.deepEqual(cell, read("#| edit: false\n1").cell);
  });
}

refuses("ehco: false", /unknown option `ehco` \/ did you mean `echo`/);
refuses("figcap: x", /did you mean `fig-cap`/);
refuses("constructor: x", /unknown option `constructor` \/ the options are format, /);
refuses("echo=false", /write `#\| echo: false`/);
refuses("echo: maybe", /`echo: true` or `echo: false`/);
refuses("format: latex", /`format: math` or `format: text`/);
refuses("timelimit: 0", /above 0/);
refuses("label: two words", /letters, digits/);
refuses("fig-width: 50%", /inches/);
refuses("slider: a, 0, 1, 0.1", /5 parts, found 4/);
refuses("slider: a, 0, one, 0.1, 0", /max is `one`/);
refuses("slider: a, 0, 1/0, 0.1, 0", /not a number/);
refuses("slider: a, 1, 1, 0.1, 1", /not below its max/);
refuses("slider: a, 0, 1, 0, 0", /step \(0\)/);
refuses("slider: a, 0, 1, 0.1, 2", /outside its range/);
refuses("slider: a;b, 0, 1, 0.1, 0", /cannot name/);
refuses("slider: i, 0, 1, 0.1, 0", /constant/);

test("refuses a tolerance that is no number", () => {
  const { problems } = read("#| exercise: approx\n#| tolerance: much\n1");
  assert.deepEqual(
    problems.map(({ line, help }) => [line, /`5%` for a relative one/.test(help)]),
    [[1, true]],
  );
});

test("an option below the code is reported", () => {
  assert.deepEqual(
    read("1\n#| echo: false").problems.map(({ line }) => line),
    [1],
  );
});

for (const [body, setup, code] of [
  ["#| slider: a, 0, 2, 0.1, 1.0\n#| slider: b, -1, 1, 0.1, -0.5\na*b", "a:=1;b:=-0.5;", "a*b"],
  ["#| slider: a, 0, 1, 0.1, 0.1+0.2\na", "a:=0.3;", "a"],
  ["#| slider: n, 0, 1e30, 1, 1.5e22\nn", "n:=15000000000000000000000;", "n"],
  ["#| command: factor\nx^4-1", "", "factor(x^4-1)"],
  ["#| command: factor\nx^4-1 // four", "", "factor(x^4-1 // four\n)"],
]) {
  test(`the job of ${JSON.stringify(body)}`, () => {
    assert.deepEqual(jobOf(read(body)), { setup, code, python: false });
  });
}

for (const [style, kept] of [
  ["width:600px;height:20px;", "width:600px;flex-grow:0;min-height:min(20px,60vh)"],
  ["font-size: x-large", "font-size:x-large"],
  ["position:fixed;background:url(x.png);color:red", "color:red"],
]) {
  test(`of the style ${style}, ${kept} stays`, () => assert.equal(editorStyle(style), kept));
}
