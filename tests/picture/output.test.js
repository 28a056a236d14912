import assert from "node:assert/strict";
import { test } from "node:test";
import { elementsOf, figure } from "./figure.js";
import { rasterize, session } from "./studio.js";

for (const [code, text, kinds] of [
  ["plot(x^2);2+3;circle(0,1)", "5", ["graph", "arc"]],
  ["[1,point(1,1),[2,circle(0,1)]]", "[1,2]", ["points", "arc"]],
  ["gl_x=0..1;axes=0;point(0.5)", null, ["points"]],
  ["A:=point(1):;circle(A,1)", null, ["arc"]],
  ["[x=1,[]]", "[x=1,[]]", undefined],
]) {
  test(`${code} shows ${text} and draws ${kinds}`, async () => {
    const outcome = (await session())(code);
    assert.deepEqual([outcome.text, outcome.scene?.shapes.map(({ kind }) => kind)], [text, kinds]);
  });
}

test("drawing does not run the author's functions again", async () => {
  const run = await session();
  run("n:=0;f(x):={n:=n+1;return x^2};plot('f(x)',x=0..1):;");
  const once = Number(run("n").text);
  assert.ok(run("n:=0:;plot('f(x)',x=0..1)").scene);
  assert.equal(Number(run("n").text), once);
});

for (const [code, note, lang] of [
  ["circle(0,1);point(a,1)", "Not drawn: an object depends on a, which has no value."],
  ["circle(0,1);P:=point(inf,1)", "Not drawn: P has no finite coordinates."],
  ['circle(0,1);gl_texture="a.jpg"', "The texture a.jpg is not shown."],
  ['circle(0,1);gl_texture="a.jpg"', "Die Textur a.jpg wird nicht angezeigt.", "de"],
  ["circle(0,1);gl_x=1..1", "Not drawn: gl_x=(1 .. 1)"],
  ["circle(0,1);seq(point(k/9,k/9),k=1..20);point(1e9,1)", "Points far outside the view: 1."],
]) {
  test(`${code} is drawn, with the note "${note}"`, async () => {
    const { notes, all, file } = await figure(code, { lang: lang ?? "en" });
    assert.deepEqual([notes, file().notes, all("arc").length], [[note], [note], 1]);
  });
}

for (const [code, options, alt] of [
  ["plot(x^2)", {}, "Picture drawn by plot(x^2)"],
  ["plot(x^2)", { alt: "A parabola" }, "A parabola"],
  ["sphere([0,0,0],1)", { lang: "fr" }, "Figure 3D tracée par sphere([0,0,0],1)"],
]) {
  test(`the text alternative is "${alt}"`, async () => {
    const { elements, file } = await figure(code, options);
    assert.deepEqual([elements[0].role, elements[0]["aria-label"], file().alt], ["img", alt, alt]);
  });
}

test("what exists only in the plane gets a note in space", async () => {
  const { notes } = await figure("gl_logz=1;sphere([0,0,0],1);pixon(1,1)");
  assert.deepEqual(notes, ["Not drawn: pixon", "Not drawn: gl_logz"]);
});

test("the author's text stays text", async () => {
  const words = "</text><b a='1'>&amp;";
  const code = `title="${words}";labels=["${words}","y"];legend(1+i,"${words}");gl_texture="${words}"`;
  const { html, file } = await figure(code, { alt: `"${words}\u0001` });
  assert.doesNotMatch(html + file().svg, /<b |\n/);
  assert.equal(html.match(/>&lt;\/text&gt;&lt;b a='1'&gt;&amp;amp;</g).length, 3);
  assert.ok(rasterize(file().svg).length > 0);
});

for (const code of [
  'A:=point(1,1);plot(x,color=red,legend="f")',
  "cube([0,0,0],[1,0,0],[0,1,0])",
]) {
  test(`${code} needs no ids on a page, and no styles in a file`, async () => {
    const { html, file } = await figure(code, { width: 3, height: 2 });
    assert.doesNotMatch(html, / id=|url\(|<div|<style/);
    assert.match(html, /<svg [^>]*width="288" height="192"/);
    const { svg, width, height } = file();
    assert.doesNotMatch(svg, /var\(|currentColor|<image/);
    assert.deepEqual([width, height], [3, 2]);
    assert.deepEqual([elementsOf(svg)[0].name, elementsOf(svg)[0].fill], ["rect", "#ffffff"]);
  });
}

for (const [code, kilobytes] of [
  ["plot(sin(x),x=0..10,nstep=9000)", 12],
  ["plotlist(seq(sin(k^2*1.0),k=1..100000))", 200],
  ["seq(point(sin(k*1.0),cos(k^2*1.0)),k=1..60000)", 500],
  ["seq(point(sin(k*1.0),cos(k^2*1.0),color=512+k),k=1..20000)", 700],
  ["seq(segment(k/1e4,k/1e4+i),k=1..20000)", 200],
  ["plotfunc(sin(x*y),[x=-2..2,y=-2..2],xstep=0.03,ystep=0.03)", 300],
  ["seq(seq(pixon(j,k,512+irem(j*k^2,60000)),j=0..249),k=0..249)", 1200],
]) {
  test(`${code} weighs less than ${kilobytes} kB`, async () => {
    const { html } = await figure(code);
    assert.ok(html.length < 1000 * kilobytes, String(html.length));
  });
}

test("simplifying keeps a spike", async () => {
  const { lines } = await figure("plotlist(seq(when(k==77777,9,sin(k*1.0)),k=1..100000))");
  assert.ok(lines("graph")[0].some(([x, y]) => Math.abs(x - 77777) < 300 && y > 8.9));
});

for (const code of [
  "plot(exp(x),x=0..700)",
  "plot(1e-300*x^2)",
  "point(1e308,-1e308);point(-1e308,1e308)",
  "circle(0,0)",
  "circle(0,1e9);gl_x=-1..1;gl_y=-1..1",
  "segment(1,1);vector(1,1)",
  "gl_logy=1;plot(-x^2);line(y=x);circle(0,1)",
  "gl_xtick=1e-9;plot(x)",
  "sphere([0,0,0],0)",
  "plotfunc(0,[x,y])",
  "point(1,2,3);circle(0,1)",
  "plane(z=0);gl_z=5..6",
]) {
  test(`${code} gives a valid picture`, async () => {
    const { html, file } = await figure(code);
    assert.doesNotMatch(html, /NaN|Infinity|undefined|null/);
    assert.ok(rasterize(file().svg).length > 0);
  });
}
