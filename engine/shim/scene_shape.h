// Plain geometry, free of Giac's types. `scene.ts` in assets/src says what each field means.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "giac_api.h"
#include "scene_color.h"

namespace castex::scene {

using Numbers = std::vector<double>;
using Point = std::array<double, 3>;

struct Style {
  int color = AUTOMATIC;
  bool fill = false;
  int width = 0, dash = 0, marker = 0, size = 0, quadrant = 0;
  double opacity = 0;
  std::string label;

  bool operator==(const Style &other) const;
};

struct Shape;
using Shapes = std::vector<Shape>;

struct Shape {
  explicit Shape(std::string kind, Style style = {}) : kind(std::move(kind)), style(std::move(style)) {}

  std::string kind;
  Style style;
  std::vector<Numbers> parts;
  bool space = false, poles = false, heights = false;
  int statement = 0;
  std::string arrow;
  Numbers usual, holes, phases;
  std::vector<Shapes> frames;

  void start_part() { parts.emplace_back(); }
  void add(const Point &point);
};

enum class Skip { SYMBOLIC, UNDEFINED, UNKNOWN, TEXTURE };

struct Pixel {
  int x, y, width, height, color;
};

// All that a scene has besides its shapes, and what the walk through a result knows on its way.
struct Drawing {
  explicit Drawing(const giac::context *context) : context(context) {}

  const giac::context *context;
  std::map<std::string, std::string> settings;  // each value is JSON
  std::vector<std::pair<Skip, std::string>> skipped;
  std::vector<Pixel> pixels;
  int statement = 0;
  struct Group {
    bool field = false, crowd = false;
  } group;

  void skip(Skip reason, const giac::gen &what);
};

// Appends a shape, or joins it to the last one if the two look alike.
void add_shape(Shapes &shapes, Shape shape);

std::string json_number(double number);
std::string json_of(const Drawing &drawing, const Shapes &shapes);

}  // namespace castex::scene
