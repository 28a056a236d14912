// Modules of the browser runtime, which are TypeScript, for scripts that run them outside a page.

import { join } from "node:path";
import { buildSync } from "esbuild";

/** `path` is relative to `assets/src`. */
export function bundleOf(path) {
  const entryPoints = [join(import.meta.dirname, "../../../assets/src", path)];
  return buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles[0].text;
}

export function importRuntime(path) {
  return import(`data:text/javascript,${encodeURIComponent(bundleOf(path))}`);
}
