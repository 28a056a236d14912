import assert from "node:assert/strict";
import { test } from "node:test";
import { figure, near } from "./figure.js";
import { session } from "./studio.js";

const BOX = "gl_x=-4..4;gl_y=-3..3;";

for (const [code, kind, expected] of [
  ["point(1.5,-2)", "points", [1.5, -2]],
  ["segment(-1,2+i)", "path", [-1, 0, 2, 1]],
  ["triangle(0,2,i)", "path", [0, 0, 2, 0, 0, 1, 0, 0]],
  ["line(y=x/2)", "line", [-4, -2, 4, 2]],
  ["line(1,1+i)", "line", [1, -3, 1, 3]],
  ["half_line(1,2+i)", "ray", [1, 0, 4, 3]],
  ["segment(0,100)", "path", [0, 0, 4, 0]],
  ["square(1,2,display=filled)", "area", [2, 1, 1, 1, 1, 0, 2, 0]],
]) {
  test(`${code} lands where it should`, async () => {
    const [line] = (await figure(BOX + code)).lines(kind);
    const corners = (points) =>
      [
        ...new Set(points.map((point) => point.map((x) => Math.round(x * 50) / 50 + 0).join())),
      ].sort();
    const wanted = expected.flatMap((x, i) => (i % 2 ? [] : [[x, expected[i + 1]]]));
    assert.deepEqual(corners(line), corners(wanted));
  });
}

test("a vector's head is at its tip", async () => {
  near((await figure(`${BOX}vector(0,2+i)`)).lines("heads")[0][0], [2, 1], 0.02);
});

for (const [code, options] of [
  ["circle(1+i,2)"],
  ["circle(1+i,2);segment(-9,9)"],
  ["circle(1+i,2);plot(sin(x))"],
  ["circle(1+i,2);gl_x=-8..8;gl_y=-4..4"],
  ["circle(1+i,2)", { width: 6, height: 2 }],
]) {
  test(`the circle in ${code} is round${options ? " on a wide sheet" : ""}`, async () => {
    const { all, place } = await figure(code, options);
    const [{ name, cx, cy, r }] = all("arc");
    assert.equal(name, "circle");
    near([place([+cx + +r, +cy]), place([+cx, cy - r])], [3, 1, 1, 3], 0.03);
  });
}

test("a segment between points with decimals is geometry, with equal units", async () => {
  const { all, picture } = await figure("A:=point(0.5,1.5);B:=point(2.5,0.5);segment(A,B)");
  assert.deepEqual([all("path").length, all("graph").length, picture.view.equal], [1, 0, true]);
});

test("an arc runs between its angles, and a circle is cut at the edge of the view", async () => {
  const [arc, cut] = (await figure(`${BOX}circle(0,2,0,pi/2);circle(4,1)`)).lines("arc");
  near([arc[0], arc.at(-1), cut[0], cut.at(-1)], [2, 0, 0, 2, 4, 1, 4, -1], 0.02);
  for (const point of arc) near(Math.hypot(...point), 2, 0.01);
});

test("the paper's evolute has its cusps, and the normals add up", async () => {
  const step = (t) =>
    `G:=plotparam([2*cos(t),sin(t)],t=0..2*pi);M:=element(G,${t});N:=perpendicular(M,tangent(M)):;L:=append(L,N)`;
  const { lines } = await figure(
    `L:=[]:;gl_x=-6..6;gl_y=-4..4;${step(0.3)}:;${step(0.7)}:;${step(1.1)};evolute(G,color=red)`,
  );
  assert.equal(lines("line").length, 3);
  for (const [x, y] of lines("curve").at(-1)) {
    near(Math.abs(x / 1.5) ** (2 / 3) + Math.abs(y / 3) ** (2 / 3), 1, 0.03);
  }
});

