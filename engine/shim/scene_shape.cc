// Joins shapes, thins those with too many points, and writes the scene as JSON.

#include "scene_shape.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <set>
#include <tuple>

#include "json.h"

namespace castex::scene {
namespace {

// Beyond this many points in a shape, no screen shows the difference.
constexpr size_t MOST_POINTS = 30000;
constexpr size_t MOST_SKIPPED = 5;
constexpr size_t LONGEST_NAME = 60;
// The cells on each side of the first grid that thins a cloud, and the share that each later one keeps.
constexpr double FINEST_GRID = 1000, COARSENING = 0.7;

// Keeps the extremes of each batch of points, so that spikes and outlines survive.
Numbers thin_line(const Numbers &line, size_t dimension) {
  const size_t count = line.size() / dimension, batch = count * 2 * dimension / MOST_POINTS + 1;
  Numbers kept;
  for (size_t start = 0; start < count; start += batch) {
    const size_t end = std::min(count, start + batch);
    std::set<size_t> extremes{start, end - 1};
    for (size_t axis = 0; axis < dimension; ++axis) {
      size_t low = start, high = start;
      for (size_t i = start; i < end; ++i) {
        if (line[i * dimension + axis] < line[low * dimension + axis]) low = i;
        if (line[i * dimension + axis] > line[high * dimension + axis]) high = i;
      }
      extremes.insert({low, high});
    }
    for (size_t i : extremes) kept.insert(kept.end(), &line[i * dimension], &line[i * dimension] + dimension);
  }
  return kept;
}

// Keeps one point for each cell of a grid, which is made coarser until few enough are left.
Numbers thin_cloud(Numbers cloud, size_t dimension) {
  Point low{INFINITY, INFINITY, INFINITY}, high{-INFINITY, -INFINITY, -INFINITY};
  for (size_t i = 0; i < cloud.size(); ++i) {
    low[i % dimension] = std::min(low[i % dimension], cloud[i]);
    high[i % dimension] = std::max(high[i % dimension], cloud[i]);
  }
  for (double cells = FINEST_GRID; cloud.size() > MOST_POINTS * dimension; cells *= COARSENING) {
    std::set<Point> taken;
    Numbers kept;
    for (size_t i = 0; i < cloud.size(); i += dimension) {
      Point cell{};
      for (size_t axis = 0; axis < dimension; ++axis) {
        if (high[axis] > low[axis]) cell[axis] = std::floor(cells * (cloud[i + axis] - low[axis]) / (high[axis] - low[axis]));
      }
      if (taken.insert(cell).second) kept.insert(kept.end(), &cloud[i], &cloud[i] + dimension);
    }
    cloud = std::move(kept);
  }
  return cloud;
}

template <class Items, class Write>
std::string json_list(const Items &items, Write write) {
  std::string json = "[";
  for (const auto &item : items) {
    if (json.size() > 1) json += ',';
    json += write(item);
  }
  return json + "]";
}

std::string json_numbers(const Numbers &numbers) { return json_list(numbers, json_number); }

std::string json_part(const Shape &shape, const Numbers &part) {
  const size_t dimension = shape.space ? 3 : 2;
  if (part.size() <= MOST_POINTS * dimension || shape.kind == "pixels" || shape.kind == "surface") return json_numbers(part);
  return json_numbers(shape.kind == "points" ? thin_cloud(part, dimension) : thin_line(part, dimension));
}

std::string json_shapes(const Shapes &shapes);

std::string json_shape(const Shape &shape) {
  const Style &style = shape.style;
  std::string json = "{\"kind\":" + json_string(shape.kind) + ",\"color\":" + std::to_string(style.color);
  const auto field = [&](const std::string &name, const std::string &value) { json += ",\"" + name + "\":" + value; };
  const std::pair<const char *, double> numbers[] = {
      {"width", style.width},       {"dash", style.dash},       {"marker", style.marker},      {"size", style.size},
      {"quadrant", style.quadrant}, {"opacity", style.opacity}, {"statement", shape.statement}};
  const std::pair<const char *, bool> flags[] = {
      {"fill", style.fill}, {"space", shape.space}, {"poles", shape.poles}, {"heights", shape.heights}};
  for (const auto &[name, value] : numbers) {
    if (value != 0) field(name, json_number(value));
  }
  for (const auto &[name, value] : flags) {
    if (value) field(name, "true");
  }
  if (!style.label.empty()) field("label", json_string(style.label));
  if (!shape.arrow.empty()) field("arrow", json_string(shape.arrow));
  if (!shape.usual.empty()) field("usual", json_numbers(shape.usual));
  if (!shape.holes.empty()) field("holes", json_numbers(shape.holes));
  if (!shape.phases.empty()) field("phases", json_numbers(shape.phases));
  if (!shape.frames.empty()) field("frames", json_list(shape.frames, json_shapes));
  field("parts", json_list(shape.parts, [&](const Numbers &part) { return json_part(shape, part); }));
  return json + "}";
}

std::string json_shapes(const Shapes &shapes) { return json_list(shapes, json_shape); }

std::string json_skipped(const std::pair<Skip, std::string> &skipped) {
  const char *const reasons[] = {"symbolic", "undefined", "unknown", "texture"};
  return "{\"reason\":" + json_string(reasons[int(skipped.first)]) + ",\"what\":" + json_string(skipped.second) + "}";
}

bool can_join(const Shape &first, const Shape &second) {
  static const std::set<std::string> kinds{"points", "path", "arrow", "field", "line", "ray"};
  return first.kind == second.kind && kinds.count(first.kind) && first.space == second.space &&
         first.style == second.style && first.style.label.empty();
}

}  // namespace

bool Style::operator==(const Style &other) const {
  const auto fields = [](const Style &s) {
    return std::tie(s.color, s.fill, s.width, s.dash, s.marker, s.size, s.quadrant, s.opacity, s.label);
  };
  return fields(*this) == fields(other);
}

void Shape::add(const Point &point) {
  if (parts.empty()) start_part();
  parts.back().insert(parts.back().end(), point.begin(), point.begin() + (space ? 3 : 2));
}

void Drawing::skip(Skip reason, const giac::gen &what) {
  if (skipped.size() >= MOST_SKIPPED) return;
  std::string name = what.type == giac::_STRNG ? *what._STRNGptr : what.print(context);
  if (name.size() > LONGEST_NAME) name = name.substr(0, LONGEST_NAME) + "…";
  if (std::find(skipped.begin(), skipped.end(), std::pair(reason, name)) == skipped.end()) skipped.emplace_back(reason, name);
}

void add_shape(Shapes &shapes, Shape shape) {
  auto &parts = shape.parts;
  parts.erase(std::remove_if(parts.begin(), parts.end(), [](const Numbers &part) { return part.empty(); }), parts.end());
  if (parts.empty()) return;
  if (shapes.empty() || !can_join(shapes.back(), shape)) return shapes.push_back(std::move(shape));
  auto &joined = shapes.back().parts;
  for (Numbers &part : parts) {
    if (shape.kind == "points") joined.back().insert(joined.back().end(), part.begin(), part.end());
    else joined.push_back(std::move(part));
  }
}

std::string json_number(double number) {
  // The bound leaves the renderer room to add and subtract without overflow.
  constexpr double LARGEST = 1e300;
  char text[32];
  std::snprintf(text, sizeof text, "%.12g", std::isnan(number) ? 0 : std::clamp(number, -LARGEST, LARGEST) + 0.0);
  return text;
}

std::string json_of(const Drawing &drawing, const Shapes &shapes) {
  std::string settings;
  for (const auto &[name, value] : drawing.settings) settings += (settings.empty() ? "\"" : ",\"") + name + "\":" + value;
  return "{\"settings\":{" + settings + "},\"skipped\":" + json_list(drawing.skipped, json_skipped) +
         ",\"shapes\":" + json_shapes(shapes) + "}";
}

}  // namespace castex::scene
