// Runs the benchmarks in rows/, or those named, and prints their rows as a Markdown table.
//
// A benchmark's default export returns rows of { what, castex, baseline, result, target, met }, each
// with an optional table of `details`. It throws if a program's answer is wrong.

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus, loadavg, totalmem } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";

const { values: options, positionals: chosen } = parseArgs({
  options: { paper: { type: "string" } },
  allowPositionals: true,
});

async function benchmarks() {
  const names = readdirSync(join(import.meta.dirname, "rows")).map((file) => basename(file, ".js"));
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown) {
    console.error(`error: there is no benchmark \`${unknown}\`: choose from ${names.join(", ")}`);
    process.exit(1);
  }
  const load = async (name) => ({ name, ...(await import(`./rows/${name}.js`)) });
  const all = await Promise.all((chosen.length > 0 ? chosen : names).map(load));
  return all.sort((one, other) => one.order - other.order);
}

function table([header, ...rows]) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  return [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

function machine() {
  const version = (program) => {
    const said = execFileSync(program, ["--version"], { encoding: "utf8", stdio: "pipe" });
    return /\d+(\.\d+)+/.exec(said)[0];
  };
  const hardware = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  const programs = `Chromium ${version("chromium")}, Pandoc ${version("pandoc")}`;
  return `${hardware}; ${programs}; load average ${loadavg()[0].toFixed(1)} at the start.`;
}

const setting = machine();
const rows = [];
for (const { name, default: measure } of await benchmarks()) {
  console.error(`measuring ${name}`);
  try {
    rows.push(...(await measure(options)));
  } catch (error) {
    console.error(`error: the benchmark \`${name}\` failed:`, error);
    process.exitCode = 1;
  }
}

const COLUMNS = ["what", "castex", "baseline", "result", "target"];
const cells = (row) => [...COLUMNS.map((name) => row[name] ?? ""), row.met ? "yes" : "**no**"];
console.log(`\n${table([[...COLUMNS, "met"], ...rows.map(cells)])}\n\n${setting}`);
for (const { what, details } of rows) if (details) console.log(`\n${what}:\n\n${table(details)}`);
