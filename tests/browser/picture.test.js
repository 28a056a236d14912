import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  build,
  buildFile,
  cell,
  eventually,
  fences,
  open,
  PHONE,
  ROOT,
  violations,
} from "./harness.js";

const PAGE = build(
  `${fences([
    "gl_x=-4..4;gl_y=-3..3;A:=point(1.25,-2);circle(0,2)",
    "sphere([0,0,0],1,color=filled+red);sphere([2,0,0],0.7,color=filled+blue)",
    "#| slider: a, 0, 4, 0.5, 2\nplot(a*sin(x))",
    "#| slider: m, 0, 1, 0.1, 0.7\ncone([0,0,0],[0,0,1],pi/6,display=green+filled);plane(z=m*y+3,display=cyan+filled)",
    "#| include: false\nL:=[]",
    "#| slider: t0, -5, 5, 0.1, 0.7\ngl_x=-6..6;gl_y=-4..4;G:=plotparam([2*cos(t),sin(t)],t=0..2*pi);M:=element(G,evalf(t0));L:=append(L,perpendicular(M,tangent(M)));evolute(G,color=red)",
    "animate(sin(x-t),x=-3..3,t=0..6,frames=6)",
  ])}\n${"More text.\n\n".repeat(40)}`,
);
const [PLANE, SPHERES, WAVE, CONE, EVOLUTE, ANIMATION] = [0, 1, 2, 3, 4, 5];

function picture(page, index) {
  const root = page.locator(".castex-picture").nth(index);
  const stage = root.locator(".castex-stage");
  const shape = (kind) => root.locator(`[data-shape="${kind}"]`);
  const point = async (x, y) => {
    await stage.scrollIntoViewIfNeeded();
    const box = await stage.boundingBox();
    return [box.x + x * box.width, box.y + y * box.height];
  };
  return {
    ...{ root, stage, shape, point },
    ticks: async (axis) =>
      (await shape(`${axis}-ticks`).locator("text").allTextContents()).join(" "),
    circle: () =>
      shape("arc").evaluate((arc) =>
        ["cx", "cy", "r"].map((name) => Math.round(arc.getAttribute(name))),
      ),
    walls: () => shape("walls").getAttribute("d"),
    readout: () => root.getByRole("status").textContent(),
    async tool(name) {
      await stage.hover();
      await root.getByRole("button", { name }).click();
    },
    async drag(dx, dy) {
      const [x, y] = await point(0.5, 0.5);
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + dx, y + dy, { steps: 2 });
      await page.mouse.up();
    },
    /** Which of red, green and blue is strongest in the middle of the WebGL view. */
    hue: () =>
      root.locator("canvas").evaluate((canvas) => {
        const [...rgb] = canvas
          .getContext("2d")
          .getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data;
        return rgb.pop() ? ["red", "green", "blue"][rgb.indexOf(Math.max(...rgb))] : "none";
      }),
  };
}

const scrolled = (page) => page.evaluate(() => scrollY);

/** Moves fingers along straight lines, each given as [x, y, dx, dy]. */
async function swipe(page, ...fingers) {
  const device = await page.context().newCDPSession(page);
  const at = (share) =>
    fingers.map(([x, y, dx, dy], id) => ({ id, x: x + dx * share, y: y + dy * share }));
  await device.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  for (let step = 1; step <= 5; step++) {
    await device.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(step / 5) });
  }
  await device.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("pictures are there without scripts", async (t) => {
  const page = await open(t, PAGE, { javaScriptEnabled: false });
  assert.equal(await page.getByRole("img", { name: /drawn by/ }).count(), 6);
  assert.ok(await picture(page, SPHERES).shape("facets").isVisible());
});

for (const browser of ["chromium", "firefox"]) {
  test(`in ${browser}, the mouse pans, zooms, reads and resets`, async (t) => {
    const page = await open(t, PAGE, { browser });
    const plane = picture(page, PLANE);
    const [x, y, r] = await plane.circle();
    const [left, top] = await plane.point(0, 0);
    await page.mouse.move(left + x + 0.625 * r + 4, top + y + r + 3);
    await eventually(plane.readout, "(1.25, −2)");
    await plane.drag(30, -20);
    await eventually(plane.circle, [x + 30, y - 20, r]);
    await plane.tool("Zoom out");
    await eventually(async () => Math.abs((await plane.circle())[2] - r / 1.4) < 3, true);
    await plane.tool("Reset the view");
    await eventually(plane.circle, [x, y, r]);
  });
}

