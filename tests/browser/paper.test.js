// The page that Giac's own article about live documents builds into.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { buildFile, castex, cell, command, idle, open } from "./harness.js";

const paper = buildFile(join(castex(["engine", "sources"]).trim(), "doc/castex.tex"));

test("as a file: edit a cell, move a slider, stop an endless loop", async (t) => {
  const page = await open(t, paper, { file: true });
  const first = cell(page, 0);
  assert.equal(await first.text(), "(x-1)*(x+1)*(x^4-x^3+x^2-x+1)*(x^4+x^3+x^2+x+1)");
  assert.equal(await first.run("factor(x^3-1)"), "(x-1)*(x^2+x+1)");
  assert.equal(await cell(page, 1).run("x^2-4"), "(x-2)*(x+2)");

  const sine = cell(page, "plot(sin(a*x))");
  const before = await sine.output.innerHTML();
  await sine.slide(2);
  assert.notEqual(await sine.output.innerHTML(), before);

  const dunford = cell(page, "D,N:=dunford(A)");
  const built = await dunford.text();
  await dunford.start("while true do 0 od");
  await dunford.stop();
  await idle(page);
  assert.equal(await dunford.run("D,N:=dunford(A); N^2; P*diag(diag(J))*inv(P)"), built);
  assert.equal(await dunford.run("a"), "2");
  assert.equal(
    await first.run("dunford([[1,1],[0,1]])"),
    "matrix[[1,0],[0,1]],matrix[[0,1],[0,0]]",
  );
});

test("the evolute's trace grows with each move, until its list is emptied", async (t) => {
  const page = await open(t, paper);
  const evolute = cell(page, "evolute(G");
  for (const value of [1, 1.5, 2]) await evolute.slide(value);
  assert.equal(await command(page, "size(L)"), "4");
  await cell(page, "L:=[]").run();
  await evolute.slide(2.5);
  assert.equal(await command(page, "size(L)"), "1");
});
