// Turns the turtle's steps and Giac's pixels into shapes.

#include "scene_canvas.h"

#include <algorithm>
#include <cmath>

namespace castex::scene {

using namespace giac;

namespace {

using Steps = std::vector<logo_turtle>;

constexpr double DEGREE = M_PI / 180;
// Pixels are sampled more coarsely until they fit these bounds.
constexpr size_t MOST_STRIPS = 15000;
constexpr long long LONGEST_SIDE = 640;
// Its left, top, width, height and colour.
constexpr size_t NUMBERS_PER_STRIP = 5;
constexpr int DEFAULT_FONT_SIZE = 12;
// Two places of the turtle that are nearer than this are the same.
constexpr double SAME_PLACE = 1e-6;

// Left in the unused `widget` of the turtle's first step. `efface` removes it, which shows that a
// cell drew even if it drew the same as before.
char seen;

// Giac keeps a colour of 24 bits as it is, where other objects have 16.
int color_of(int color) {
  if (color <= LARGEST_16_BIT_COLOR) return std::max(color, 0);
  return std::max(PALETTE_SIZE, packed_color(color >> 19 & MOST_RED, color >> 10 & MOST_GREEN, color >> 3 & MOST_BLUE));
}

Style pen_of(const logo_turtle &step) {
  Style style;
  style.color = color_of(step.color);
  style.width = std::max(0, (step.turtle_width & 31) - 1);
  return style;
}

Style fill_of(const logo_turtle &step) {
  Style style = pen_of(step);
  style.fill = true;
  style.opacity = 1;
  return style;
}

bool is_arc(const logo_turtle &step) { return step.s.empty() && step.radius > 0; }

// What Giac packs into the `radius` of an arc: three numbers of nine bits, and two flags.
struct PackedArc {
  explicit PackedArc(int bits)
      : radius(bits & 511), from(bits >> 9 & 511), to(bits >> 18 & 511), is_filled(bits >> 27 & 1), has_chord(bits >> 28 & 1) {}

