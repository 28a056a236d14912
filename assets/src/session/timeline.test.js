// The rules at the top of `timeline.ts`, with made-up effects in place of an engine.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { Timeline, advance, recordEffects, recordInputs } = await source(
  "session/timeline.ts",
  "session/step.ts",
);

const jobOf = (code) => ({ setup: "", code, python: false });

/** For code such as `b:=a+1`. The code itself serves as the fingerprint of the value. */
function effectsOf(code) {
  const [name, value] = code.split(":=");
  return {
    reads: value.match(/[a-z]/g) ?? [],
    writes: [name],
    hashes: { [name]: value },
    ambient: false,
  };
}

function timelineOf(...codes) {
  return new Timeline(
    codes.map((code, cell) => ({
      cell,
      job: jobOf(code),
      timelimit: 1,
      onload: false,
      runs: true,
      built: effectsOf(code),
    })),
  );
}

/** Does to a plan what running it would. */
function finish(timeline, plan) {
  recordEffects(plan.step, effectsOf(plan.step.job.code));
  const values = new Map();
  for (const step of plan.before) advance(values, step);
  recordInputs(plan.step, values);
  timeline.commit(plan, "reader", false);
}

const run = (timeline, cell, code) => finish(timeline, timeline.plan(cell, jobOf(code), "reader"));
const codesOf = (steps) => [...steps].map(({ job }) => job.code);

test("a run replaces the built step, and outdates only what rests on it", () => {
  const timeline = timelineOf("a:=1", "b:=a+1", "c:=7", "d:=b");
  run(timeline, 0, "a:=5");
  assert.deepEqual(codesOf(timeline.all()), ["a:=5", "b:=a+1", "c:=7", "d:=b"]);
  assert.deepEqual(codesOf(timeline.outdated()), ["b:=a+1", "d:=b"]);
});

test("a plan sees only the cells above, and changes nothing", () => {
  const timeline = timelineOf("a:=1", "b:=2", "c:=3");
  assert.deepEqual(codesOf(timeline.plan(1, jobOf("b:=9"), "reader").before), ["a:=1"]);
  assert.deepEqual(codesOf(timeline.all()), ["a:=1", "b:=2", "c:=3"]);
});

test("a second run builds on the first", () => {
  const timeline = timelineOf("n:=0", "n:=n+1");
  run(timeline, 1, "n:=n+1");
  run(timeline, 1, "n:=n+1");
  assert.deepEqual(codesOf(timeline.all()), ["n:=0", "n:=n+1", "n:=n+1"]);
});

test("a command moves up to just after what it reads", () => {
  const timeline = timelineOf("a:=1", "b:=2", "c:=3");
  finish(timeline, timeline.planCommand(jobOf("z:=a"), 1));
  assert.deepEqual(codesOf(timeline.all()), ["a:=1", "z:=a", "b:=2", "c:=3"]);
});
