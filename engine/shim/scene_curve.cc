// Joins the pieces of a curve, and samples it more closely than Giac did.

#include "scene_curve.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "scene_sampler.h"
#include "scene_setting.h"

namespace castex::scene {

using namespace giac;

namespace {

// With fewer samples than this, the author chose a coarse step and means it to show.
constexpr size_t FEWEST_SAMPLES = 50;
constexpr size_t MOST_STEPS = 20000;
// So many of Giac's points are compared with ours, and may differ by this share of their size.
constexpr size_t COMPARED_POINTS = 7;
constexpr double AGREEMENT = 1e-6;
// In steps. A wider gap between two of Giac's pieces is one that the author left.
constexpr double WIDEST_GAP = 2.5;
// Towards a pole, each step rises more than this many times as much as the one before.
constexpr double STEEPENING = 1.5;

struct Piece {
  Object object;
  gen expression, variable;
  vecteur points;
  double from, to;
  bool function;
};

std::optional<Piece> piece_of(const Object &object, const context *context) {
  const vecteur &arguments = arguments_of(object.figure, at_curve);
  if (arguments.size() < 2 || arguments[0].type != _VECT || arguments[0]._VECTptr->size() < 4) return {};
  const vecteur &header = *arguments[0]._VECTptr;
  // A space curve keeps its points in the header.
  const gen &points = arguments.back().type == _VECT ? arguments.back() : header[std::min<size_t>(4, header.size() - 1)];
  return Piece{object,
               header[0],
               header[1],
               points.type == _VECT ? *points._VECTptr : vecteur(),
               real_of(header[2], context).value_or(NAN),
               real_of(header[3], context).value_or(NAN),
               header.size() == 5 && header[0].type != _VECT};
}

bool continues(const Piece &before, const Piece &after) {
  return after.from >= before.to && after.expression == before.expression &&
         after.object.attributes == before.object.attributes && after.object.name == before.object.name;
}

// A graph's expression is x+i*f(x), and leaves the vertical through x where f is not real.
Mapping real_graph(const Mapping &curve) {
  return [curve](const Point &at) {
    const Point point = curve(at);
    return std::abs(point[0] - at[0]) <= NEARLY_REAL * (std::abs(at[0]) + std::abs(point[1])) ? point : Point{NAN, NAN, NAN};
  };
}

// Guards against any difference from Giac's evaluator, such as angles in degrees.
bool agrees(const Mapping &curve, const Piece &piece, bool graph, const context *context) {
  const size_t last = piece.points.size() - 1;
  for (size_t i = 1; i + 1 < last; i += last / COMPARED_POINTS + 1) {
    const auto before = point_of(piece.points[i - 1], context), here = point_of(piece.points[i], context),
               after = point_of(piece.points[i + 1], context);
    if (!before || !here || !after) return false;
    const double t = graph ? (*here)[0] : piece.from + (piece.to - piece.from) * i / last;
    const double slack = graph ? 0 : distance(*before, *here) + distance(*here, *after);
    if (!(distance(curve({t, 0, 0}), *here) <= slack + AGREEMENT * distance(*here, {}))) return false;
  }
  return true;
}

// Pieces are one stretch unless the author left out a part on which the curve is defined.
std::vector<Stretch> stretches_of(const std::vector<Piece> &pieces, const Mapping &curve, double step) {
  std::vector<Stretch> stretches;
  const auto defined = [&](double t) { return is_finite(curve({t, 0, 0})); };
  for (const Piece &piece : pieces) {
    const double end = stretches.empty() ? -INFINITY : stretches.back().to;
    if (piece.from - end > WIDEST_GAP * step) stretches.push_back({piece.from, piece.to, 0});
    stretches.back().to = defined(piece.to + step) ? piece.to : piece.to + step;
  }
  for (Stretch &stretch : stretches) {
    stretch.steps = std::clamp<double>(std::round((stretch.to - stretch.from) / step), 1, MOST_STEPS);
  }
  return stretches;
}

// On a logarithmic axis, even steps would leave the first decades with none.
void sample_by_decades(const Mapping &graph, const Stretch &stretch, Shape &shape) {
  const Mapping stretched = [&](const Point &at) { return Point{at[0], graph({std::exp(at[0]), 0, 0})[1], 0}; };
  const size_t first = shape.parts.size();
  sample_curve(stretched, {std::log(stretch.from), std::log(stretch.to), stretch.steps}, shape);
  for (size_t part = first; part < shape.parts.size(); ++part) {
    for (size_t i = 0; i < shape.parts[part].size(); i += 2) shape.parts[part][i] = std::exp(shape.parts[part][i]);
  }
}

// Replaces Giac's samples by closer ones, if the expression allows it.
bool resample(const std::vector<Piece> &pieces, const Drawing &drawing, Shape &shape) {
  const context *context = drawing.context;
  const auto by_size = [](const Piece &a, const Piece &b) { return a.points.size() < b.points.size(); };
  const Piece &longest = *std::max_element(pieces.begin(), pieces.end(), by_size);
  size_t samples = 0;
  for (const Piece &piece : pieces) samples += piece.points.size();
  const double step = (longest.to - longest.from) / (longest.points.size() - 1.0);
  if ((samples < FEWEST_SAMPLES && pieces.size() == 1) || !(step > 0) || !std::isfinite(step)) return false;
  Mapping curve = compile_mapping(longest.expression, vecteur(1, longest.variable), context);
  const bool graph = shape.kind == "graph";
  if (curve && graph) curve = real_graph(curve);
  if (!curve || !agrees(curve, longest, graph, context)) return false;
  shape.parts.clear();
  for (const Stretch &stretch : stretches_of(pieces, curve, step)) {
    if (graph && has_log_x(drawing) && stretch.from > 0) sample_by_decades(curve, stretch, shape);
    else sample_curve(curve, stretch, shape);
  }
  return true;
}

// Without an expression to go by, a pole shows as a step against the slope on both of its sides,
// between values that run away from the axis.
void break_at_poles(Shape &shape) {
  for (const Numbers &line : std::exchange(shape.parts, {})) {
    shape.start_part();
    const auto rise = [&](size_t i) { return line[i + 1] - line[i - 1]; };
    for (size_t i = 0; i < line.size(); i += 2) {
      const bool inner = i >= 6 && i + 4 < line.size();
      const auto steepens = [&](size_t near, size_t far) { return rise(near) * rise(i) < 0 && rise(near) / rise(far) > STEEPENING; };
      if (inner && steepens(i - 2, i - 4) && steepens(i + 2, i + 4)) shape.start_part();
      shape.add({line[i], line[i + 1], 0});
    }
  }
}

// Puts a point on an arc over each chord, bulging as the line bends at its ends. Corners stay sharp.
std::vector<Complex> with_midpoints(const std::vector<Complex> &points) {
  constexpr double CORNER = 1.0;  // a turn in radians
  const size_t count = points.size();
  const bool closed = count > 3 && points.front() == points.back();
  const auto curvature = [&](size_t i) {
    if (!closed && (i == 0 || i == count - 1)) return 0.0;
    const Complex in = points[i] - points[i == 0 ? count - 2 : i - 1], out = points[i == count - 1 ? 1 : i + 1] - points[i];
    const double turn = std::arg(out / in);
    return std::abs(turn) < CORNER ? 2 * turn / (std::abs(in) + std::abs(out)) : 0;
  };
  std::vector<Complex> finer{points.front()};
  for (size_t i = 1; i < count; ++i) {
    const Complex chord = points[i] - points[i - 1];
    const double bulge = (curvature(i - 1) + curvature(i)) * std::abs(chord) / 16;
    finer.insert(finer.end(), {points[i - 1] + chord * Complex(0.5, -bulge), points[i]});
  }
  return finer;
}

bool draw_pieces(const std::vector<Piece> &pieces, Drawing &drawing, Shapes &shapes) {
  const Piece &first = pieces.front();
  Shape shape("curve", style_of(first.object, drawing));
  shape.statement = drawing.statement;
  for (const Piece &piece : pieces) add_line(piece.points, drawing.context, shape);
  if (shape.parts.empty()) return false;
  if (first.function && runs_rightwards(shape)) shape.kind = "graph";
  if (!resample(pieces, drawing, shape) && shape.kind == "graph") break_at_poles(shape);
  add_shape(shapes, std::move(shape));
  return true;
}

}  // namespace

bool draw_curve(const Object &object, Drawing &drawing, Shapes &shapes) {
  const auto piece = piece_of(object, drawing.context);
  return piece && draw_pieces({*piece}, drawing, shapes);
}

size_t draw_curve_pieces(const vecteur &items, size_t first, Drawing &drawing, Shapes &shapes) {
  std::vector<Piece> pieces;
  for (size_t i = first; i < items.size(); ++i) {
    const auto object = object_of(items[i]);
    const auto piece = object ? piece_of(*object, drawing.context) : std::nullopt;
    if (!piece || (!pieces.empty() && !continues(pieces.back(), *piece))) break;
    pieces.push_back(*piece);
  }
  return !pieces.empty() && draw_pieces(pieces, drawing, shapes) ? pieces.size() : 0;
}

void round_corners(Shape &shape) {
  for (const Numbers &line : std::exchange(shape.parts, {})) {
    std::vector<Complex> points;
    for (size_t i = 0; i < line.size(); i += 2) {
      if (points.empty() || points.back() != Complex(line[i], line[i + 1])) points.emplace_back(line[i], line[i + 1]);
    }
    shape.start_part();
    for (const Complex &point : with_midpoints(with_midpoints(points))) shape.add({point.real(), point.imag(), 0});
  }
}

bool runs_rightwards(const Shape &shape) {
  for (const Numbers &line : shape.parts) {
    for (size_t i = 2; i < line.size(); i += 2) {
      if (line[i] < line[i - 2]) return false;
    }
  }
  return true;
}

}  // namespace castex::scene
