// Bundles the TypeScript and CSS into dist/. With --check, fails if dist/ is stale instead.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

async function bundle(entry, options = {}) {
  const { outputFiles } = await build({
    absWorkingDir: import.meta.dirname,
    entryPoints: [entry],
    bundle: true,
    format: "iife",
    minify: true,
    target: ["es2020", "safari15", "chrome95", "firefox100"],
    write: false,
    ...options,
  });
  const { text } = outputFiles[0];
  return entry.endsWith(".css") ? text : inAscii(text);
}

/** A script is read in its page's encoding, which may be any. esbuild leaves regular expressions as they are. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);

const versionOf = (text) => createHash("sha256").update(text).digest("hex").slice(0, 12);

/** Keeps of each language only the messages that `code` names, whole or as `` `group.${…}` ``. */
function onlyMessagesOf(code) {
  const isUsed = ([key]) => code.includes(`"${key}"`) || code.includes(`\`${key.split(".")[0]}.$`);
  const load = ({ path }) => {
    const messages = Object.entries(JSON.parse(readFileSync(path, "utf8"))).filter(isUsed);
    return { contents: JSON.stringify(Object.fromEntries(messages)), loader: "json" };
  };
  return {
    name: "messages",
    setup: ({ onLoad }) => onLoad({ filter: /locales.\w+\.json$/ }, load),
  };
}

// Under `file://` a Worker must come from a Blob, so its program goes into the page's as a string.
const worker = await bundle("src/page/engine/worker.ts");
const page = await bundle("src/page/main.ts", {
  define: { WORKER_SOURCE: JSON.stringify(worker) },
});

/** A first bundle shows which messages the script needs. */
async function withOwnMessages(entry, options = {}) {
  const made = (code) => bundle(entry, { ...options, plugins: [onlyMessagesOf(code)] });
  return made(await made(""));
}

const files = {
  "castex.js": await withOwnMessages("src/start/main.ts", {
    define: { RUNTIME_VERSION: JSON.stringify(versionOf(page)) },
  }),
  "castex-page.js": page,
  "castex-site.js": await withOwnMessages("src/site/main.ts"),
  "castex-scorm.js": await withOwnMessages("src/scorm/main.ts"),
  "castex-slides.js": await withOwnMessages("src/slides/main.ts"),
  "castex-slides.css": await bundle("css/slides.css"),
  "castex.css": await bundle("css/castex.css", { external: ["*.woff2"] }),
  "build.js": await bundle("src/build/main.ts"),
};

mkdirSync(new URL("dist", import.meta.url), { recursive: true });
for (const [name, text] of Object.entries(files)) {
  const path = new URL(`dist/${name}`, import.meta.url);
  // An untouched file spares Cargo a build.
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (process.argv.includes("--check")) {
    console.error(`assets/dist/${name} is stale: run \`npm run bundle\` and commit it`);
    process.exitCode = 1;
  } else writeFileSync(path, text);
}
