// Puts each label where it covers least, and keeps it inside the picture.

import type { Shape } from "../model/scene.ts";
import { INK, linePaint, PAPER } from "./color.ts";
import { between, clamp, type Point, screenDistance } from "./geometry.ts";
import { haloed, type Paper, type Size, text, textWidth, withGreek } from "./svg.ts";

/** In pixels. */
export const LABEL_SIZE = 14;
const SMALL_LABEL_SIZE = 11;

export interface Label {
  shape: Shape;
  /** The places that it may stand beside, best first. */
  anchors: Point[];
  /** Its distance from the anchor. At 0 it is centred there. */
  gap: number;
}

export interface Rectangle extends Size {
  left: number;
  top: number;
}

type Direction = [x: number, y: number];

/** The four quadrants, then the four sides. */
const DIRECTIONS: Direction[] = [
  [1, -1],
  [-1, -1],
  [-1, 1],
  [1, 1],
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];
/** The side of a cell of the `Clutter` map, in pixels, and what it costs a label to cover one. */
const CELL = 4;
const STROKE_COST = 1;
const TEXT_COST = 20;
/** With more labels than this, those that find no free place are left out. */
const CROWD = 40;

/** A coarse map of what the picture already holds. */
export class Clutter {
  private readonly columns: number;
  private readonly cells: Uint8Array;

  constructor(size: Size) {
    this.columns = Math.ceil(size.width / CELL) + 1;
    this.cells = new Uint8Array(this.columns * (Math.ceil(size.height / CELL) + 1));
  }

  addLine(line: Point[]): void {
    line.forEach((point, i) => {
      const before = line[i - 1] ?? point;
      const steps = Math.ceil(screenDistance(before, point) / CELL) || 1;
      for (let step = 0; step <= steps; step++) {
        const [x, y] = between(before, point, step / steps);
        this.cells[Math.floor(y / CELL) * this.columns + Math.floor(x / CELL)] ||= STROKE_COST;
      }
    });
  }

  addText(rectangle: Rectangle): void {
    for (const cell of this.cellsOf(rectangle)) this.cells[cell] = TEXT_COST;
  }

  cost(rectangle: Rectangle): number {
    return this.cellsOf(rectangle).reduce((sum, cell) => sum + (this.cells[cell] ?? 0), 0);
  }

  private cellsOf({ left, top, width, height }: Rectangle): number[] {
    const cells: number[] = [];
    const [first, last] = [Math.round(left / CELL), Math.round((left + width) / CELL)];
    for (let row = Math.round(top / CELL); row < Math.round((top + height) / CELL); row++) {
      for (let column = first; column < last; column++) cells.push(row * this.columns + column);
    }
    return cells;
  }
}

/** Places along a polyline, each a share of its length from the start. */
export function anchorsAlong(line: Point[], shares: number[]): Point[] {
  let total = 0;
  const reached = line.map((point, i) => {
    total += screenDistance(line[i - 1] ?? point, point);
    return total;
  });
  return shares.flatMap((share) => {
    const i = reached.findIndex((distance) => distance > share * total);
    const [a, b, from = 0, to = 0] = [line[i - 1], line[i], reached[i - 1], reached[i]];
    return a && b ? [between(a, b, (share * total - from) / (to - from))] : line.slice(0, 1);
  });
}

/** Shares of a line's length at which its label may stand, the best first. */
const NEAR_MIDDLE = [0.5, 0.42, 0.58];
const TOWARDS_END = [0.85, 0.7, 0.93, 0.55, 0.3, 0.15];

/** A segment has its name near its middle, and a curve or a line towards its end. */
export function strokeLabel(shape: Shape, pieces: Point[][]): Label {
  const central = shape.kind === "path" || shape.kind === "arrow" || shape.arrow;
  const shares = central ? NEAR_MIDDLE : TOWARDS_END;
  const anchors = pieces.slice(-3).flatMap((piece) => anchorsAlong(piece, shares));
  // A contour line has its level written across it, as on a map.
  const level = !central && shape.kind !== "arc" && /^-?[\d.]+$/.test(shape.label ?? "");
  return { shape, anchors, gap: level ? 0 : 4 };
}

