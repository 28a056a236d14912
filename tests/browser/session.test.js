// What cells see of each other, and which results are stale, with the real engine in Node.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { source } from "../../assets/source.js";
import { castex } from "./harness.js";

const { startGiac } = await source("page/engine/giac.ts");
const { Session } = await source("session/session.ts");
const engine = await WebAssembly.compile(readFileSync(castex(["engine", "path"]).trim()));
const { signal } = new AbortController();

/** A session over cells built in order. A leading `!` makes a cell `onload`. */
async function pageOf(codes) {
  const builder = await startGiac(engine);
  const cells = codes.map((written, index) => {
    const job = { setup: "", code: written.replace(/^!/, ""), python: false };
    const built = builder.run(job);
    const cell = {
      source: { cell: index, job, timelimit: 30, onload: written[0] === "!", runs: true, built },
      code: job.code,
      text: built.text,
      job: () => ({ ...job, code: cell.code }),
      show: (_job, { text }) => Object.assign(cell, { text }),
      showBuilt: () => Object.assign(cell, { text: built.text }),
    };
    return cell;
  });
  const ran = [];
  const open = async () => {
    const giac = await startGiac(engine);
    const run = async (job) => ran.push(job.code) && giac.run(job);
    return { isAlive: () => true, close() {}, run, variables: async () => giac.variables() };
  };
  const session = new Session(cells, { open, onReplay() {} });
  return {
    ran,
    session,
    async run(index, code = cells[index].code) {
      cells[index].code = code;
      return (await session.run(cells[index], "reader", signal)).text;
    },
    command: async (code) =>
      (await session.command({ setup: "", code, python: false }, 30, signal)).text,
    stale: () => cells.flatMap((cell, index) => (session.outdated().has(cell.step) ? [index] : [])),
    async update() {
      for (const cell of cells) await session.update(cell, signal);
      return cells.map(({ text }) => text);
    },
    reset: (index) => session.reset(cells[index]),
    restart: () => session.restart(),
  };
}

/** Each action is `[method, ...arguments, expected]`. */
function check(name, codes, ...actions) {
  test(name, async () => {
    const page = await pageOf(codes);
    for (const [method, ...rest] of actions) {
      const expected = rest.pop();
      assert.deepEqual(await page[method](...rest), expected, `${method}(${rest})`);
    }
  });
}

check(
  "only dependents go stale",
  ["a:=2", "a^2", "b:=1", "b+1"],
  ["run", 0, "a:=3", "3"],
  ["stale", [1]],
  ["update", ["3", "9", "1", "2"]],
  ["stale", []],
);
check(
  "through functions and variables",
  ["a:=2", "f(x):=a*x:;", "g(x):=f(x)+1:;", "c:=g(1)", "c^2"],
  ["run", 0, "a:=3", "3"],
  ["stale", [3, 4]],
  ["update", ["3", null, null, "4", "16"]],
);
check("the same value outdates nothing", ["a:=2", "a^2"], ["run", 0, "a:=1+1", "2"], ["stale", []]);
check(
  "one of two variables",
  ["a:=1:;b:=2:;", "a", "b"],
  ["run", 0, "a:=5:;b:=2:;", null],
  ["stale", [1]],
);
check(
  "a value that comes back",
  ["a:=2", "a^2"],
  ["run", 0, "a:=3", "3"],
  ["run", 0, "a:=2", "2"],
  ["stale", []],
);
check(
  "a later assignment shields",
  ["a:=1", "a+1", "a:=10", "a+1"],
  ["run", 3, "a+1", "11"],
  ["run", 0, "a:=5", "5"],
  ["stale", [1]],
  ["run", 3, "a+1", "11"],
);
check(
  "a cell does not see below itself",
  ["a:=1", "a+x", "a:=10", "x:=3", "a+x"],
  ["run", 4, "a+x", "13"],
  ["run", 1, "a+x", "1+x"],
  ["run", 4, "a+x", "13"],
);
check(
  "a stale cell in between is updated first",
  ["a:=2", "b:=a+1", "b^2"],
  ["run", 2, "b^2", "9"],
  ["run", 0, "a:=5", "5"],
  ["run", 2, "b^2", "36"],
  ["stale", []],
);
check(
  "a first run repeats the build, and later ones count on",
  ["n:=0", "n:=n+1", "n"],
  ["run", 2, "n", "1"],
  ["run", 1, "n:=n+1", "1"],
  ["run", 1, "n:=n+1", "2"],
  ["stale", [2]],
  ["run", 0, "n:=0", "0"],
  ["run", 1, "n:=n+1", "1"],
);
check(
  "an update does not count twice",
  ["n:=0", "d:=1", "n:=n+d"],
  ["run", 2, "n:=n+d", "1"],
  ["run", 1, "d:=5", "5"],
  ["update", ["0", "5", "5"]],
);
check(
  "typing over a definition, or mistyping it, keeps it",
  ["a:=2", "a^2"],
  ["run", 0, "a+1", "3"],
  ["run", 0, "a:=3+*", null],
  ["stale", []],
  ["run", 1, "a^2", "4"],
);
check(
  "an edited step starts from what is above",
  ["u:=1", "u:=2*u"],
  ["run", 1, "u:=*", null],
  ["run", 1, "u:=3*u", "3"],
);
check(
  "the reader's own names reach the whole page",
  ["m+1", "2"],
  ["run", 1, "m:=8", "8"],
  ["stale", [0]],
  ["run", 0, "m+1", "9"],
  ["run", 1, "m+2", "10"],
);
check(
  "a command overrides a cell until that runs",
  ["a:=2", "a^2"],
  ["command", "a:=a+5", "7"],
  ["update", ["2", "49"]],
  ["run", 0, "a:=2", "2"],
  ["update", ["2", "4"]],
);
check(
  "a command keeps the value it took",
  ["a:=2"],
  ["command", "old:=a", "2"],
  ["run", 0, "a:=5", "5"],
  ["command", "a-old", "3"],
);
check(
  "purge undoes a command",
  ["factor(x^2-1)"],
  ["command", "x:=3", "3"],
  ["stale", [0]],
  ["command", "purge(x)", "3"],
  ["stale", []],
);
check(
  "modes outdate what follows",
  ["evalf(pi)"],
  ["command", "Digits:=5", "5"],
  ["stale", [0]],
  ["update", ["3.1416"]],
);
check(
  "ans sees the cell above",
  ["6*7", "ans()+1", "5"],
  ["run", 2, "5", "5"],
  ["run", 1, "ans()+1", "43"],
  ["run", 0, "1", "1"],
  ["stale", [1]],
);
check(
  "a command's ans is the last result",
  ["a:=1", "b:=a"],
  ["command", "a:=20", "20"],
  ["command", "ans()+1", "21"],
);
check(
  "onload cells serve the cells above",
  ["1", "!f(x):=x+1:;"],
  ["run", 0, "f(2)", "3"],
  ["run", 1, "f(x):=x+5:;", null],
  ["stale", [0]],
  ["run", 0, "f(2)", "7"],
);
check(
  "onload cells keep their place too",
  ["a:=1", "!a:=2", "a"],
  ["stale", []],
  ["run", 2, "a", "2"],
);
check(
  "reset",
  ["a:=2", "a^2"],
  ["run", 0, "a:=3", "3"],
  ["update", ["3", "9"]],
  ["reset", 0, undefined],
  ["stale", [1]],
  ["update", ["2", "4"]],
);
check(
  "restart",
  ["a:=2", "a+z"],
  ["command", "z:=1", "1"],
  ["run", 0, "a:=3", "3"],
  ["restart", undefined],
  ["stale", []],
  ["run", 1, "a+z", "2+z"],
);