test("the wheel scrolls the page, and zooms only with Ctrl", async (t) => {
  const page = await open(t, PAGE);
  const plane = picture(page, PLANE);
  const home = await plane.circle();
  await plane.stage.click();
  const start = await scrolled(page);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, 100);
  await page.keyboard.up("Control");
  await eventually(async () => (await plane.circle())[2] < 0.8 * home[2], true);
  const zoomed = await plane.circle();
  assert.equal(await scrolled(page), start);
  await page.mouse.wheel(0, 60);
  await eventually(() => scrolled(page), start + 60);
  assert.deepEqual(await plane.circle(), zoomed);
});

test("keys move the view and read its centre, and the page does not hear them", async (t) => {
  const page = await open(t, PAGE);
  const plane = picture(page, PLANE);
  const [x, y, r] = await plane.circle();
  await page.evaluate(() => {
    window.heard = [];
    document.addEventListener("keydown", ({ key }) => window.heard.push(key));
  });
  await plane.stage.press("ArrowRight");
  await eventually(plane.circle, [x - 20, y, r]);
  assert.match(await plane.readout(), /^\(0\.3\d, 0\)$/);
  await plane.stage.press("-");
  await eventually(async () => (await plane.circle())[2] < r, true);
  await plane.stage.press("0");
  await eventually(plane.circle, [x, y, r]);
  await page.keyboard.press("Tab");
  assert.deepEqual(await page.evaluate(() => [window.heard, document.activeElement.ariaLabel]), [
    ["Tab"],
    "Save as SVG",
  ]);
});

test("on a phone, text keeps its size, a swipe up scrolls, and fingers read, pan and zoom", async (t) => {
  const page = await open(t, PAGE, PHONE);
  const plane = picture(page, PLANE);
  const [x, y] = await plane.point(0.5, 0.5);
  const scale = () =>
    plane.stage.locator("svg").evaluate((svg) => Math.round(20 * svg.getScreenCTM().a));
  await eventually(scale, 20);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  const [cx, cy, r] = await plane.circle();
  const [left, top] = await plane.point(0, 0);
  await page.touchscreen.tap(left + cx + 0.625 * r, top + cy + r);
  await eventually(plane.readout, "(1.25, −2)");
  await swipe(page, [x, y, 40, 0]);
  await eventually(plane.circle, [cx + 40, cy, r]);
  await swipe(page, [x - 80, y, 40, 0], [x + 80, y, -40, 0]);
  await eventually(async () => Math.abs((await plane.circle())[2] - r / 2) < 4, true);
  const [before, start] = [await plane.circle(), await scrolled(page)];
  await swipe(page, [x, y, 0, -100]);
  await eventually(async () => (await scrolled(page)) > start, true);
  assert.deepEqual(await plane.circle(), before);
});

test("the saved file shows the reader's view, and stands alone", async (t) => {
  const page = await open(t, PAGE, { file: true });
  const plane = picture(page, PLANE);
  await plane.drag(30, 0);
  const [download] = await Promise.all([page.waitForEvent("download"), plane.tool("Save as SVG")]);
  const svg = readFileSync(await download.path(), "utf8");
  assert.equal(Math.round(/<circle[^>]* cx="([\d.]+)"/.exec(svg)[1]), (await plane.circle())[0]);
  assert.doesNotMatch(svg, /var\(|currentColor/);
});

test("a touched 3D picture turns in WebGL, with the nearer ball in front", async (t) => {
  const page = await open(t, PAGE);
  const spheres = picture(page, SPHERES);
  await spheres.drag(56, -40);
  await eventually(spheres.hue, "blue");
  assert.equal(await spheres.shape("facets").count(), 0);
  await spheres.drag(-314, 0);
  await eventually(spheres.hue, "red");
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  assert.equal(await spheres.shape("facets").count(), 1);
  await page.emulateMedia({ media: "print" });
  assert.equal(await spheres.root.getByRole("button").count(), 0);
});

test("without WebGL and without the engine, a 3D picture still turns", async (t) => {
  const before = async (page) => {
    await page.route(/giac\.(js|bin)/, (route) => route.abort());
    await page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        return kind === "2d" ? getContext.call(this, kind, ...rest) : null;
      };
    });
  };
  const spheres = picture(await open(t, PAGE, { before }), SPHERES);
  const home = await spheres.walls();
  await spheres.tool("Turn left");
  await eventually(async () => (await spheres.walls()) !== home, true);
  assert.ok(await spheres.shape("facets").isVisible());
});