/** A label without a quadrant may go wherever there is room. */
function isFree(shape: Shape): boolean {
  return shape.kind !== "text" && !shape.quadrant;
}

function candidatesOf({ shape, anchors, gap }: Label, size: Size, crowded: boolean) {
  const wanted = DIRECTIONS[shape.quadrant ?? 0] as Direction;
  const others = DIRECTIONS.filter((direction) => direction !== wanted);
  const directions: Direction[] = gap === 0 ? [[0, 0]] : [wanted, ...others];
  return anchors.slice(0, crowded ? 2 : undefined).flatMap(([x, y], rank) =>
    directions.map(([dx, dy], turn) => {
      const away = dx && dy ? gap * 0.75 : gap + 1;
      const left = x + dx * away + ((dx - 1) * size.width) / 2;
      const top = y + dy * away + ((dy - 1) * size.height) / 2;
      const reluctance = turn === 0 ? 0 : isFree(shape) ? 0.5 : 3 * TEXT_COST;
      return { left, top, penalty: reluctance + 0.2 * rank };
    }),
  );
}

function bestPlace(label: Label, size: Size, paper: Paper, clutter: Clutter, crowded: boolean) {
  let best: { place: Rectangle; cost: number } | undefined;
  for (const { left, top, penalty } of candidatesOf(label, size, crowded)) {
    if (best && best.cost <= penalty) continue;
    const place = {
      ...size,
      left: clamp(left, 2, paper.width - size.width - 2),
      top: clamp(top, 2, paper.height - size.height - 2),
    };
    const pushed = Math.abs(place.left - left) + Math.abs(place.top - top);
    const around = { ...place, left: place.left - CELL, width: size.width + 2 * CELL };
    const cost = clutter.cost(place) + (crowded ? 0 : clutter.cost(around) / 5) + penalty + pushed;
    if (!best || cost < best.cost) best = { place, cost };
  }
  return best;
}

/** Text too long for the picture is set smaller, and then cut short. */
export function fitted(content: string, size: number, room: number): [text: string, size: number] {
  const smaller = Math.max(
    SMALL_LABEL_SIZE,
    Math.min(size, Math.floor(room / textWidth(content, 1))),
  );
  const share = room / textWidth(content, smaller);
  if (share >= 1) return [content, smaller];
  const characters = [...content];
  return [`${characters.slice(0, Math.floor(characters.length * share) - 2).join("")}…`, smaller];
}

export function drawLabels(labels: Label[], paper: Paper, clutter: Clutter): string {
  const crowded = labels.length > CROWD;
  const fixedFirst = [true, false].flatMap((fixed) =>
    labels.filter((label) => (label.anchors.length === 1) === fixed),
  );
  const drawn = fixedFirst.map((label) => {
    const usual = crowded || (label.gap === 0 && !label.shape.fill) ? SMALL_LABEL_SIZE : LABEL_SIZE;
    const [content, size] = fitted(withGreek(label.shape.label ?? ""), usual, paper.width - 4);
    const box = { width: textWidth(content, size), height: size * 0.85 };
    const best = bestPlace(label, box, paper, clutter, crowded);
    if (!best || (crowded && best.cost > 4 * TEXT_COST)) return "";
    clutter.addText(best.place);
    const color =
      label.shape.fill || (label.gap === 0 && label.shape.color > PAPER) ? INK : label.shape.color;
    const at: Point = [best.place.left + box.width / 2, best.place.top + size * 0.78, 0];
    return text(content, at, paper, { "font-size": size, fill: linePaint(color, paper.medium) });
  });
  return haloed(drawn.join(""), paper, { "data-shape": "labels", "text-anchor": "middle" });
}
