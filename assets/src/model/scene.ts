// A picture as the engine describes it. `engine/shim/scene_shape.cc` writes this JSON.

/**
 * What a shape's `parts` hold. A point is two numbers, or three if the shape is in `space`.
 *
 * - `points`, `text`: one list of points. `caption`: a place in pixels from the top left.
 * - `graph` (of a function), `curve` (any other sampled one), `path` (segments and polygons):
 *   unbroken polylines.
 * - `line`, `ray`, `arrow`, `field` (a grid of arrows): two points each.
 * - `arc`: centre, radius, first and last angle. `turtle`: place and heading.
 * - `pixels`: left, top, width, height and colour of each run.
 * - `plane`: a point and the normal. `sphere`: centre and radius.
 * - `surface`: the rows of a grid. `solid` (a polyhedron), `mesh` (a smooth surface): faces.
 * - `animation`: nothing; it has `frames`.
 */
export type Kind =
  | "points"
  | "text"
  | "caption"
  | "graph"
  | "curve"
  | "path"
  | "line"
  | "ray"
  | "arrow"
  | "field"
  | "arc"
  | "turtle"
  | "pixels"
  | "plane"
  | "sphere"
  | "surface"
  | "solid"
  | "mesh"
  | "animation";

/** An absent number is 0 and an absent flag is false. */
export interface Shape {
  kind: Kind;
  parts: number[][];
  space?: boolean;
  /** Giac's number for it. See `color.ts`. */
  color: number;
  fill?: boolean;
  /** Absent unless the author chose one. */
  opacity?: number;
  /** Giac's line width, dash pattern and point style, each from 0 to 7. */
  width?: number;
  dash?: number;
  marker?: number;
  /** From 0 to 7 for points. For `text`, the height in the scene's units. */
  size?: number;
  label?: string;
  /** Where the label goes: 0 is above right, 1 to 3 follow anticlockwise, and 4 is above. */
  quadrant?: number;
  /** Which of the cell's statements made this curve or surface. */
  statement?: number;
  /** The curve runs off to infinity. */
  poles?: boolean;
  /** With `poles`: the low and high end, on each axis, of where most of the curve lies. */
  usual?: number[];
  /** A filled part inside another is a hole in it. */
  evenOdd?: boolean;
  arrow?: "middle" | "end";
  /** The surface is the graph of a function of x and y. */
  heights?: boolean;
  /** The grid points at which the surface is undefined, counted row by row. */
  holes?: number[];
  /** The argument of a complex function at each grid point. */
  phases?: number[];
  frames?: Shape[][];
}

export type Range = [low: number, high: number];

type PerAxis<Name extends string, Value> = { [Key in `${"x" | "y" | "z"}${Name}`]?: Value };

/** Which axes are drawn. The numbers are Giac's. */
export enum Axes {
  None = 0,
  ThroughOrigin = 1,
  OnlyY = 2,
  Frame = 3,
  OnlyX = 4,
}

export type Settings = PerAxis<"Range", Range> &
  PerAxis<"Tick" | "Log" | "Color", number> &
  PerAxis<"Name" | "Unit", string> & {
    axes?: Axes;
    ortho?: number;
    names?: number;
    title?: string;
    /** In seconds. */
    frameTime?: number;
    /** The units are screen pixels, as for the turtle. */
    canvas?: number;
  };

export interface Skipped {
  reason: "symbolic" | "undefined" | "unknown" | "texture";
  what: string;
}

export interface Scene {
  shapes: Shape[];
  settings: Settings;
  skipped: Skipped[];
}

/** The shapes of one moment of the scene's animations, or of all moments. */
export function shapesAt(shapes: Shape[], frame: number | "all"): Shape[] {
  return shapes.flatMap((shape) => {
    const { frames } = shape;
    if (!frames) return [shape];
    return shapesAt(frame === "all" ? frames.flat() : (frames[frame % frames.length] ?? []), frame);
  });
}

/** Changes the scene's own list of shapes and that of each frame. */
export function mapShapes(shapes: Shape[], change: (shapes: Shape[]) => Shape[]): Shape[] {
  return change(
    shapes.map((shape) =>
      shape.frames
        ? { ...shape, frames: shape.frames.map((frame) => mapShapes(frame, change)) }
        : shape,
    ),
  );
}

export function frameCount(scene: Scene): number {
  return scene.shapes.reduce((most, shape) => Math.max(most, shape.frames?.length ?? 1), 1);
}

/** Whether areas of many mixed colours cover the picture, as in a density plot. */
export function isTiled(shapes: Shape[]): boolean {
  return shapes.filter((shape) => shape.fill && shape.color >= 256).length > 15;
}

export function inSpace(scene: Scene): boolean {
  return shapesAt(scene.shapes, "all").some((shape) => shape.space);
}
