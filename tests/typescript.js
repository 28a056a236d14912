// With `node --import ./tests/typescript.js`, a test can import the TypeScript of assets/src as it
// stands, and can be TypeScript itself. Node 20 reads neither that nor JSON as the bundler does.

import { readFile } from "node:fs/promises";
import { register } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";

// Node loads this file a second time, in the thread in which it calls `load`.
if (isMainThread) register(import.meta.url);

export async function load(url, context, nextLoad) {
  const loader = /^file:.*\.(ts|json)$/.exec(url)?.[1];
  if (!loader || context.importAttributes?.type) return nextLoad(url, context);
  const { transform } = await import("esbuild");
  const sourcefile = fileURLToPath(url);
  const options = { loader, sourcefile, format: "esm", target: "es2020", sourcemap: "inline" };
  const { code } = await transform(await readFile(sourcefile, "utf8"), options);
  return { format: "module", source: code, shortCircuit: true };
}

process.setSourceMapsEnabled(true);
