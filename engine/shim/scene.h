// Collects the graphics in a cell's result into a scene: the `Scene` of `scene.ts` in assets/src.
#pragma once

#include <string>

#include "scene_canvas.h"
#include "scene_shape.h"

namespace castex {

class SceneBuilder {
 public:
  // Made just before the cell runs, to see afterwards whether it moved the turtle or set pixels.
  explicit SceneBuilder(const giac::context *context);

  // Moves what is graphic in `value` to the scene. False if something is left in it to show.
  bool take(giac::gen &value);

  // "null" when nothing is drawn.
  std::string json();

  bool changed_session() const;

 private:
  bool take_list(giac::gen &list, scene::Shapes &shapes);
  bool take_into(giac::gen &value, scene::Shapes &shapes);
  bool take_animation(const giac::gen &frames, scene::Shapes &shapes);

  scene::Drawing drawing;
  scene::TurtleWatch turtle;
  scene::PixelWatch pixels;
  scene::Shapes shapes;
  bool turtle_shown = false;
};

}  // namespace castex
