// What hides what. A ray is cast through the true objects at many places, and the facet that the
// SVG paints last there must belong to the object that the ray meets first.

import assert from "node:assert/strict";
import { test } from "node:test";
import { figure, isInside, near, polylines } from "./figure.js";
import { runtime } from "./studio.js";

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

function cameraOf({ scene, view, size }) {
  const stage = runtime.stageOf(view);
  const { basis, centre, scale, screen } = runtime.projectionOf(scene, stage, view.camera, size);
  const middle = view.box.map(([low, high]) => (low + high) / 2);
  return {
    screen: (point) => screen(stage.place(point)).slice(0, 2),
    /** The point under a pixel, at a depth from -2 to 2 towards the reader. */
    point(x, y, depth) {
      const along = [(x - centre[0]) / scale, (centre[1] - y) / scale, depth];
      return middle.map(
        (m, i) =>
          m +
          dot(
            along,
            basis.map((axis) => axis[i]),
          ) /
            stage.scale[i],
      );
    },
  };
}

/** The name of the first of the level functions that changes sign along the ray. */
function firstHit(levels, camera, box, x, y) {
  const within = (point) => point.every((value, i) => value >= box[i][0] && value <= box[i][1]);
  for (let depth = 1.8, before = camera.point(x, y, depth); depth > -1.8; depth -= 0.01) {
    const point = camera.point(x, y, depth);
    const hit =
      within(point) &&
      Object.keys(levels).find((name) => levels[name](...before) * levels[name](...point) < 0);
    if (hit) return hit;
    before = point;
  }
}

function hueOf(fill) {
  const channels = [1, 3, 5].map((i) => Number.parseInt(fill.slice(i, i + 2), 16));
  return ["red", "green", "blue"][channels.indexOf(Math.max(...channels))];
}

const ball = (a, b, c, r) => (x, y, z) => Math.hypot(x - a, y - b, z - c) - r;
const onSquare = (f) => (x, y, z) => z - f(x, y);

for (const [code, levels] of [
  [
    "plane(x=0,color=filled+red);plane(y=0,color=filled+green);plane(z=0,color=filled+blue)",
    { red: (x) => x, green: (_, y) => y, blue: onSquare(() => 0) },
  ],
  [
    "sphere([0,0,0],1,color=filled+red);sphere([0.5,0.8,0.2],0.8,color=filled+blue)",
    { red: ball(0, 0, 0, 1), blue: ball(0.5, 0.8, 0.2, 0.8) },
  ],
  [
    "plotfunc(x^2+y^2,[x=-2..2,y=-2..2],color=red);plotfunc(4+x-y^2,[x=-2..2,y=-2..2],color=blue)",
    { red: onSquare((x, y) => x * x + y * y), blue: onSquare((x, y) => 4 + x - y * y) },
  ],
  [
    "cone([0,0,0],[0,0,1],pi/6,color=filled+green);plane(z=0.7*y+3,color=filled+blue)",
    {
      green: (x, y, z) => (Math.abs(z) < 10.39 ? 3 * (x * x + y * y) - z * z : Number.NaN),
      blue: onSquare((_, y) => 0.7 * y + 3),
    },
  ],
  [
    "plotimplicit(x^4+y^4+z^4=1,x=-2..2,y=-2..2,z=-2..2,color=red);plane(z=x/2,color=filled+blue);gl_x=-2..2;gl_y=-2..2",
    { red: (x, y, z) => x ** 4 + y ** 4 + z ** 4 - 1, blue: onSquare((x) => x / 2) },
  ],
]) {
  test(`the nearest surface is on top in ${code}`, async () => {
    const { picture, all } = await figure(code);
    const camera = cameraOf(picture);
    const facets = all("facets")
      .filter(({ fill }) => fill !== "none")
      .map(({ d, fill }) => ({ outline: polylines(d)[0], fill }));
    const seen = Object.fromEntries(Object.keys(levels).map((name) => [name, 0]));
    for (let x = 20.5; x < picture.size.width; x += 11) {
      for (let y = 20.5; y < picture.size.height; y += 11) {
        const hit = (dx, dy) => firstHit(levels, camera, picture.view.box, x + dx, y + dy);
        const name = hit(0, 0);
        // Facets only approximate the outlines and the curves of intersection.
        if (!name || [hit(3, 0), hit(-3, 0), hit(0, 3), hit(0, -3)].some((other) => other !== name))
          continue;
        const top = facets.findLast(({ outline }) => isInside(outline, [x, y]));
        assert.equal(hueOf(top.fill), name, `at ${x}, ${y}`);
        seen[name]++;
      }
    }
    assert.ok(Math.min(...Object.values(seen)) > 15, JSON.stringify(seen));
  });
}

