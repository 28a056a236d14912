// Turns planes, spheres, polyhedra and surfaces into shapes.

#include "scene_space.h"

#include <algorithm>
#include <cmath>

#include "scene_implicit.h"

namespace castex::scene {

using namespace giac;

namespace {

// Giac's default grids for cones and quadrics lie in this range, and look like prisms.
constexpr size_t COARSE_FROM = 15, COARSE_TO = 31;
constexpr size_t CURVED_LINES = 37, STRAIGHT_LINES = 11, MOST_LINES = 101;
// With this many faces, the author has asked for a fine grid already.
constexpr size_t FINE_FACES = 4000;
// The steps on each side of Giac's own grid for an implicit surface.
constexpr int GIAC_STEPS = 9;
// Our points may differ from Giac's by this share of their size.
constexpr double AGREEMENT = 1e-5;
// Where a patch is tested for straight lines: at no round number, where symmetry could deceive.
constexpr double TESTED_LINES[] = {0.21, 0.63}, TESTED_PLACE = 0.37, STRAIGHTNESS = 1e-9;
// The rim of a surface is found to this share of a step.
constexpr double RIM_PRECISION = 1e-6;
constexpr Point NOWHERE{NAN, NAN, NAN};

using Grid = std::vector<std::vector<Point>>;

// A surface as a function of two parameters that each run from 0 to 1.
using Patch = std::function<Point(double, double)>;

Shape shape_of(const char *kind, const Object &object, Drawing &drawing) {
  Shape shape(kind, style_of(object, drawing));
  shape.space = true;
  shape.statement = drawing.statement;
  return shape;
}

bool draw_faces(const vecteur &faces, Shape shape, Drawing &drawing, Shapes &shapes) {
  for (const gen &face : faces) {
    if (!add_line(gen2vecteur(face), drawing.context, shape) || !shape.space) return false;
  }
  add_shape(shapes, std::move(shape));
  return !faces.empty();
}

void widen(Point &low, Point &high, const Point &point) {
  for (int axis = 0; axis < 3; ++axis) {
    low[axis] = std::min(low[axis], point[axis]);
    high[axis] = std::max(high[axis], point[axis]);
  }
}

// Giac's faces show where in the author's box the surface is. This samples that part more finely.
bool draw_implicit(const vecteur &arguments, const vecteur &header, Shape shape, Drawing &drawing, Shapes &shapes) {
  const vecteur &faces = *header[4]._VECTptr;
  // The equation is left in the private variables with which Giac sampled it.
  const vecteur variables = makevecteur(identificateur(" xloc"), identificateur(" yloc"), identificateur(" zloc"));
  const Numeric level = arguments.size() > 1 ? compile(arguments[1], variables, drawing.context) : nullptr;
  const auto from = point_of(header[2], drawing.context), to = point_of(header[3], drawing.context);
  if (level && from && to && faces.size() < FINE_FACES) {
    Point low = *to, high = *from;
    for (const gen &face : faces) {
      for (const gen &corner : gen2vecteur(face)) widen(low, high, point_of(corner, drawing.context).value_or(*from));
    }
    for (int axis = 0; axis < 3; ++axis) {
      const double margin = ((*to)[axis] - (*from)[axis]) / GIAC_STEPS;
      low[axis] = std::max((*from)[axis], low[axis] - margin);
      high[axis] = std::min((*to)[axis], high[axis] + margin);
    }
    add_level_surface(level, faces.empty() ? *from : low, faces.empty() ? *to : high, shape);
  }
  if (shape.parts.empty()) return draw_faces(faces, std::move(shape), drawing, shapes);
  add_shape(shapes, std::move(shape));
  return true;
}

// The indices of at most MOST_LINES evenly spread items, with both ends.
std::vector<size_t> spread(size_t count) {
  std::vector<size_t> indices(std::min(count, MOST_LINES));
  for (size_t i = 1; i < indices.size(); ++i) indices[i] = i * (count - 1) / (indices.size() - 1);
  return indices;
}

// The graph of a complex function has the modulus for height and the argument for colour.
Point modulus_of(const gen &sample, const context *context, Numbers &phases) {
  const vecteur xyz = gen2vecteur(sample);
  const auto z = xyz.size() == 3 ? point_of(xyz[2], context) : std::nullopt;
  phases.push_back(z ? std::atan2((*z)[1], (*z)[0]) : 0);
  if (!z) return NOWHERE;
  return point_of(makevecteur(xyz[0], xyz[1], std::hypot((*z)[0], (*z)[1])), context).value_or(NOWHERE);
}

Grid grid_of(const vecteur &rows, bool complex, const context *context, Shape &shape) {
  Grid grid;
  for (size_t i : spread(rows.size())) {
    const vecteur &row = *rows[i]._VECTptr;
    grid.emplace_back();
    for (size_t j : spread(row.size())) {
      grid.back().push_back(complex ? modulus_of(row[j], context, shape.phases) : point_of(row[j], context).value_or(NOWHERE));
    }
  }
  return grid;
}

// Empty unless the header's expression gives the same points as Giac's grid.
Patch patch_of(const vecteur &header, const Grid &grid, const context *context) {
  const vecteur low = gen2vecteur(header[2]), high = gen2vecteur(header[3]);
  if (low.size() != 2 || high.size() != 2 || grid.size() < 2 || grid[0].size() < 2) return {};
  const Mapping surface = compile_mapping(header[0], gen2vecteur(header[1]), context);
  const auto from = point_of(makevecteur(low[0], low[1], 0), context), to = point_of(makevecteur(high[0], high[1], 0), context);
  if (!surface || !from || !to) return {};
  const Patch patch = [=](double u, double v) { return surface({between(*from, *to, u)[0], between(*from, *to, v)[1], 0}); };
  for (size_t i = 0; i < grid.size(); i += 3) {
    for (size_t j = 0; j < grid[i].size(); j += 3) {
      const Point &known = grid[i][j];
      const Point found = patch(i / (grid.size() - 1.0), j / (grid[i].size() - 1.0));
      if (is_finite(known) && is_finite(found) && distance(found, known) > AGREEMENT * (1 + distance(known, {}))) return {};
    }
  }
  return patch;
}

size_t lines_for(const std::function<Point(double, double)> &along, size_t lines) {
  if (lines < COARSE_FROM || lines > COARSE_TO) return lines;
  for (double across : TESTED_LINES) {
    const Point a = along(0, across), b = along(1, across);
    if (!(distance(along(TESTED_PLACE, across), between(a, b, TESTED_PLACE)) <= STRAIGHTNESS * distance(a, b))) return CURVED_LINES;
  }
  return STRAIGHT_LINES;
}

Grid refined(const Patch &patch, const Grid &coarse) {
  const size_t rows = lines_for(patch, coarse.size());
  const size_t columns = lines_for([&](double v, double u) { return patch(u, v); }, coarse[0].size());
  Grid grid(rows);
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < columns; ++j) grid[i].push_back(patch(i / (rows - 1.0), j / (columns - 1.0)));
  }
  return grid;
}

