// The turtle and the pixels, whose drawings Giac keeps in the session instead of returning them.
#pragma once

#include "scene_object.h"

namespace castex::scene {

class TurtleWatch {
 public:
  explicit TurtleWatch(const giac::context *context);
  bool moved() const;

 private:
  const giac::context *context;
  giac::logo_turtle before;
  size_t steps;
};

class PixelWatch {
 public:
  PixelWatch();
  bool changed() const;

 private:
  giac::vecteur before;
  int size;
};

void draw_turtle(Drawing &drawing, Shapes &shapes);

// Notes a `pixon(x, y, colour)` in the drawing, for `draw_pixels`.
bool draw_pixel(const Object &object, Drawing &drawing, Shapes &shapes);

void draw_pixels(Drawing &drawing, Shapes &shapes);

}  // namespace castex::scene
