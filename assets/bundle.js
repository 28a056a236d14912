// Bundles the TypeScript and CSS into dist/. With --check, fails if dist/ is stale instead.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

const common = {
  absWorkingDir: import.meta.dirname,
  bundle: true,
  format: "iife",
  minify: true,
  target: ["es2020", "safari15", "chrome95", "firefox100"],
  write: false,
};

// The page starts its Worker from a Blob, so the Worker's program goes into the bundle as a string.
const worker = await build({ ...common, entryPoints: ["src/page/engine/worker.ts"] });

const { outputFiles } = await build({
  ...common,
  entryPoints: [
    { in: "src/page/main.ts", out: "castex" },
    { in: "src/shared/build.ts", out: "build" },
    { in: "css/castex.css", out: "castex" },
  ],
  outdir: "dist",
  external: ["*.woff2"],
  define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) },
});

mkdirSync(new URL("dist", import.meta.url), { recursive: true });
for (const { path, text } of outputFiles) {
  if (!process.argv.includes("--check")) {
    writeFileSync(path, text);
  } else if (readFileSync(path, "utf8") !== text) {
    console.error(`assets/dist/${basename(path)} is stale: run \`npm run bundle\` and commit it`);
    process.exitCode = 1;
  }
}
