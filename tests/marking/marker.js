// The marking code with the real engine, and no browser.

import assert from "node:assert/strict";
import { source } from "../../assets/source.js";
import { session } from "../picture/studio.js";

const { startCommand, resumeCommand } = await source("build/commands.ts");
const scratch = await session();

/** What `castex mark` gives for a line. */
export async function mark(line) {
  let turn = startCommand({
    command: "markLine",
    argument: { line: { check: "equivalent", ...line } },
  });
  while (turn.question) {
    const { run, before } = turn.question;
    const giac = before ? await session() : scratch;
    for (const { code } of before ?? []) giac(code);
    const { text, error } = giac(run.code);
    turn = resumeCommand({ reply: error ? null : text });
  }
  return turn.result;
}

export async function expect(verdict, line) {
  const found = await mark(line);
  assert.equal(found.verdict, verdict, `${JSON.stringify(line)}: ${found.feedback}`);
}

/** Each row is an answer, a solution, and the verdict with any part of its feedback. */
export async function table(common, rows) {
  const faults = [];
  for (const row of rows.trim().split("\n")) {
    const [answer, solution, expected] = row.split(" # ").map((cell) => cell.trim());
    const [, status, words = ""] = /^(\w+)(?:: (.*))?$/.exec(expected);
    const { verdict, feedback } = await mark({
      ...common,
      answer: answer.replaceAll(" ⏎ ", "\n"),
      solution,
    });
    if (verdict !== status || !feedback.includes(words))
      faults.push(`${row.trim()}, but ${verdict}: ${feedback}`);
  }
  assert.equal(faults.join("\n"), "");
}
