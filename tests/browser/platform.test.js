// In a school's platform: SCORM packages against the scorm-again run-time, and pages in a sandboxed frame.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  build,
  castex,
  cell,
  eventually,
  fences,
  folder,
  open,
  ROOT,
  tool,
  violations,
  write,
} from "./harness.js";

const BOOK = String.raw`\documentclass{book}\title{Sums \& <products>}\begin{document}\maketitle
\chapter{Sums}\giacinput{f(x):=x+1} Find $f(1)$. \giacexercise{equivalent}{f(1)}
\chapter{Products}\giacinput{2*f(2)} Find $3f(1)$. \giacexercise{equivalent}{3*f(1)}
\end{document}`;

const EDITIONS = {
  1.2: {
    script: "scorm12",
    start: "window.api = window.API = new Scorm12API(settings)",
    report: ({ core }) => [core.score.raw, core.lesson_status],
    resumed: ({ core, suspend_data }) => ({
      suspend_data,
      core: { lesson_location: core.lesson_location },
    }),
  },
  2004: {
    script: "scorm2004",
    start: "window.api = window.API_1484_11 = new Scorm2004API(settings)",
    report: ({ score, completion_status }) => [String(score.scaled * 100), completion_status],
    resumed: ({ location, suspend_data }) => ({ suspend_data, location }),
  },
};

/** Builds and unpacks a package, and gives its folder. */
function unpacked(name, text, ...flags) {
  const into = folder();
  const zip = join(into, "course.zip");
  castex(["build", write(join(into, name), text), "-o", zip, ...flags]);
  execFileSync("python3", ["-m", "zipfile", "-e", zip, join(into, "package")]);
  return join(into, "package");
}

/** A new browser profile, in which a platform that knows `earlier` opens the package as its manifest says. */
async function attend(t, course, edition, earlier = {}) {
  const { script, start } = EDITIONS[edition];
  const launcher = /<resource [^>]*href="(.*?)"/.exec(
    readFileSync(join(course, "imsmanifest.xml"), "utf8"),
  )[1];
  copyFileSync(
    join(ROOT, `node_modules/scorm-again/dist/${script}.min.js`),
    join(course, "../api.js"),
  );
  const platform = `<!DOCTYPE html><script src="api.js"></script><script>
    window.errors = [];
    const settings = { logLevel: 4, onLogMessage: (level, text) => errors.push(text) };
    ${start};
    api.loadFromJSON(${JSON.stringify(earlier)}, "cmi");
    for (const name of ["LMSCommit", "Commit", "LMSFinish", "Terminate"])
      api.on(name, () => (window.committed = JSON.parse(JSON.stringify(api.cmi))));
    </script><iframe src="package/${launcher}" width="1200" height="650"></iframe>`;
  const page = await open(t, write(join(course, "../platform.html"), platform), { asleep: true });
  const outer = page.frameLocator("iframe");
  return {
    page,
    alert: outer.locator("[role=alert]"),
    lesson: outer.frameLocator("iframe"),
    committed: () => page.evaluate(() => window.committed),
    report: async () => EDITIONS[edition].report(await page.evaluate(() => window.committed)),
    /** Closes the lesson, and gives what the platform will know at the next visit. */
    async leave() {
      await page.evaluate(() =>
        document.querySelector("iframe").setAttribute("src", "about:blank"),
      );
      await page.waitForFunction(() => api.isTerminated());
      assert.deepEqual(await page.evaluate(() => errors), []);
      return EDITIONS[edition].resumed(await page.evaluate(() => window.committed));
    },
  };
}

async function answer(lesson, text) {
  const input = lesson.locator(".castex-exercise textarea");
  await input.fill(text);
  await input.press("Enter");
  await lesson.locator(".castex-exercise[data-correct]").waitFor();
}

for (const edition of Object.keys(EDITIONS)) {
  test(`SCORM ${edition}: the score is reported, and the work follows the student`, async (t) => {
    const course = unpacked("a.tex", BOOK, "--scorm", edition);
    const first = await attend(t, course, edition);
    await first.lesson.locator("main").getByRole("link", { name: "1 Sums" }).first().click();
    await answer(first.lesson, "2");
    await first.lesson.locator("a[rel=next]").click();
    await first.lesson.locator("h1", { hasText: "Products" }).waitFor();
    await answer(first.lesson, "7");
    await cell(first.lesson, 0).start("5*f(2)");
    await eventually(() => cell(first.lesson, 0).text(), "15");
    await eventually(first.report, ["50", "incomplete"]);
    assert.equal(await first.page.evaluate(() => localStorage.length), 0);

    const second = await attend(t, course, edition, await first.leave());
    await eventually(() => cell(second.lesson, 0).input.inputValue(), "5*f(2)");
    await eventually(() => second.lesson.locator(".castex-progress").textContent(), "1 of 2");
    assert.equal(await second.lesson.locator(".castex-exercise textarea").inputValue(), "7");
    await answer(second.lesson, "6");
    await eventually(second.report, ["100", "completed"]);
    await second.leave();
  });
}

