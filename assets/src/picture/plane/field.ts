// Redraws a vector or slope field. Giac's arrows run into each other, so these are fitted to their
// cells, and a slope field gets even dashes.

import {
  between,
  boxOf,
  endsOf,
  extent,
  middle,
  minus,
  type Point,
  plus,
  screenDistance,
} from "../geometry.ts";

/** In pixels. */
const LARGEST_CELL = 60;

const columnsOf = (places: Point[]): number => new Set(places.map(([x]) => Math.round(x))).size;

/** `arrows` and the lines are on the screen. With `slopes`, the lines need no heads. */
export function fieldLines(arrows: Point[][]): { lines: Point[][]; slopes: boolean } {
  const ends = arrows.map(endsOf);
  const tails = ends.map(([tail]) => tail);
  const middles = ends.map(([tail, tip]) => between(tail, tip, 0.5));
  // With `normalize` the arrows are centred on the grid, and otherwise they start on it.
  const centred = columnsOf(middles) < columnsOf(tails);
  const places = centred ? middles : tails;
  const steps = ends.map(([tail, tip]) => minus(tip, tail));
  const [xs, ys] = boxOf(places);
  const cell = Math.sqrt(extent(xs) * extent(ys)) / (Math.sqrt(places.length) - 1) || LARGEST_CELL;
  const runs = boxOf(steps)[0];
  const slopes = runs[0] > 0 && (centred || extent(runs) < 0.02 * middle(runs));
  const sizes = ends.map(([tail, tip]) => screenDistance(tail, tip));
  const long = Float64Array.from(sizes).sort()[Math.floor(sizes.length * 0.9)] || 1;
  const lines = steps.map((step, i) => {
    const [place, size] = [places[i] as Point, sizes[i] as number];
    const reach =
      (0.42 * Math.min(cell, LARGEST_CELL)) / (slopes ? 1.2 * size : Math.max(size, long));
    return [plus(place, step, -reach), plus(place, step, reach)];
  });
  return { lines, slopes };
}