test("thirty 3D pictures share one WebGL context, and get over its loss", async (t) => {
  const before = (page) =>
    page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      window.contexts = new Set();
      HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
        const context = getContext.call(this, kind, ...rest);
        if (kind !== "2d") window.contexts.add(context);
        return context;
      };
    });
  const cubes = Array(30).fill("#| fig-width: 2\ncube([0,0,0],[1,0,0],[0,1,0],color=filled+green)");
  const page = await open(t, build(fences(cubes)), { before });
  for (let i = 0; i < 30; i++) await picture(page, i).stage.press("ArrowLeft");
  for (let i = 0; i < 30; i++) assert.equal(await picture(page, i).hue(), "green");
  assert.equal(await page.evaluate(() => window.contexts.size), 1);
  await page.evaluate(() =>
    [...window.contexts][0].getExtension("WEBGL_lose_context").loseContext(),
  );
  await picture(page, 0).stage.press("ArrowLeft");
  await eventually(() => page.evaluate(() => window.contexts.size), 2);
  assert.equal(await picture(page, 0).hue(), "green");
});

test("the view holds while a slider moves, until the picture leaves it", async (t) => {
  const page = await open(t, PAGE);
  const wave = picture(page, WAVE);
  const height = () => wave.shape("graph").evaluate((graph) => graph.getBBox().height);
  const [ticks, full] = [await wave.ticks("y"), await height()];
  await cell(page, WAVE).slide(0.5);
  await eventually(async () => Math.round((100 * (await height())) / full), 25);
  assert.equal(await wave.ticks("y"), ticks);
  await cell(page, WAVE).slide(4);
  await eventually(() => wave.ticks("y"), /^−4 .* 4$/);
  await cell(page, WAVE).run("plot(sin(x)/10)");
  await eventually(() => wave.ticks("y"), /^−0.1 .* 0.1$/);
});

test("the camera holds while a slider moves", async (t) => {
  const page = await open(t, PAGE);
  const cone = picture(page, CONE);
  const [home, outline] = [await cone.walls(), () => cone.shape("plane").last().getAttribute("d")];
  await cone.drag(40, 10);
  await cone.root.locator("canvas").waitFor();
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const [turned, plane] = [await cone.walls(), await outline()];
  assert.notEqual(turned, home);
  await cell(page, CONE).slide(0.2);
  await eventually(async () => (await outline()) !== plane, true);
  assert.equal(await cone.walls(), turned);
});

test("the evolute's normals add up", async (t) => {
  const page = await open(t, PAGE);
  const normals = () => picture(page, EVOLUTE).shape("line").count();
  await cell(page, EVOLUTE).slide(1);
  const first = await normals();
  for (const value of [1.2, 1.4, 1.6]) await cell(page, EVOLUTE).slide(value);
  await eventually(normals, first + 3);
});

test("an animation plays only when asked to", async (t) => {
  const page = await open(t, PAGE);
  const animation = picture(page, ANIMATION);
  const curve = () => animation.shape("graph").getAttribute("d");
  const first = await curve();
  await animation.tool("Play the animation");
  await eventually(async () => (await curve()) !== first, true);
  await animation.tool("Pause the animation");
  assert.ok(await animation.root.getByRole("button", { name: "Play the animation" }).isVisible());
});

test("the gallery draws everything, in colours that stand out in light and dark", async (t) => {
  const page = await open(t, buildFile(join(ROOT, "examples/gallery.md")));
  const count = (selector) => page.locator(selector).count();
  assert.equal(await count(".castex-picture-note, .castex-error"), 0);
  assert.equal(await count(".castex-stage"), await count(".castex-cell:not([hidden])"));
  await picture(page, 0).stage.press("ArrowLeft");
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await eventually(() => page.locator("html").getAttribute("data-castex-theme"), colorScheme);
    assert.deepEqual(await violations(page, "#fig-waves"), []);
    const faint = await page.evaluate(() => {
      const { Color, getContrast } = window.axe.commons.color;
      const colorOf = (element, name) =>
        new Color().parseString(getComputedStyle(element).getPropertyValue(name));
      const paper = colorOf(document.documentElement, "--castex-page-bg");
      const below = (selector, name, least) =>
        [...document.querySelectorAll(selector)].filter(
          (mark) => !(getContrast(paper, colorOf(mark, name)) >= least),
        );
      const curves = below(
        "[data-shape=graph], [data-shape=curve], [data-shape=line]",
        "stroke",
        3,
      );
      return [...curves, ...below(".castex-stage text", "fill", 4.5)].map((mark) =>
        mark.outerHTML.slice(0, 200),
      );
    });
    assert.deepEqual(faint, []);
  }
});
