import assert from "node:assert/strict";
import { test } from "node:test";
import { figure, isInside, near, polylines } from "./figure.js";
import { runtime } from "./studio.js";

const { PI } = Math;

for (const [code, f] of [
  ["plot(sin(x))", Math.sin],
  ["plot(2*x+1)", (x) => 2 * x + 1],
  ["plot(sin(x)/x)", (x) => (x ? Math.sin(x) / x : 1)],
  ["plot((1-cos(x))/x^2,x=0..5)", (x) => (x > 0.01 ? (1 - Math.cos(x)) / x ** 2 : 0.5)],
  ["angle_radian:=0:;plot(sin(x),x=0..360)", (x) => Math.sin((x * PI) / 180)],
  ["plotode(-y,[t=0..3,y],[0,1])", (t) => Math.exp(-t)],
]) {
  test(`${code} is one line that lies on its function`, async () => {
    const [line, ...others] = (await figure(code)).lines("graph");
    assert.deepEqual(others, []);
    near(
      line.map(([, y]) => y),
      line.map(([x]) => f(x)),
      0.01,
    );
  });
}

for (const [code, breaks] of [
  ["plot(1/x)", [0]],
  ["plot(1/x^2)", [0]],
  ["plot(tan(x))", [-1.5 * PI, -PI / 2, PI / 2, 1.5 * PI]],
  ["plot(1/(x-0.123)+x)", [0.123]],
  ["plot(ln(abs(x-1)))", [1]],
  ["plot(floor(x)/10,x=-0.5..2.5)", [0, 1, 2]],
  ["plot(Zeta(x),x=-2..4)", [1]],
  ["plot(atan(1000*x))", []],
  ["plot(surd(x,3))", []],
]) {
  test(`${code} breaks at ${breaks.length} places and nowhere else`, async () => {
    const lines = (await figure(code)).lines("graph");
    assert.equal(lines.length, breaks.length + 1);
    breaks.forEach((x, i) => {
      assert.ok(lines[i].at(-1)[0] < x + 0.01 && lines[i + 1][0][0] > x - 0.01, `across ${x}`);
    });
  });
}

test("a graph reaches the ends of its domain", async () => {
  const [line] = (await figure("plot(sqrt(2-x^2))")).lines("graph");
  near([line[0], line.at(-1)], [-Math.SQRT2, 0, Math.SQRT2, 0], 0.01);
});

test("two plots of one function are not joined", async () => {
  const lines = (await figure("[plot(x^2,x=0..1),plot(x^2,x=2..3)]")).lines("graph");
  near(
    lines.map((line) => [line[0][0], line.at(-1)[0]]),
    [0, 1, 2, 3],
    0.01,
  );
});

for (const [code, least, most] of [
  ["plot(1/x)", 2, 6],
  ["plot(1/x^2)", 3, 12],
  ["plot(tan(x))", 4, 15],
  ["plot(1/x,x=0..5)", 2, 8],
  ["plot(x+1/x)", 5, 15],
  ["plotparam([1/cos(t),tan(t)],t=0..2*pi)", 3, 15],
  ["plot(exp(x))", 148, 170],
  ["plot(exp(-x^2),x=-50..50)", 1, 1.1],
  ["plot(exp(-x),x=0..500)", 1, 1.1],
  ["plot(x^2);gl_x=0..2", 4, 4.5],
  ["scatterplot([k$(k=1..12)],[1,2,3,4,1e7,6,7,8,9,10,11,12])", 12, 15],
]) {
  test(`the view of ${code} ends between y=${least} and y=${most}`, async () => {
    const top = (await figure(code)).picture.view.box[1][1];
    assert.ok(top >= least && top <= most, String(top));
  });
}