for (const [code, kind, attribute, expected] of [
  ["segment(0,1+i)", "path", "stroke", /^currentColor$/],
  ["segment(0,1+i,color=red)", "path", "style", /stroke:var\(--castex-plot-red/],
  ["plot(x^2,color=black)", "graph", "stroke", /^currentColor$/],
  ["segment(0,1+i,color=rgb(0,0,0.1))", "path", "stroke", /^currentColor$/],
  ["segment(0,1+i,color=line_width_4)", "path", "stroke-width", /^3.9$/],
  ["segment(0,1+i,color=dash_line)", "path", "stroke-dasharray", /^\S+ \S+$/],
  ["square(0,1,color=filled+rgb(255,0,0))", "area", "fill", /^#ff0000$/],
  ["point(1,color=plus_point)", "points", "d", /^(M[^Mh]+){2}$/],
]) {
  test(`${code} has its ${attribute}`, async () => {
    assert.match((await figure(code)).all(kind)[0][attribute], expected);
  });
}

test("curves without a colour differ from each other and from the author's", async () => {
  const { all } = await figure(
    "plot(sin(x));plot(cos(x));plot(x^2/9,color=blue);plot(atan(x),color=red)",
  );
  assert.equal(new Set(all("graph").map(({ style, stroke }) => style ?? stroke)).size, 4);
});

for (const [code, labels] of [
  ["A:=point(1,1);c:=circle(A,1)", ["A", "c"]],
  ['plot(1/x,legend="y=1/x")', ["y=1/x"]],
  ['legend(1+i,"alpha")', ["α"]],
  ["A:=display(point(1,1),hidden_name)", []],
  ["gl_shownames=0;A:=point(1,1)", []],
  ["L:=[line(y=x),line(y=2*x)]", ["L"]],
  ["plotarea(x^2,x=0..3)", ["9.0"]],
  ['bar_plot([["a b",1],["c d",2],["e f",3]])', ["a b", "c d", "e f"]],
]) {
  test(`${code} is labelled ${labels}`, async () => {
    assert.deepEqual((await figure(code)).texts("labels").sort(), labels);
  });
}

for (const [quadrant, signs] of [
  [1, [1, 1]],
  [2, [-1, 1]],
  [3, [-1, -1]],
  [4, [1, -1]],
]) {
  test(`a label in quadrant ${quadrant} is on that side of its point`, async () => {
    const { all, place } = await figure(`${BOX}A:=point(2,1.5,display=quadrant${quadrant})`);
    const [x, y] = place([+all("labels")[0].x, all("labels")[0].y - 5]);
    assert.deepEqual([Math.sign(x - 2), Math.sign(y - 1.5)], signs);
  });
}

test("labels at the corners stay inside, and neighbours do not cover each other", async () => {
  const { all, picture } = await figure(
    `axes=0;${BOX}point(4,3,legend="north east");point(-4,-3,legend="south west",display=quadrant3);A:=point(0);B:=point(0.01)`,
  );
  const [east, west, a, b] = all("labels").map(({ x, y }) => [+x, +y]);
  assert.ok(
    east[0] < picture.size.width - 30 &&
      east[1] > 10 &&
      west[0] > 30 &&
      west[1] < picture.size.height,
  );
  assert.ok(Math.hypot(a[0] - b[0], a[1] - b[1]) > 11);
});

test("titles and axis names are written, and axes=0 leaves the axes out", async () => {
  const titled = await figure('title="Fall";labels=["time","height"];plot(5-x^2)');
  for (const words of ["Fall", "time", "height"])
    assert.ok(titled.elements.some(({ text }) => text === words));
  const bare = await figure("axes=0;plot(5-x^2)");
  assert.deepEqual([bare.all("axis"), bare.all("x-ticks"), bare.all("grid")], [[], [], []]);
});

const TURTLE = "axes=1;gl_x=60..180;gl_y=60..180;efface;";

for (const [code, kind, first, last] of [
  ["avance 30;tourne_gauche 90;avance 20", "path", [100, 100], [130, 120]],
  ["saute 30;avance 10", "path", [130, 100], [140, 100]],
  ["rond(20,90)", "arc", [100, 100], [120, 120]],
  ["rond(-20,90)", "arc", [100, 100], [120, 80]],
  ["avance 30;tourne_gauche 90;avance 10;rectangle_plein(10,20)", "area", [130, 110], [130, 110]],
]) {
  test(`the turtle draws ${code}`, async () => {
    const [line] = (await figure(TURTLE + code)).lines(kind);
    near([line[0], line.at(-1)], [first, last], 0.3);
  });
}

test("the turtle is drawn whenever a cell moves it, even to the same drawing, and only then", async () => {
  const run = await session();
  run("def f():\n  efface\n  avance 30\n  return 7", true);
  for (const outcome of [run("f()"), run("f()")]) {
    assert.deepEqual([outcome.text, outcome.changed], ["7", true]);
    assert.deepEqual(outcome.scene.shapes[0].parts, [[100, 100, 130, 100]]);
  }
  assert.deepEqual([run("1+1").scene, run("1+1").changed], [null, false]);
});

test("pixels run downwards, join into runs, and the last one wins", async () => {
  const { outcome } = await figure(
    "pixon(0,0,red),pixon(1,0,blue),pixon(1,0,red),pixon(0,2,green)",
  );
  assert.deepEqual(outcome.scene.shapes[0].parts, [[0, 0, 2, 1, 1, 0, -2, 1, 1, 2]]);
});
