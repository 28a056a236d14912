// What is kept when a platform has too little room.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { source } from "../../source.js";

const { pack, unpack } = await source("scorm/packing.ts");

const noise = (seed) => createHash("sha256").update(String(seed)).digest("hex");
const answer = (n, count) => ({
  ...{ scope: "", solution: noise(n).slice(0, 7), context: noise(-n), rank: [n, count] },
  ...{ answer: `${n}x²+1`, variant: 0, hints: 0, solutionSeen: false, lang: "en" },
  ...{ correct: n % 2 === 1, against: noise(n).slice(7, 13) },
});
const cell = (n) => ({
  scope: "",
  original: "1",
  context: "",
  twin: [0, 1],
  code: noise(n),
  ran: true,
});
const workOf = (answers, cells) => ({
  cells: Array.from({ length: cells }, (_, n) => cell(n)),
  answers: Array.from({ length: answers }, (_, n) => answer(n, answers)),
  history: ["2+2"],
});

async function kept(work) {
  const { text, lost } = await pack({ work, seen: "10" }, 4096);
  assert.ok(text.length <= 4096);
  return { lost, ...(await unpack(text)) };
}

test("work that fits comes back whole", async () => {
  assert.deepEqual(await kept(workOf(3, 2)), { lost: "nothing", work: workOf(3, 2), seen: "10" });
});

test("a hundred answers fit, and cells give way to them", async () => {
  assert.equal((await kept(workOf(100, 0))).lost, "nothing");
  const { lost, work } = await kept(workOf(50, 200));
  assert.deepEqual([lost, work.answers.length], ["cells", 50]);
  assert.ok(work.cells.length > 0);
});

test("of too many answers, the right ones are kept", async () => {
  const { lost, work } = await kept(workOf(180, 1));
  assert.deepEqual([lost, work.answers.filter(({ correct }) => correct).length], ["answers", 90]);
});

test("a text of another form, or of a later version, is refused", async () => {
  await assert.rejects(unpack("bookmark=3"), { reason: "damaged" });
  await assert.rejects(unpack("castex2z::AAAA"), { reason: "newer" });
});