  int radius, from, to;  // the angles are in degrees
  bool is_filled, has_chord;
};

Numbers arc_of(const logo_turtle &before, const logo_turtle &step) {
  const PackedArc arc(step.radius);
  const double radius = arc.radius, sense = step.direct ? 1 : -1;
  const double from = (before.theta + sense * (arc.from - 90)) * DEGREE;
  const double to = (before.theta + sense * (arc.to - 90)) * DEGREE;
  return {step.x - radius * std::cos(to), step.y - radius * std::sin(to), radius, from, to};
}

void add_arc(const Numbers &arc, Shape &shape) {
  constexpr int STEPS = 72;
  for (int i = 0; i <= STEPS; ++i) {
    const double angle = arc[3] + (arc[4] - arc[3]) * i / STEPS;
    shape.add({arc[0] + arc[2] * std::cos(angle), arc[1] + arc[2] * std::sin(angle), 0});
  }
}

Shape arc_shape(const logo_turtle &before, const logo_turtle &step) {
  const PackedArc arc(step.radius);
  const bool filled = arc.is_filled, chord = filled && arc.has_chord;
  Shape shape(chord ? "path" : "arc", filled ? fill_of(step) : pen_of(step));
  if (chord) add_arc(arc_of(before, step), shape);
  else shape.parts = {arc_of(before, step)};
  return shape;
}

// A negative `radius` fills the outline of that many earlier steps. The count includes turns, which
// Giac does not keep as steps, so it reaches too far: a closed outline starts where it ends.
size_t fill_start(const Steps &steps, size_t last) {
  constexpr int RECTANGLE = 8;
  const size_t count = -steps[last].radius, earliest = last - std::min(last, count);
  size_t first = earliest;
  for (size_t back = 3; back <= last - earliest; ++back) {
    const logo_turtle &step = steps[last - back];
    if (std::hypot(step.x - steps[last].x, step.y - steps[last].y) > SAME_PLACE) continue;
    first = last - back;
    if (count == RECTANGLE) break;
  }
  return first;
}

Shape fill_shape(const Steps &steps, size_t last) {
  Shape shape("path", fill_of(steps[last]));
  const size_t first = fill_start(steps, last);
  for (size_t i = first; i <= last; ++i) {
    if (i > first && is_arc(steps[i])) add_arc(arc_of(steps[i - 1], steps[i]), shape);
    shape.add({steps[i].x, steps[i].y, 0});
  }
  return shape;
}

Shape text_shape(const logo_turtle &step) {
  Shape shape("text", pen_of(step));
  shape.style.label = step.s;
  shape.style.size = std::max(step.radius, 1);
  shape.add({step.x, step.y, 0});
  return shape;
}

void add_stroke(const logo_turtle &from, const logo_turtle &to, Shapes &shapes) {
  if (!from.mark || (from.x == to.x && from.y == to.y) || !std::isfinite(from.x + from.y + to.x + to.y)) return;
  Shape stroke("path", pen_of(from));
  if (!shapes.empty() && shapes.back().kind == "path" && shapes.back().style == stroke.style && !shapes.back().space) {
    const Numbers &line = shapes.back().parts.back();
    if (line[line.size() - 2] == from.x && line.back() == from.y) return shapes.back().add({to.x, to.y, 0});
  }
  stroke.parts = {{from.x, from.y, to.x, to.y}};
  add_shape(shapes, std::move(stroke));
}

// Turtle and pixel drawings have square units, and axes only on request.
void use_canvas(Drawing &drawing) {
  drawing.settings.emplace("axes", "0");
  drawing.settings.emplace("ortho", "1");
  drawing.settings.emplace("canvas", "1");
}

// Strips of one colour along each row, from a grid with one cell for `cell` by `cell` pixels.
Numbers strips_of(const std::vector<Pixel> &pixels, const Pixel &frame, int cell) {
  const int columns = (frame.width - 1) / cell + 1, rows = (frame.height - 1) / cell + 1;
  std::vector<int> colors(columns * rows, -1);
  for (const Pixel &pixel : pixels) {
    const int x = pixel.x - frame.x, y = pixel.y - frame.y;
    for (int row = y / cell; row <= (y + pixel.height - 1) / cell; ++row) {
      std::fill(&colors[row * columns + x / cell], &colors[row * columns + (x + pixel.width - 1) / cell] + 1, pixel.color);
    }
  }
  Numbers strips;
  const double unit = pixon_size, side = unit * cell;
  for (int start = 0, end = 1; start < columns * rows; start = end++) {
    while (end % columns != 0 && colors[end] == colors[start]) ++end;
    if (colors[start] < 0) continue;
    const double left = frame.x * unit + start % columns * side, top = frame.y * unit + start / columns * side;
    strips.insert(strips.end(), {left, -top, (end - start) * side, side, double(colors[start])});
  }
  return strips;
}

Pixel frame_of(const std::vector<Pixel> &pixels) {
  int left = pixels[0].x, top = pixels[0].y, right = left, bottom = top;
  for (const Pixel &pixel : pixels) {
    left = std::min(left, pixel.x);
    top = std::min(top, pixel.y);
    right = std::max(right, pixel.x + pixel.width);
    bottom = std::max(bottom, pixel.y + pixel.height);
  }
  return {left, top, right - left, bottom - top, 0};
}

}  // namespace

TurtleWatch::TurtleWatch(const giac::context *context)
    : context(context), before(turtle(context)), steps(turtle_stack(context).size()) {
  if (steps > 0) turtle_stack(context).front().widget = &seen;
}

bool TurtleWatch::moved() const {
  const Steps &stack = turtle_stack(context);
  const logo_turtle &now = turtle(context);
  return stack.size() != steps || (steps > 0 && stack.front().widget != &seen) || now.theta != before.theta ||
         now.mark != before.mark || now.visible != before.visible || now.color != before.color;
}

PixelWatch::PixelWatch() : before(get_pixel_v()), size(pixon_size) {}

bool PixelWatch::changed() const {
  const vecteur now = get_pixel_v();
  const auto same = [](const gen &a, const gen &b) { return a.type == b.type && (a.type != _SYMB || a._SYMBptr == b._SYMBptr); };
  return size != pixon_size || !std::equal(now.begin(), now.end(), before.begin(), before.end(), same);
}

void draw_turtle(Drawing &drawing, Shapes &shapes) {
  const Steps &steps = turtle_stack(drawing.context);
  use_canvas(drawing);
  for (size_t i = 1; i < steps.size(); ++i) {
    const logo_turtle &before = steps[i - 1], &step = steps[i];
    if (!step.s.empty()) add_shape(shapes, text_shape(step));
    else if (is_arc(step)) add_shape(shapes, arc_shape(before, step));
    else add_stroke(before, step, shapes);
    if (step.radius < -1) add_shape(shapes, fill_shape(steps, i));
  }
  const logo_turtle &last = turtle(drawing.context);
  if (!last.visible) return;
  Shape shape("turtle", pen_of(last));
  shape.parts = {{last.x, last.y, last.theta * DEGREE}};
  add_shape(shapes, std::move(shape));
}

bool draw_pixel(const Object &object, Drawing &drawing, Shapes &shapes) {
  constexpr double FARTHEST = 1e6;
  const vecteur &arguments = arguments_of(object.figure, at_pixon);
  if (arguments.size() < 3) return false;
  const auto place = point_of(makevecteur(arguments[0], arguments[1], arguments[2].type == _STRNG ? 0 : arguments[2]), drawing.context);
  if (!place || std::hypot((*place)[0], (*place)[1]) > FARTHEST) return false;
  const int x = std::lround((*place)[0]), y = std::lround((*place)[1]);
  const int color = color_of(std::clamp<double>((*place)[2], 0, LARGEST_24_BIT_COLOR));
  // A fourth number is a font size for text, else the length of a strip: downwards if positive, rightwards if not.
  const int extra = arguments.size() > 3 && arguments[3].type == _INT_ ? std::clamp<double>(arguments[3].val, -FARTHEST, FARTHEST) : 0;
  if (arguments.back().type != _STRNG) {
    drawing.pixels.push_back({x, y, 1 + std::max(0, -extra), 1 + std::max(0, extra), color});
    return true;
  }
  Shape text("text");
  text.style.color = color;
  text.style.size = extra > 0 ? extra : DEFAULT_FONT_SIZE;
  text.style.label = *arguments.back()._STRNGptr;
  text.add({double(x * pixon_size), double(-y * pixon_size - text.style.size), 0});
  use_canvas(drawing);
  add_shape(shapes, std::move(text));
  return true;
}

void draw_pixels(Drawing &drawing, Shapes &shapes) {
  if (drawing.pixels.empty()) return;
  use_canvas(drawing);
  const Pixel frame = frame_of(drawing.pixels);
  Shape shape("pixels");
  for (int cell = std::max(frame.width, frame.height) / (LONGEST_SIDE + 1) + 1;; ++cell) {
    shape.parts = {strips_of(drawing.pixels, frame, cell)};
    if (shape.parts[0].size() <= MOST_STRIPS * NUMBERS_PER_STRIP) break;
  }
  shapes.insert(shapes.begin(), std::move(shape));
}

}  // namespace castex::scene