// The last defined point on the way from (u, v) by (du, dv).
Point rim_of(const Patch &patch, double u, double v, double du, double dv) {
  for (double share = 0.5; share > RIM_PRECISION; share /= 2) {
    if (!is_finite(patch(u + du * share, v + dv * share))) continue;
    u += du * share;
    v += dv * share;
  }
  return patch(u, v);
}

// Moves each hole next to the surface onto its rim, so that a hemisphere has no ragged edge.
void close_rim(const Patch &patch, Grid &grid) {
  const Grid known = grid;
  const int rows = grid.size(), columns = grid[0].size();
  const int neighbours[][2] = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
  for (int cell = 0; cell < rows * columns; ++cell) {
    const int i = cell / columns, j = cell % columns;
    for (const auto &[di, dj] : neighbours) {
      if (is_finite(grid[i][j])) break;
      if (i + di < 0 || i + di >= rows || j + dj < 0 || j + dj >= columns || !is_finite(known[i + di][j + dj])) continue;
      grid[i][j] = rim_of(patch, (i + di) / (rows - 1.0), (j + dj) / (columns - 1.0), -di / (rows - 1.0), -dj / (columns - 1.0));
    }
  }
}

bool add_grid(const Grid &grid, Shape &shape) {
  size_t index = 0;
  for (const auto &row : grid) {
    shape.start_part();
    for (const Point &point : row) {
      if (!is_finite(point)) shape.holes.push_back(index);
      shape.add(is_finite(point) ? point : Point{});
      ++index;
    }
  }
  return shape.holes.size() < index;
}

}  // namespace

bool draw_plane(const Object &object, Drawing &drawing, Shapes &shapes) {
  const vecteur &arguments = arguments_of(object.figure, at_hyperplan);
  const auto normal = point_of(arguments.front(), drawing.context), point = point_of(arguments.back(), drawing.context);
  if (!normal || !point || distance(*normal, {}) == 0) return false;
  Shape shape = shape_of("plane", object, drawing);
  shape.add(*point);
  shape.add(*normal);
  add_shape(shapes, std::move(shape));
  return true;
}

bool draw_sphere(const Object &object, Drawing &drawing, Shapes &shapes) {
  const vecteur &arguments = arguments_of(object.figure, at_hypersphere);
  if (arguments.size() < 2) return false;
  // The radius is a number or a vector.
  const auto centre = point_of(arguments[0], drawing.context), radius = point_of(arguments[1], drawing.context);
  if (!centre || !radius) return false;
  Shape shape = shape_of("sphere", object, drawing);
  shape.add(*centre);
  shape.parts.back().push_back(distance(*radius, {}));
  add_shape(shapes, std::move(shape));
  return true;
}

bool draw_polyhedron(const Object &object, Drawing &drawing, Shapes &shapes) {
  return draw_faces(*object.figure._VECTptr, shape_of("solid", object, drawing), drawing, shapes);
}

// `hypersurface([expression, variables, from, to, samples], equation, coordinates)`.
bool draw_surface(const Object &object, Drawing &drawing, Shapes &shapes) {
  const vecteur &arguments = arguments_of(object.figure, at_hypersurface);
  const vecteur header = gen2vecteur(arguments.front());
  if (header.size() < 5 || header[4].type != _VECT) return false;
  const vecteur &samples = *header[4]._VECTptr;
  if (header[4].subtype == _POLYEDRE__VECT) return draw_implicit(arguments, header, shape_of("mesh", object, drawing), drawing, shapes);
  if (!ckmatrix(header[4], true)) return false;
  Shape shape = shape_of("surface", object, drawing);
  const vecteur coordinates = gen2vecteur(header[0]);
  shape.heights = coordinates.size() == 3 && gen(makevecteur(coordinates[0], coordinates[1])) == header[1];
  const bool complex = shape.heights && has_i(coordinates[2]);
  Grid grid = grid_of(samples, complex, drawing.context, shape);
  if (const Patch patch = complex ? nullptr : patch_of(header, grid, drawing.context)) {
    if (!shape.heights) grid = refined(patch, grid);
    close_rim(patch, grid);
  }
  if (add_grid(grid, shape)) add_shape(shapes, std::move(shape));
  else skip_object(object, samples.front()[0], drawing);
  return true;
}

}  // namespace castex::scene
