// A release, installed far from the checkout, where there is no compiler, no cache and no network.
// It is packed from the programs under test, so that CI needs no release build.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { CASTEX, cell, folder, open, ROOT, write } from "./harness.js";

const PROGRAMS = dirname(CASTEX);

/** `CASTEX_DIST` names a folder from `cargo xtask dist`, to test that instead. */
const dist = process.env.CASTEX_DIST ?? folder();
if (!process.env.CASTEX_DIST)
  execFileSync(join(PROGRAMS, "xtask"), ["dist", "--programs", PROGRAMS, "--into", dist], {
    stdio: "pipe",
  });
const packed = (ending) =>
  join(
    dist,
    readdirSync(dist).find((name) => name.endsWith(ending)),
  );

/** A home folder with the examples in it, and a path with nothing but Bash, Python, Pandoc and mdBook. */
function newMachine() {
  const home = join(folder(), "a home");
  mkdirSync(join(home, "bin"), { recursive: true });
  const ask = (program, ...args) => execFileSync(program, args, { encoding: "utf8" }).trim();
  const programs = {
    bash: ask("sh", "-c", "command -v bash"),
    pandoc: ask("sh", "-c", "command -v pandoc"),
    python3: ask("python3", "-c", "import sys; print(sys.executable)"),
    mdbook: join(PROGRAMS, "../tools/mdbook-0.5/mdbook"),
  };
  for (const [name, path] of Object.entries(programs)) symlinkSync(path, join(home, "bin", name));
  cpSync(join(ROOT, "examples"), home, { recursive: true });
  const env = { HOME: home, PATH: join(home, "bin"), LANG: "C.UTF-8", PIP_NO_INDEX: "1" };
  const shell = (script) => {
    const { status, stderr } = spawnSync("bash", ["-ec", script], {
      cwd: home,
      env,
      encoding: "utf8",
    });
    assert.equal(status, 0, stderr);
    return stderr;
  };
  return { home, env, shell };
}

function checkInstalled(home, prefix) {
  const read = (name) => readFileSync(join(prefix, "share", name), "utf8");
  assert.match(read("doc/castex/LICENSE"), /GNU GENERAL PUBLIC LICENSE/);
  assert.match(read("doc/castex/NOTICE.txt"), /castex-source\.tar\.gz/);
  assert.match(read("doc/castex/LIBRARIES.txt"), /^wasmtime v.*Permission is hereby granted/ms);
  assert.match(read("castex/giac-NOTICE.txt"), /orig\.tar/);
  const source = join(prefix, "share/doc/castex/castex-source.tar.gz");
  assert.match(
    execFileSync("tar", ["-tzf", source], { encoding: "utf8" }),
    /^castex-[\d.]+\/Cargo\.lock$/m,
  );
  assert.ok(!existsSync(join(home, ".cache/castex/engines")), "an engine was built");
}

test("the manual's steps for GitHub Pages install the wheel, and build a page that runs", async (t) => {
  const { home, shell } = newMachine();
  const manual = readFileSync(join(ROOT, "docs/publishing.md"), "utf8");
  const [, steps] = /run: \|\n((?: {10}.*\n)+)/.exec(manual);
  cpSync(packed(".whl"), packed(".whl").replace(dist, join(home, "tools")));
  cpSync(join(home, "tour.tex"), join(home, "notes.tex"));
  shell(steps);
  shell("source castex/bin/activate; mdbook build book");
  checkInstalled(home, join(home, "castex"));

  for (const path of ["public/index.html", "book/book/calculus/derivatives.html"]) {
    const page = await open(t, join(home, path));
    assert.equal(await cell(page, 0).run("factor(x^4-1)"), "(x-1)*(x+1)*(x^2+1)");
  }

  shell("source castex/bin/activate; pip uninstall --yes castex");
  assert.ok(!existsSync(join(home, "castex/share/castex/giac.wasm")));
});

test("the archive works through a link, and says so at once if it must compile the engine", async (t) => {
  const { home, env, shell } = newMachine();
  const prefix = folder();
  execFileSync("tar", ["-xzf", packed(".tar.gz"), "--strip-components=1", "-C", prefix]);
  symlinkSync(join(prefix, "bin/castex"), join(home, "bin/castex"));
  assert.doesNotMatch(
    shell("castex build --strict tour.md; castex build --strict gallery.md"),
    /preparing/,
  );
  checkInstalled(home, prefix);
  const page = await open(t, join(home, "tour.html"), { file: true });
  assert.equal(await cell(page, 0).run("6*7"), "42");

  // So it is for a processor that the machine code does not suit.
  const engine = join(prefix, "share/castex");
  write(
    join(
      engine,
      readdirSync(engine).find((name) => name.endsWith(".cwasm")),
    ),
    "other code",
  );
  const first = spawn("castex", ["eval", "1+1"], { env });
  const [said] = await once(first.stderr, "data");
  first.kill();
  assert.match(String(said), /preparing the engine/);
});
