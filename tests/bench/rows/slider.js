// A slider's step, from the input event to the end of the paint that shows the new curve.

import assert from "node:assert/strict";
import { dirname } from "node:path";
import { newPage, serve, withChromium } from "../lib/browser.js";
import { buildPage, duration, median, percentile } from "../lib/tools.js";

export const order = 5;

const FRAME = 1000 / 60;
const [WARM_UP, STEPS] = [10, 80];

/**
 * Browsers deliver a drag's input at the start of a frame, so each step starts there. `drawn` is the
 * time until the new curve is in the document, and `painted` adds style, layout and paint, without the
 * idle wait for the display.
 */
async function drag([warmUp, count]) {
  const range = document.querySelector("input[type=range]");
  const output = document.querySelector(".castex-output");
  const frame = () => new Promise(requestAnimationFrame);
  const afterPaint = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
  const redrawn = () =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      observer.observe(output.querySelector("svg"), { childList: true });
    });

  const [steps, curves] = [[], new Set()];
  let longTasks = 0;
  const watcher = new PerformanceObserver((list) => {
    longTasks += list.getEntries().length;
  });
  for (let step = 0; step < warmUp + count; step++) {
    if (step === warmUp) watcher.observe({ type: "longtask" });
    await frame();
    await afterPaint();
    const began = await frame();
    const start = performance.now();
    const drawing = redrawn();
    range.stepUp();
    range.dispatchEvent(new Event("input", { bubbles: true }));
    await drawing;
    const drawn = performance.now() - start;
    const frames = Math.round(((await frame()) - began) / (1000 / 60));
    const painting = performance.now();
    await afterPaint();
    steps.push({ drawn, frames, painted: drawn + performance.now() - painting });
    curves.add(output.querySelector("svg").innerHTML);
  }
  return { steps: steps.slice(warmUp), curves: curves.size, longTasks };
}

export default async function () {
  const source = "```giac\n#| slider: a, 0, 10, 0.1, 0.5\nplot(sin(a*x))\n```\n";
  const host = await serve(dirname(buildPage(source)));
  const { steps, curves, longTasks } = await withChromium(async (browser) => {
    const page = await newPage(browser);
    await page.goto(host.url);
    await page.locator("button.castex-run").click();
    await page.locator("[data-castex-started=live] [data-state=ready]").waitFor();
    return page.evaluate(drag, [WARM_UP, STEPS]);
  });
  assert.equal(curves, WARM_UP + STEPS);
  const all = (name) => steps.map((step) => step[name]);
  const spread = (name) => [0.5, 0.95, 1].map((part) => duration(percentile(all(name), part)));
  const inTime = all("frames").filter((frames) => frames <= 1).length;
  const time = median(all("painted"));
  return [
    {
      what: "a slider step on `plot(sin(a*x))`, input to paint",
      castex: duration(time),
      baseline: `a frame, ${duration(FRAME)}`,
      result: `${inTime} of ${STEPS} steps in the next frame, ${longTasks} long tasks`,
      target: "within a frame, no long task",
      met: time <= FRAME && longTasks === 0,
      details: [
        ["from the input", "median", "95th percentile", "worst"],
        ["to the new curve", ...spread("drawn")],
        ["with its paint", ...spread("painted")],
      ],
    },
  ];
}
