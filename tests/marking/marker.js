// The marking code with the real engine, and no browser.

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
