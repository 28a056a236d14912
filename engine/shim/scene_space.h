// The objects that exist only in space. Each function is false if the object has no numeric place.
#pragma once

#include "scene_object.h"

namespace castex::scene {

bool draw_plane(const Object &object, Drawing &drawing, Shapes &shapes);
bool draw_sphere(const Object &object, Drawing &drawing, Shapes &shapes);
bool draw_polyhedron(const Object &object, Drawing &drawing, Shapes &shapes);
bool draw_surface(const Object &object, Drawing &drawing, Shapes &shapes);

}  // namespace castex::scene
