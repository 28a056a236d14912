// From opening a page to its first live result, and what is downloaded for it.

import { sentOf, serve, withChromium } from "../lib/browser.js";
import { castexSite, firstResult, pyodideSite } from "../lib/first.js";
import { duration, inTurns, size, times } from "../lib/tools.js";

export const order = 2;

export default async function () {
  const [castex, pyodide] = await Promise.all(
    [castexSite(), pyodideSite()].map((site) => serve(site)),
  );
  const time = await withChromium((browser) =>
    inTurns(5, {
      castex: () => firstResult(browser, castex),
      pyodide: () => firstResult(browser, pyodide),
    }),
  );
  const [engine, python] = [sentOf(castex, /\/giac(?!-help)/), sentOf(pyodide, /\.\w+$/)];
  return [
    {
      what: "from opening a page to the first live result",
      castex: duration(time.castex),
      baseline: `Pyodide with SymPy, ${duration(time.pyodide)}`,
      result: `${times(time.pyodide / time.castex)} sooner`,
      target: "15× sooner",
      met: time.pyodide / time.castex >= 15,
    },
    {
      what: "engine download, from a host that compresses nothing",
      castex: size(engine.bytes),
      baseline: `Pyodide with SymPy, ${size(python.bytes)}`,
      result: `${times(python.bytes / engine.bytes)} smaller`,
      target: "3.2 MB",
      met: engine.bytes > 0 && engine.bytes <= 3.2e6,
      details: [
        ["file", "size"],
        ...[...castex.sent, ...python.files].map(([path, bytes]) => [path, size(bytes)]),
      ],
    },
  ];
}
