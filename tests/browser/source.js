// Node cannot import TypeScript, so tests and benchmarks of the DOM-free modules bundle them first.

import { buildSync } from "esbuild";

/** The text of a module under `assets/src/`, with all that it imports. */
export function bundleOf(path) {
  const { outputFiles } = buildSync({
    entryPoints: [`${import.meta.dirname}/../../assets/src/${path}`],
    bundle: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}

/** Imports a module under `assets/src/`. */
export function source(path) {
  return import(`data:text/javascript,${encodeURIComponent(bundleOf(path))}`);
}
