// The `#|` lines at the top of a cell: as much of YAML as options need.

import type { Problem } from "../model/model.ts";

export interface Written {
  name: string;
  value: string;
  /** The line of the body, from 0. */
  line?: number;
}

const OPTION_LINE = /^\s*#\|(.*)$/s;
const ESCAPES: Record<string, string> = { '"': '"', "\\": "\\" };

/** Splits a body into its options and its code. */
export function readHeader(body: string): {
  options: Written[];
  code: string;
  problems: Problem[];
} {
  const lines = body.split("\n");
  const options: Written[] = [];
  const problems: Problem[] = [];
  let end = lines.findIndex((line) => line.trim() !== "");
  if (!OPTION_LINE.test(lines[end] ?? "")) end = 0;

  let indent = 0;
  for (; ; end++) {
    const text = OPTION_LINE.exec(lines[end] ?? "")?.[1];
    if (text === undefined) break;
    if (/^\s*(#|$)/.test(text)) continue;
    const [, name, value = ""] = /^\s*["']?([\w.-]+)["']?\s*:(.*)$/s.exec(text) ?? [];
    const previous = options[options.length - 1];
    if (previous && text.search(/\S/) > indent + (name === undefined ? 0 : 1)) {
      previous.value = `${previous.value.replace(/^[|>][-+]?$/, "")} ${text.trim()}`.trim();
    } else if (name === undefined) {
      problems.push(notAnOption(text.trim(), end));
    } else {
      options.push({ name, value: value.trim(), line: end });
      indent = text.search(/\S/);
    }
  }

  lines.forEach((text, line) => {
    if (line < end || !/^#\|\s*[\w-]+\s*:/.test(text)) return;
    problems.push({
      message: `\`${text.trim()}\` stands after code, so it is not read as an option`,
      help: "move it to the top of the cell",
      line,
    });
  });
  return {
    options: options.map((option) => ({ ...option, value: unquote(option.value) })),
    code: lines.slice(end).join("\n"),
    problems,
  };
}

function notAnOption(text: string, line: number): Problem {
  const [, name = "name", value = "value"] = /^([\w-]+)(?:\s*=\s*|\s+)(.+)$/.exec(text) ?? [];
  return { message: `\`${text}\` is not an option`, help: `write \`#| ${name}: ${value}\``, line };
}

/** Drops YAML's quotes and its trailing comment. Other backslashes stay, as LaTeX needs them. */
function unquote(value: string): string {
  const double = /^"((?:[^"\\]|\\.)*)"\s*(?:#.*)?$/.exec(value)?.[1];
  if (double !== undefined) {
    return double.replace(/\\(.)/g, (whole, next: string) => ESCAPES[next] ?? whole);
  }
  const single = /^'((?:[^']|'')*)'\s*(?:#.*)?$/.exec(value)?.[1];
  if (single !== undefined) return single.replace(/''/g, "'");
  return value.replace(/\s#\s.*$/, "").trim();
}

/** For a value in which quotes, straight or curly, cannot be meant as text. */
export function bare(value: string): string {
  return (/^["'“‘„«](.*)["'”’“»]$/s.exec(value)?.[1] ?? value).trim();
}
