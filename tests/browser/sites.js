// Builds the example courses. Each builder gives a function from a page's name to its path.

import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { CASTEX, castex, folder, ROOT, urlOf } from "./harness.js";

export const PROGRAMS = dirname(CASTEX);

export function copyOf(example) {
  const root = join(folder(), "course");
  cpSync(join(ROOT, "examples", example), root, { recursive: true });
  return root;
}

export function mdbook(version, root) {
  const env = { ...process.env, PATH: PROGRAMS + delimiter + process.env.PATH };
  execFileSync(join(PROGRAMS, `../tools/mdbook-${version}/mdbook`), ["build", root], {
    env,
    stdio: "pipe",
  });
  return (page) => join(root, "book", page);
}

export async function zola(site) {
  const output = join(site, "public");
  castex(["zola", "init", site, "--zola-version", "0.23"]);
  execFileSync(join(PROGRAMS, "zola-stand-in"), ["0.23", site, await urlOf(output)]);
  castex(["zola", "render", output]);
  return (page) => join(output, page);
}
