// Paints facets with smooth light. A browser grants a page about 16 WebGL contexts, so all
// pictures share one, and each copies the result to a plain canvas of its own.

import { dot, type Point } from "../picture/geometry.ts";
import type { Projection } from "../picture/space/camera.ts";
import { paintOrder, type Tile, tilingOf } from "../picture/space/depth.ts";
import type { Layers } from "../picture/space/draw.ts";
import { AMBIENT, DIFFUSE, GRID_OPACITY, LIGHT } from "../picture/space/tiles.ts";
import { type Size, screenBox } from "../picture/svg.ts";

const VERTEX_SHADER = `
  attribute vec3 place, normal;
  attribute vec4 color;
  attribute vec2 grid;
  varying vec3 vNormal;
  varying vec4 vColor;
  varying vec2 vGrid;
  void main() {
    gl_Position = vec4(place, 1.0);
    vNormal = normal;
    vColor = color;
    vGrid = grid;
  }`;

const FRAGMENT_SHADER = `
  #extension GL_OES_standard_derivatives : enable
  precision highp float;
  varying vec3 vNormal;
  varying vec4 vColor;
  varying vec2 vGrid;
  const vec3 light = vec3(${LIGHT});
  void main() {
    vec3 normal = normalize(vNormal);
    vec3 lit = vColor.rgb * (${AMBIENT} + ${DIFFUSE} * max(0.0, dot(normal, light)));
    lit += 0.1 * pow(max(0.0, dot(normal, normalize(light + vec3(0.0, 0.0, 1.0)))), 40.0);
    vec2 pixels = abs(fract(vGrid + 0.5) - 0.5) / max(fwidth(vGrid), 1e-6);
    lit *= 1.0 - ${GRID_OPACITY} * (1.0 - min(1.0, min(pixels.x, pixels.y)));
    gl_FragColor = vec4(min(lit, 1.0) * vColor.a, vColor.a);
  }`;

const ATTRIBUTES = { place: 3, normal: 3, color: 4, grid: 2 };
const STRIDE = 12;
const FLOAT_BYTES = 4;

/** Null once it is known that the browser has no WebGL. */
let shared: WebGLRenderingContext | null | undefined;

function newContext(): WebGLRenderingContext | null {
  const gl = document.createElement("canvas").getContext("webgl");
  const program = gl?.getExtension("OES_standard_derivatives") && gl.createProgram();
  if (!gl || !program) return null;
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX_SHADER],
    [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) return null;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return null;
  gl.useProgram(program);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  let offset = 0;
  for (const [name, count] of Object.entries(ATTRIBUTES)) {
    const location = gl.getAttribLocation(program, name);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, count, gl.FLOAT, false, STRIDE * FLOAT_BYTES, offset);
    offset += count * FLOAT_BYTES;
  }
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc(gl.LEQUAL);
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  return gl;
}

function trianglesOf(tiles: Tile[], projection: Projection, size: Size): Float32Array {
  const [right, up, toward] = projection.basis;
  const numbers: number[] = [];
  for (const { facet, normal: flat } of tiles) {
    const vertices = facet.corners.map(({ at, normal, color, grid }) => {
      const [x, y, z] = projection.screen(at);
      const smooth: Point = [dot(normal, right), -dot(normal, up), dot(normal, toward)];
      // A corner's normal may point to the far side, or nowhere, as at the tip of a cone.
      const agreement = dot(smooth, flat);
      const seen =
        Math.abs(agreement) < 0.5 ? flat : smooth.map((part) => part * Math.sign(agreement));
      const place = [
        (2 * x) / size.width - 1,
        1 - (2 * y) / size.height,
        -z / projection.scale / 2,
      ];
      return [...place, ...seen, ...color, facet.skin.opacity, grid[0], grid[1]];
    });
    for (let i = 2; i < vertices.length; i++) {
      for (const corner of [0, i - 1, i]) numbers.push(...(vertices[corner] ?? []));
    }
  }
  return new Float32Array(numbers);
}

/** False if WebGL is not to be had. */
export function paintWithWebGl(layers: Layers, size: Size, target: HTMLCanvasElement): boolean {
  if (shared === undefined || shared?.isContextLost()) shared = newContext();
  const [gl, pen] = [shared, target.getContext("2d")];
  if (!gl || !pen) return false;
  const { projection, tiling } = layers;
  // At least two samples a pixel keep the grid as fine as it is in the SVG.
  const density = Math.min(3, Math.max(2, devicePixelRatio));
  const [width, height] = [Math.round(size.width * density), Math.round(size.height * density)];
  for (const canvas of [gl.canvas, target]) {
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
  }
  gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
  gl.depthMask(true);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  const solid = tiling.tiles.filter((tile) => tile.facet.skin.opacity === 1);
  const glass = tiling.tiles.map((tile) => tile.facet).filter((facet) => facet.skin.opacity < 1);
  const sorted = paintOrder(tilingOf(glass, projection, screenBox(0, 0, size.width, size.height)));
  for (const tiles of [solid, sorted]) {
    const triangles = trianglesOf(tiles, projection, size);
    gl.depthMask(tiles === solid);
    gl.bufferData(gl.ARRAY_BUFFER, triangles, gl.STREAM_DRAW);
    gl.drawArrays(gl.TRIANGLES, 0, triangles.length / STRIDE);
  }
  pen.clearRect(0, 0, width, height);
  pen.drawImage(gl.canvas, 0, 0, width, height);
  return true;
}
