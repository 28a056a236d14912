// Draws Giac's `curve([expression, variable, from, to, ...], points)`.
#pragma once

#include "scene_object.h"

namespace castex::scene {

bool draw_curve(const Object &object, Drawing &drawing, Shapes &shapes);

// Giac cuts a curve into pieces wherever it suspects a break. This draws the pieces from
// `items[first]` on as one curve, and gives their number: 0 if no curve is there.
size_t draw_curve_pieces(const giac::vecteur &items, size_t first, Drawing &drawing, Shapes &shapes);

// Draws a smooth line through the points of a plane curve that Giac found on a coarse grid.
void round_corners(Shape &shape);

// Whether the shape could be the graph of a function.
bool runs_rightwards(const Shape &shape);

}  // namespace castex::scene