test("the manifest is XML that names every file, and the launcher works without a platform", async (t) => {
  const course = unpacked("a.tex", BOOK);
  const page = await open(t, join(course, "castex-launch.html"), { asleep: true });
  const read = (xml) => {
    const manifest = new DOMParser().parseFromString(xml, "application/xml");
    const files = [...manifest.querySelectorAll("file")].map((file) => file.getAttribute("href"));
    return [manifest.querySelector("parsererror, title").textContent, files];
  };
  const [title, files] = await page.evaluate(
    read,
    readFileSync(join(course, "imsmanifest.xml"), "utf8"),
  );
  assert.match(title, /^Sums & .products.$/);
  assert.ok(
    files.includes("products.html") && files.every((file) => existsSync(join(course, file))),
  );
  assert.match(await page.getByRole("alert").innerText(), /platform cannot be reached/);
  await page.frameLocator("iframe").locator("h1").waitFor();
  assert.deepEqual(await violations(page), []);
});

test("work that is too large keeps its answers, and the student is told", async (t) => {
  const course = unpacked("a.md", fences(["1+1", "#| exercise: equivalent\n6"]));
  const first = await attend(t, course, "1.2");
  await answer(first.lesson, "6");
  const noise = Array.from({ length: 150 }, (_, n) =>
    createHash("sha256").update(`${n}`).digest("hex"),
  );
  await cell(first.lesson, 0).input.fill(`"${noise.join("")}"`);
  await eventually(() => first.alert.innerText(), /keeps all your answers, but not all your code/);
  const earlier = await first.leave();
  assert.ok(earlier.suspend_data.length <= 4096);
  const { lesson } = await attend(t, course, "1.2", earlier);
  await lesson.locator(".castex-exercise[data-correct=true]").waitFor();
});

test("a course with no exercise is complete when every page has been opened", async (t) => {
  const course = unpacked("a.md", "# One\n\nText.\n\n# Two\n\nText.\n", "--split", "chapter");
  const first = await attend(t, course, "1.2");
  await first.lesson.locator("a[rel=next]").click();
  await eventually(async () => (await first.committed()).core.lesson_location, "one.html");
  assert.deepEqual(await first.report(), ["", "incomplete"]);
  const second = await attend(t, course, "1.2", await first.leave());
  await second.lesson.locator("a[rel=next]").click();
  await eventually(second.report, ["", "completed"]);
});

test("work that cannot be read is left as it is", async (t) => {
  const course = unpacked("a.md", fences(["#| exercise: equivalent\n6"]));
  const visit = await attend(t, course, "1.2", { suspend_data: "castex9z::AAAA" });
  await answer(visit.lesson, "6");
  assert.match(await visit.alert.innerText(), /cannot read/);
  assert.equal((await visit.leave()).suspend_data, "castex9z::AAAA");
});

test("in a sandboxed frame, a site runs and searches, and Export offers the work to copy", async (t) => {
  const site = folder();
  castex(["build", write(join(folder(), "a.tex"), BOOK), "-o", site]);
  const host =
    '<iframe sandbox="allow-scripts" src="products.html" width="1200" height="650"></iframe>';
  const page = await open(t, write(join(site, "host.html"), host), { asleep: true });
  const lesson = page.frameLocator("iframe");
  await cell(lesson, 0).start("f(9)");
  await eventually(() => cell(lesson, 0).text(), "10");
  await tool(lesson, "Export");
  const { cells } = JSON.parse(await lesson.locator(".castex-notice-work input").inputValue());
  assert.equal(cells[0].code, "f(9)");
  await lesson.locator("input[type=search]").fill("sums");
  await lesson.locator(".site-hits a").first().waitFor();
  await lesson.locator("input[type=search]").press("Enter");
  await lesson.locator("h1", { hasText: "Sums" }).waitFor();
});

test("Safari's readers are told once that it may erase their work, and others never", async (t) => {
  const lesson = build(fences(["1+1"]));
  const asSafari = () =>
    Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
  const notices = async (page) => {
    await cell(page, 0).run(`${Math.random()}`);
    return page.locator(".castex-notice-storage").allInnerTexts();
  };
  const page = await open(t, lesson, { before: (tab) => tab.addInitScript(asSafari) });
  assert.match((await notices(page)).join(), /after a week without a visit/);
  await page.reload();
  assert.deepEqual(await notices(page), []);
  assert.deepEqual(await notices(await open(t, lesson)), []);
});