for (const [code, axis, expected] of [
  ["plot(sin(x))", "x", "−5 −4 −3 −2 −1 0 1 2 3 4 5"],
  ["plot(x^2,x=0..0.7)", "x", "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7"],
  ["plot(sin(x),x=0..2*pi)", "x", "0 π/4 π/2 3π/4 π 5π/4 3π/2 7π/4 2π"],
  ["plot(sin(x),x=0..2);gl_xtick=pi/6", "x", "0 π/6 π/3 π/2"],
  ["plot(1e-9*sin(x))", "y", "−10⁻⁹ −5×10⁻¹⁰ 5×10⁻¹⁰ 10⁻⁹"],
  ["gl_logx=1;plot(ln(x),x=1..1000)", "x", "1 10 100 1000"],
]) {
  test(`${code} has the ticks ${expected}`, async () => {
    assert.equal((await figure(code)).texts(`${axis}-ticks`).join(" "), expected);
  });
}

test("a logarithmic axis makes the logarithm straight", async () => {
  const [line] = (await figure("gl_logx=1;plot(ln(x),x=0.01..1000)")).pixels("graph");
  assert.ok(line.length < 10);
  const slope = ([x, y]) => (y - line[0][1]) / (x - line[0][0]);
  near(slope(line[1]), slope(line.at(-1)), 0.01);
});

test("a slope field's dashes have the equation's slope, and one length", async () => {
  const field = await figure("plotfield(cos(t)-y,[t=-5..5,y=-3..3],xstep=0.5,ystep=0.5)");
  const dashes = field.lines("field");
  assert.ok(dashes.length > 200);
  for (const [[a, b], [c, d]] of dashes) {
    near(Math.atan2(d - b, c - a), Math.atan(Math.cos((a + c) / 2) - (b + d) / 2), 0.03);
    near(Math.hypot(c - a, d - b), 0.35, 0.03);
  }
});

test("a density plot has the same colour wherever the function has the same value", async () => {
  const { all, place } = await figure(
    "plotdensity(sin(x)*cos(y),[x=-3..3,y=-3..3],xstep=0.2,ystep=0.2)",
  );
  const areas = all("area").map(({ d, fill }) => ({
    fill,
    parts: polylines(d).map((p) => p.map(place)),
  }));
  const colorAt = (point) =>
    areas.findLast(({ parts }) => parts.filter((p) => isInside(p, point)).length % 2).fill;
  const red = (point) => Number.parseInt(colorAt(point).slice(1, 3), 16);
  const blue = (point) => Number.parseInt(colorAt(point).slice(5), 16);
  for (const basin of [
    [-1.57, 0.01],
    [1.57, 2.95],
    [1.57, -2.95],
  ])
    assert.ok(red(basin) > 180 && blue(basin) > 200);
  assert.ok(red([1.57, 0.01]) > 200 && blue([1.57, 0.01]) < 80);
});

async function slide(code, from, to) {
  const [{ picture: first }, { picture: next }] = await Promise.all(
    [from, to].map((a) => figure(`a:=${a}:;${code}`)),
  );
  const visible = first.view.camera
    ? first.view.box
    : runtime.frameOf(first.scene, first.view, first.size).box;
  return [first.view.box, runtime.steadyView(first.view, visible, next.view, next.scene).box];
}

for (const [code, from, to] of [
  ["plot(a*sin(x))", 2, 0],
  ["plot(sin(a*x))", 0.5, 5],
  ["plot(1/(x-a))", 0, 4],
  ["plot(tan(a*x))", 1, 2.3],
  ["line(y=a*x+1)", 1, -3],
  ["circle(a,1)", 0, 0.3],
  ["plane(z=a*x)", 0, 2],
]) {
  test(`the view of ${code} holds from a=${from} to a=${to}`, async () => {
    const [before, after] = await slide(code, from, to);
    assert.deepEqual(after, before);
  });
}

test("a held view grows only on the side where the scene leaves it", async () => {
  const [before, after] = await slide("plot(a+sin(x))", 0, 3);
  assert.deepEqual([after[0], after[1][0]], [before[0], before[1][0]]);
  assert.ok(after[1][1] > 4);
});