check(
  "an assignment that is skipped shields nothing",
  ["c:=1", "if 0>1 then c:=9 fi", "c"],
  ["run", 0, "c:=2", "2"],
  ["stale", [1, 2]],
  ["run", 2, "c", "2"],
);
check(
  "an assignment may begin to happen",
  ["a:=1", "if a==2 then c:=9 fi", "c"],
  ["run", 0, "a:=2", "2"],
  ["stale", [1, 2]],
  ["run", 2, "c", "9"],
);

test("cells that changed nothing are not replayed, and none is replayed twice", async () => {
  const page = await pageOf(["a:=2", "ifactor(84)", "b:=a+1", "b", "c:=1"]);
  await page.run(3);
  await page.run(3, "2*b");
  assert.deepEqual(page.ran, ["a:=2", "b:=a+1", "b", "2*b"]);
});

test("random cells first give what the build gave, in any order", async () => {
  const page = await pageOf(["rand(10^9)", "r:=rand(10^9)", "rand(10^9)"]);
  const built = await page.update();
  for (const index of [2, 0, 1]) assert.equal(await page.run(index), built[index]);
  assert.notEqual(await page.run(1), built[1]);
  assert.deepEqual(page.stale(), []);
});

const CODES = [
  ...["a:=1", "a:=2", "b:=a+1", "a:=a+b", "c:=a*b:;b:=3", "f(t):=t+c", "purge(b)", "a:=*"],
  ...["f(a)", "[a,b,c]", "c:=f(1)", "evalf(b/7)", "Digits:=4", "if a==2 then c:=9 fi"],
];

for (const seed of [1, 2, 3, 11]) {
  test(`whatever the reader does, a result that is not stale is true (seed ${seed})`, async () => {
    let state = seed * 7919;
    const below = (bound) => {
      state = (state * 48271) % 2147483647;
      return state % bound;
    };
    const code = () => CODES[below(CODES.length)];
    const page = await pageOf(["a:=1", "b:=2", ...Array.from({ length: 5 }, code)]);
    const actions = [
      () => page.run(below(7)),
      () => page.run(below(7), code()),
      () => page.run(below(7), code()),
      () => page.command(code()),
      () => page.reset(below(7)),
      () => page.update(),
    ];
    for (let turn = 0; turn < 25; turn++) {
      await actions[below(actions.length)]();
      const { members, timeline } = page.session;
      const giac = await startGiac(engine);
      const truth = new Map(timeline.all().map((step) => [step, giac.run(step.job).text]));
      for (const [index, { step, text }] of members.entries()) {
        if (!page.stale().includes(index))
          assert.equal(text, truth.get(step), `turn ${turn}, cell ${index}`);
      }
    }
    await page.update();
    assert.deepEqual(page.stale(), []);
  });
}
