// Finds the boxes near a place, or near each other, by a grid over their first two axes.

import { type Box, extent } from "../geometry.ts";

export class Buckets {
  private readonly cells: number[][];
  private readonly side: number;

  constructor(
    private readonly boxes: Box[],
    private readonly within: Box,
  ) {
    this.side = Math.min(48, Math.ceil(Math.sqrt(boxes.length) * 0.7) + 1);
    this.cells = Array.from({ length: this.side ** 2 }, () => []);
    boxes.forEach(([xs, ys], index) => {
      const [first, last] = [this.step(xs[0], 0), this.step(xs[1], 0)];
      for (let row = this.step(ys[0], 1), end = this.step(ys[1], 1); row <= end; row++) {
        for (let column = first; column <= last; column++) {
          this.cells[row * this.side + column]?.push(index);
        }
      }
    });
  }

  /** The indices of the boxes that may hold this place. */
  at(x: number, y: number): number[] {
    return this.cells[this.step(y, 1) * this.side + this.step(x, 0)] ?? [];
  }

  /** About how many steps `eachPair` takes. */
  pairCount(): number {
    return this.cells.reduce((sum, cell) => sum + cell.length ** 2 / 2, 0);
  }

  /** Visits once each pair whose boxes overlap by more than `slack` along the first two axes. */
  eachPair(slack: number, visit: (first: number, second: number) => void): void {
    const { boxes, side } = this;
    const seenWith = new Int32Array(boxes.length).fill(-1);
    boxes.forEach(([xs, ys], i) => {
      const [left, right, low, high] = [xs[0] + slack, xs[1] - slack, ys[0] + slack, ys[1] - slack];
      const [first, last] = [this.step(xs[0], 0), this.step(xs[1], 0)];
      for (let row = this.step(ys[0], 1), end = this.step(ys[1], 1); row <= end; row++) {
        for (let column = first; column <= last; column++) {
          const cell = this.cells[row * side + column] as number[];
          for (let k = 0, j = cell[0] as number; j < i; j = cell[++k] as number) {
            if (seenWith[j] === i) continue;
            seenWith[j] = i;
            const box = boxes[j] as Box;
            if (box[0][0] < right && box[0][1] > left && box[1][0] < high && box[1][1] > low)
              visit(j, i);
          }
        }
      }
    });
  }

  private step(value: number, axis: 0 | 1): number {
    const range = this.within[axis];
    const step = Math.floor(((value - range[0]) / extent(range)) * this.side);
    return step > 0 ? Math.min(step, this.side - 1) : 0;
  }
}
