// Node cannot import TypeScript, so tests and benchmarks bundle the modules that they need first.

import { buildSync } from "esbuild";

/** The text of one module that exports all that these files under `src/` do. */
export function bundleOf(...paths) {
  const { outputFiles } = buildSync({
    stdin: {
      contents: paths.map((path) => `export * from "./${path}";`).join(""),
      resolveDir: `${import.meta.dirname}/src`,
    },
    bundle: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}

/** Imports files under `src/`. Those of one call share their classes, so `instanceof` works. */
export function source(...paths) {
  return import(`data:text/javascript,${encodeURIComponent(bundleOf(...paths))}`);
}
