// What a reader's code gives is text, as what the author's gives is.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build, cell, command, fences, open } from "./harness.js";

const MARKUP = "'></textarea></svg><img src=x onerror=breached()><script>breached()</script>";

test("strings, names, legends and messages hold no markup", async (t) => {
  const page = await open(t, build(fences(["1;\n2"])));
  const first = cell(page, 0);
  const text = `"${MARKUP}"`;
  for (const code of [
    text,
    `[${text},1/2]`,
    `print(${text})`,
    `error(${text})`,
    `\`${MARKUP}\`+1/2`,
    `legend(1+i,${text}); point(0,legend=${text})`,
    `title=${text}; labels=[${text},${text}]; plot(x)`,
    `point([1,2,3],legend=${text})`,
  ]) {
    await first.run(code);
    assert.match(await first.output.textContent(), /<img/, code);
    await command(page, code);
    assert.equal(await page.locator("img[src=x], script:not([src], [type])").count(), 0, code);
  }
});
