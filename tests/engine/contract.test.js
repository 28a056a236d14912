// The shim writes its JSON by hand. Here the type checker reads what the real engine returns as if it
// were source code, so a field that is missing, surplus or of another type than in Rust is an error.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { session } from "../picture/studio.js";

const ROOT = resolve(import.meta.dirname, "../..");

/** Between them, these give every field of an outcome a value, and most of those of a scene. */
const CODES = [
  "a:=b+1",
  'print("hello"); rand(6)',
  "f(x):={ return x; }",
  "1+",
  "sin(1",
  "idn(-1); 1/[]",
  "a:=1:;",
  'gl_x=-2..2; plot(tan(x),x=-2..2,color=red); legend(1+i,"A"); point(u,v)',
  "circle(0,1,display=filled); vector(0,1+i); line(y=x); histogram([1,2,2,3])",
  "sphere([0,0,0],1); plane(z=0); plotfunc(sqrt(1-x^2-y^2),[x=-1..1,y=-1..1],nstep=25)",
  "efface; avance 10; rond 5; ecris 1",
  "animation(point(0),point(1))",
];

/** What `tsc` says of a value that is declared as a list of outcomes. */
function complaintsAbout(t, outcomes) {
  const folder = mkdtempSync(join(tmpdir(), "castex-contract-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const types = JSON.stringify(join(ROOT, "assets/src/model/from-rust.ts"));
  const values = JSON.stringify(outcomes, null, 1);
  const source = `import type { Outcome } from ${types};\nexport const all: Outcome[] = ${values};`;
  writeFileSync(join(folder, "outcomes.ts"), source);
  const config = { extends: join(ROOT, "assets/tsconfig.json"), include: ["outcomes.ts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const tsc = spawnSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", folder], { encoding: "utf8" });
  assert.equal(tsc.status === 0, tsc.stdout === "", tsc.stderr);
  return tsc.stdout;
}

const giac = await session();
const outcomes = CODES.map((code) => giac(code));

test("the engine's outcomes have the fields and the types that Rust declares", (t) => {
  assert.equal(complaintsAbout(t, outcomes), "");
});

test("the samples give every field a value", () => {
  const isEmpty = (value) => !value || (typeof value === "object" && !Object.keys(value).length);
  const unused = Object.keys(outcomes[0]).filter((key) => outcomes.every((it) => isEmpty(it[key])));
  assert.deepEqual(unused, []);
  assert.ok(outcomes.some(({ error }) => error?.line && error.column));
});

test("a field that is missing, surplus or of another type is found", (t) => {
  const { ambient, ...rest } = outcomes[0];
  assert.match(complaintsAbout(t, [rest]), /'ambient' is missing/);
  assert.match(complaintsAbout(t, [{ ...outcomes[0], speed: 1 }]), /speed.* does not exist/);
  assert.match(complaintsAbout(t, [{ ...rest, ambient: 1 }]), /'number' is not assignable/);
});
