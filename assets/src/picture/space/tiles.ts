// Paints the facets as SVG. `viewer/webgl.ts` lights them in the same way.

import { hex } from "../color.ts";
import { dot, type Point, plus, unit } from "../geometry.ts";
import { type Attributes, group, lineData } from "../svg.ts";
import type { Projection } from "./camera.ts";
import type { Tile } from "./depth.ts";
import type { Skin } from "./facet.ts";

/** Towards a lamp above the reader's left shoulder, in the screen's coordinates. */
export const LIGHT = unit([-0.35, -0.6, 0.72]);
export const AMBIENT = 0.58;
export const DIFFUSE = 0.48;
export const GRID_OPACITY = 0.2;

/** In relative steps, which take about half the room. */
function outlineData(outline: Point[]): string {
  let data = "";
  let [x, y] = [0, 0];
  for (const point of outline) {
    const dx = Math.round(point[0] * 10) - x;
    const dy = Math.round(point[1] * 10) - y;
    data += `${data ? (dx < 0 ? "" : " ") : "m"}${dx / 10}${dy < 0 ? "" : " "}${dy / 10}`;
    x += dx;
    y += dy;
  }
  return `${data}z`;
}

/** The edges of a fragment that lie on grid lines. */
function gridData({ facet: { corners } }: Tile, projection: Projection): string {
  const edges = corners.map((a, i) => {
    const b = corners[(i + 1) % corners.length] ?? a;
    const onLine = (axis: 0 | 1) => a.grid[axis] === b.grid[axis] && Number.isInteger(a.grid[axis]);
    return onLine(0) || onLine(1) ? lineData([a.at, b.at].map(projection.screen)) : "";
  });
  return edges.join("");
}

function tileMarkup(tile: Tile, projection: Projection): string {
  const { skin, color, cut } = tile.facet;
  const fill = hex(
    plus([0, 0, 0], color, AMBIENT + DIFFUSE * Math.max(0, dot(tile.normal, LIGHT))),
  );
  const data = outlineData(tile.outline);
  if (skin.ruled && !cut) return `<path fill="${fill}" d="${data}"/>`;
  // A hairline of the tile's own colour hides the seams, except in glass, where it would show.
  const seam = skin.opacity < 1 ? 'stroke="none"' : `stroke="${fill}" stroke-opacity="1"`;
  const grid = skin.ruled && gridData(tile, projection);
  return `<path fill="${fill}" ${seam} d="${data}"/>${grid ? `<path fill="none" d="${grid}"/>` : ""}`;
}

function lookOf({ opacity }: Skin): Attributes {
  return opacity < 1 ? { "fill-opacity": opacity, "stroke-opacity": GRID_OPACITY / 3 } : {};
}

export function drawTiles(order: Tile[], projection: Projection): string {
  const runs: { skin: Skin; markup: string }[] = [];
  for (const tile of order) {
    const { skin } = tile.facet;
    const run = runs[runs.length - 1];
    if (run?.skin.opacity === skin.opacity) run.markup += tileMarkup(tile, projection);
    else runs.push({ skin, markup: tileMarkup(tile, projection) });
  }
  return group(
    { "data-shape": "facets", stroke: "#000", "stroke-opacity": GRID_OPACITY, "stroke-width": 0.6 },
    runs
      .map(({ skin, markup }) => (skin.opacity < 1 ? group(lookOf(skin), markup) : markup))
      .join(""),
  );
}
