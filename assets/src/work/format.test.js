// Saved work is read back as it was written, and anything else is refused.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { readWork, writeWork } = await source("work/format.ts");

const entry = { scope: "", original: "1+1", context: "", twin: [0, 1], code: "2+2", ran: true };
const answer = {
  scope: "",
  solution: "k3",
  rank: [0, 1],
  answer: "2x",
  variant: 3,
  hints: 1,
  solutionSeen: false,
  lang: "en",
};
const work = { cells: [entry], answers: [answer], history: ["a"] };

test("work survives writing and reading", () => {
  assert.deepEqual(readWork(writeWork(work)), work);
});

for (const [name, text, reason] of [
  ["cut short", writeWork(work).slice(0, -1), "damaged"],
  ["of another program", '{"version":1,"cells":[]}', "damaged"],
  ["with code that is no text", writeWork({ ...work, cells: [{ ...entry, code: 4 }] }), "damaged"],
  [
    "with a variant below 0",
    writeWork({ ...work, answers: [{ ...answer, variant: -1 }] }),
    "damaged",
  ],
  ["of a later version", '{"format":"castex-work","version":2}', "newer"],
]) {
  test(`refuses a file ${name}`, () => assert.throws(() => readWork(text), { reason }));
}
