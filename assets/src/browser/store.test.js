// Under which path the work of a page or a chapter is stored.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "../../source.js";

const { owningPath } = await source("browser/store.ts");

for (const [pathname, scope, path] of [
  ["/site/page/index.html", "", "/site/page/"],
  ["/book/calculus/limits.html", "calculus/limits.md", "/book/calculus/limits"],
  ["/book/print.html", "calculus/limits.md", "/book/calculus/limits"],
  ["/book/", "calculus/limits.md", "/book/calculus/limits"],
  ["/book/a/", "a/README.md", "/book/a/"],
  ["/book/print.html", "README.md", "/book/"],
  ["/book/d%C3%A9but.html", "début.md", "/book/d%C3%A9but"],
]) {
  test(`work in ${scope} at ${pathname} is kept under ${path}`, () =>
    assert.equal(owningPath(pathname, scope), path));
}
