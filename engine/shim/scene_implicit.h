// Samples an implicit surface finely. Giac draws an implicit surface on a grid of about ten steps a
// side, which looks rough.
#pragma once

#include "scene_numeric.h"

namespace castex::scene {

// Adds to the shape the faces of the surface on which `level` is zero, between two corners of a box.
void add_level_surface(const Numeric &level, const Point &low, const Point &high, Shape &shape);

}  // namespace castex::scene
