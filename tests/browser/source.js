// Node cannot import TypeScript, so tests of the DOM-free modules bundle them first.

import { buildSync } from "esbuild";

/** Imports a module under `assets/src/`. */
export function source(path) {
  const { outputFiles } = buildSync({
    entryPoints: [`${import.meta.dirname}/../../assets/src/${path}`],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}
