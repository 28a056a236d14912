// Giac's graphic objects: `pnt(figure, attributes, name)`.
#pragma once

#include <optional>

#include "scene_shape.h"

namespace castex::scene {

struct Object {
  giac::gen figure, attributes, name;
};

std::optional<Object> object_of(const giac::gen &value);

// The arguments of a figure such as `curve(...)`. Empty if it is of another kind.
const giac::vecteur &arguments_of(const giac::gen &figure, const giac::unary_function_ptr *kind);

Style style_of(const Object &object, Drawing &drawing);

// A finite real number, or nothing.
std::optional<double> real_of(const giac::gen &value, const giac::context *context);

// A complex number for a point of the plane, three reals for one in space.
std::optional<Point> point_of(const giac::gen &value, const giac::context *context);

std::string text_of(const giac::gen &value, const giac::context *context);

// Adds the points to the shape, starting a part wherever one has no place. False if none has.
bool add_line(const giac::vecteur &points, const giac::context *context, Shape &shape);

// Leaves a note on an object whose coordinates are not numbers.
void skip_object(const Object &object, const giac::gen &coordinates, Drawing &drawing);

void draw_object(const Object &object, Drawing &drawing, Shapes &shapes);

}  // namespace castex::scene