test("a line is hidden inside a solid sphere and behind it", async () => {
  const { picture, pixels } = await figure(
    "sphere([0,0,0],1,color=filled);segment(point(0,0,-2),point(0,0,2))",
  );
  const { screen } = cameraOf(picture);
  const behind = -1 / Math.cos(picture.view.camera.elevation);
  near(
    pixels("path"),
    [-2, behind, 1, 2].map((z) => screen([0, 0, z])),
    2,
  );
});

test("the section of a cone is traced, and dashed where the cone hides it", async () => {
  const { picture, all } = await figure("cone([0,0,0],[0,0,1],pi/6,color=filled);plane(z=0.3*y+6)");
  const { screen } = cameraOf(picture);
  const ellipse = Array.from({ length: 720 }, (_, i) => {
    const [cos, sin] = [Math.cos(i / 114.6), Math.sin(i / 114.6)];
    const radius = 6 / (Math.sqrt(3) - 0.3 * sin);
    return screen([radius * cos, radius * sin, radius * Math.sqrt(3)]);
  });
  assert.deepEqual(
    all("path").map((path) => !!path["stroke-dasharray"]),
    [true, false],
  );
  for (const [x, y] of all("path").flatMap(({ d }) => polylines(d).flat())) {
    assert.ok(ellipse.some(([a, b]) => Math.hypot(a - x, b - y) < 1));
  }
});

test("a point behind a solid is hidden, and one in front of it is not", async () => {
  const { picture, pixels, texts } = await figure(
    "sphere([0,0,0],1,color=filled);A:=point(1.2,0.6,0.5);B:=point(-1.2,-0.6,-0.5)",
  );
  near(pixels("points"), cameraOf(picture).screen([1.2, 0.6, 0.5]), 0.2);
  assert.deepEqual(texts("labels"), ["A"]);
});

for (const [style, dashed] of [
  ["", 3],
  [",color=filled", 0],
]) {
  test(`a cube${style} shows nine edges, and ${dashed} dashed`, async () => {
    const { all } = await figure(`cube([0,0,0],[1,0,0],[0,1,0]${style})`);
    const long = ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) > 20;
    const edges = (hidden) =>
      all("solid")
        .filter((path) => !!path["stroke-dasharray"] === hidden)
        .flatMap(({ d }) => polylines(d))
        .filter(long);
    assert.deepEqual([edges(false).length, edges(true).length], [9, dashed]);
  });
}

test("a sphere is round, and lit from above", async () => {
  const facets = (await figure("sphere([1,2,3],2,color=filled);point(9,2,3)")).all("facets");
  const corners = facets.flatMap(({ d }) => polylines(d)[0]);
  const [width, height] = [0, 1].map(
    (i) => Math.max(...corners.map((p) => p[i])) - Math.min(...corners.map((p) => p[i])),
  );
  near(width / height, 1, 0.01);
  const byHeight = facets.toSorted((a, b) => polylines(a.d)[0][0][1] - polylines(b.d)[0][0][1]);
  const light = (some) =>
    some.reduce((sum, { fill }) => sum + Number.parseInt(fill.slice(5), 16), 0);
  assert.ok(light(byHeight.slice(0, 100)) > 1.05 * light(byHeight.slice(-100)));
});

test("a material's alpha is the surface's opacity", async () => {
  const { all } = await figure("sphere([0,0,0],1,gl_material=[gl_front,gl_diffuse,[1,0,0,0.3]])");
  assert.deepEqual(
    [all("facets")[0]["fill-opacity"], hueOf(all("facets")[0].fill)],
    ["0.3", "red"],
  );
});

for (const [code, least, most] of [
  ["plotfunc(1/(x^2+y^2),[x=-2..2,y=-2..2])", 2, 8],
  ["plotfunc(exp(-x^2-y^2),[x,y])", 0.99, 1.02],
  ["plotfunc(x*y,[x,y]);gl_z=-5..5", 5, 5],
]) {
  test(`the box of ${code} ends between z=${least} and z=${most}`, async () => {
    const top = (await figure(code)).picture.view.box[2][1];
    assert.ok(top >= least && top <= most, String(top));
  });
}

test("a hemisphere comes down to its rim", async () => {
  const { picture } = await figure("plotfunc(sqrt(2-x^2-y^2),[x=-2..2,y=-2..2])");
  near(
    picture.view.content,
    [-Math.SQRT2, Math.SQRT2, -Math.SQRT2, Math.SQRT2, 0, Math.SQRT2],
    0.01,
  );
});
