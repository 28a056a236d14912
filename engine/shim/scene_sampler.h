// Follows a curve closely where it bends, and finds its poles, jumps and the ends of its domain.
#pragma once

#include "scene_numeric.h"

namespace castex::scene {

struct Stretch {
  double from, to;
  size_t steps;
};

// Adds the curve to the shape, as one part for each unbroken piece.
void sample_curve(const Mapping &curve, const Stretch &stretch, Shape &shape);

}  // namespace castex::scene
