// Turns a graphic object into shapes, with its colour, line style and label.

#include "scene_object.h"

#include <algorithm>
#include <cmath>

#include "scene_canvas.h"
#include "scene_curve.h"
#include "scene_setting.h"
#include "scene_space.h"

namespace castex::scene {

using namespace giac;

namespace {

constexpr int POINT_INVISIBLE = 4, POINT_DOT = 7;
// A polyline with this many points shows data or a sampled curve rather than a construction.
constexpr size_t GRAPH_POINTS = 4, CURVE_POINTS = 16;
// An opacity of 0 would mean that the author gave none.
constexpr double LEAST_OPACITY = 0.01;
constexpr double ROUNDING_ERROR = 1e-9;

unsigned bits_of(const gen &attributes) {
  if (attributes.type == _INT_) return attributes.val;
  if (attributes.type == _ZINT) return mpz_get_si(*attributes._ZINTptr);
  if (attributes.type == _SYMB) return bits_of(attributes._SYMBptr->feuille);
  if (attributes.type == _VECT && !attributes._VECTptr->empty()) return bits_of(attributes._VECTptr->front());
  return AUTOMATIC;
}

int rgb565(const Point &color) {
  const auto level = [&](int channel, int most) { return int(std::lround(std::clamp(color[channel], 0.0, 1.0) * most)); };
  const int packed = packed_color(level(0, MOST_RED), level(1, MOST_GREEN), level(2, MOST_BLUE));
  // A trace of red keeps a dark colour from being read as an entry of the palette.
  return packed < PALETTE_SIZE ? packed | packed_color(1, 0, 0) : packed;
}

// `gl_material=[side, gl_diffuse, [r, g, b, alpha]]`, or a texture.
void read_material(const gen &option, Style &style, Drawing &drawing) {
  if (option.type != _VECT || option._VECTptr->size() < 2) return;
  const vecteur &items = *option._VECTptr;
  if (items[0].type != _INT_) return;
  if (items[0].val == _GL_TEXTURE) return drawing.skip(Skip::TEXTURE, items[1]);
  if (items[0].val == _GL_MATERIAL) return read_material(items[1], style, drawing);
  const vecteur rgba = gen2vecteur(items.back());
  if (rgba.size() != 4 || items[1].type != _INT_ || (items[1].val != _GL_DIFFUSE && items[1].val != _GL_AMBIENT_AND_DIFFUSE)) return;
  if (const auto color = point_of(makevecteur(rgba[0], rgba[1], rgba[2]), drawing.context)) style.color = rgb565(*color);
  style.opacity = std::clamp(real_of(rgba[3], drawing.context).value_or(1), LEAST_OPACITY, 1.0);
}

// `legend(...)` and the measuring commands put their text on a one-pixel point.
bool is_text(const Object &object, const Style &style) {
  const bool listed = object.attributes.type == _VECT && object.attributes._VECTptr->size() == 3;
  return style.marker == POINT_INVISIBLE || (listed && style.marker == POINT_DOT && style.size == 0);
}

bool is_round(double x) {
  const auto multiple = [&](double unit) { return std::abs(std::remainder(x, unit)) < ROUNDING_ERROR; };
  return multiple(0.5) || multiple(M_PI / 4);
}

bool has_floats(const Object &object) {
  const auto is_float = [](const gen &point) {
    const bool listed = point.type == _VECT && !point._VECTptr->empty();
    return (listed ? point._VECTptr->back() : point.type == _CPLX ? *point._CPLXptr : point).type == _DOUBLE_;
  };
  return std::all_of(object.figure._VECTptr->begin(), object.figure._VECTptr->end(), is_float);
}

// `plot` gives a bare segment for a linear function. Its ends are floats at round abscissas.
bool is_linear_graph(const Object &object, const Numbers &line) {
  return line.size() == 4 && has_floats(object) && line[0] < line[2] && is_round(line[0]) && is_round(line[2]);
}

// A contour line is named after its level.
bool is_contour(const Object &object) { return object.name.type == _INT_ || object.name.type == _DOUBLE_; }

const char *kind_of_line(const Object &object, const Shape &shape, const Drawing &drawing) {
  const size_t count = object.figure._VECTptr->size();
  const int subtype = object.figure.subtype;
  const Style &style = shape.style;
  if (subtype == _VECTOR__VECT) return drawing.group.field ? "field" : "arrow";
  if (count == 2 && subtype == _LINE__VECT) return "line";
  if (count == 2 && subtype == _HALFLINE__VECT) return "ray";
  if (style.fill) return "path";
  if ((style.marker || style.size) && !style.dash && !style.width && !shape.space) return "points";
  if (subtype == _LINE__VECT) return "path";
  if (!shape.space && count >= GRAPH_POINTS && runs_rightwards(shape)) return "graph";
  if (is_contour(object) || (count >= CURVE_POINTS && has_floats(object))) return "curve";
  const bool plotted = !shape.space && !drawing.group.crowd && !is_chart(drawing);
  return plotted && is_linear_graph(object, shape.parts.front()) ? "graph" : "path";
}

bool draw_line(const Object &object, Drawing &drawing, Shapes &shapes) {
  const vecteur &points = *object.figure._VECTptr;
  if (points.empty()) return true;
  Shape shape("path", style_of(object, drawing));
  if (!add_line(points, drawing.context, shape)) return false;
  const size_t placed = shape.parts.front().size() / (shape.space ? 3 : 2);
  if (points.size() < CURVE_POINTS && placed < points.size()) return false;
  const bool collapsed = points.size() == 2 && point_of(points[0], drawing.context) == point_of(points[1], drawing.context);
  if (points.size() == 1 || (collapsed && object.figure.subtype == _LINE__VECT)) shape.kind = "points";
  else shape.kind = kind_of_line(object, shape, drawing);
  if (is_contour(object) && !shape.space && !shape.style.fill) round_corners(shape);
  if (shape.kind == "graph" || shape.kind == "curve") shape.statement = drawing.statement;
  add_shape(shapes, std::move(shape));
  return true;
}

bool draw_point(const Object &object, Drawing &drawing, Shapes &shapes) {
  const auto point = point_of(object.figure, drawing.context);
  if (!point) return false;
  const Style style = style_of(object, drawing);
  Shape shape(is_text(object, style) ? "text" : "points", style);
  if (shape.kind == "text") shape.style.size = shape.style.marker = 0;
  shape.space = object.figure.type == _VECT;
  shape.add(*point);
  add_shape(shapes, std::move(shape));
  return true;
}

// `circle(diameter, from, to, arrow)`, whose angles start at the diameter's second end.
bool draw_arc(const Object &object, Drawing &drawing, Shapes &shapes) {
  const vecteur &arguments = arguments_of(object.figure, at_cercle);
  const vecteur ends = gen2vecteur(remove_at_pnt(arguments[0]));
  if (ends.size() != 2 || arguments.size() < 3) return false;
  const auto a = point_of(ends[0], drawing.context), b = point_of(ends[1], drawing.context);
  const auto from = real_of(arguments[1], drawing.context), to = real_of(arguments[2], drawing.context);
  if (!a || !b || !from || !to) return false;
  const double dx = ((*b)[0] - (*a)[0]) / 2, dy = ((*b)[1] - (*a)[1]) / 2, start = std::atan2(dy, dx);
  Shape shape("arc", style_of(object, drawing));
  shape.parts = {{(*a)[0] + dx, (*a)[1] + dy, std::hypot(dx, dy), start + *from, start + *to}};
  if (arguments.size() > 3) shape.arrow = arguments[3] == 2 ? "middle" : "end";
  add_shape(shapes, std::move(shape));
  return true;
}

bool draw_bezier(const Object &object, Drawing &drawing, Shapes &shapes) {
  constexpr int STEPS = 100;
  Shape shape("curve", style_of(object, drawing));
  std::vector<Point> controls;
  for (const gen &control : arguments_of(object.figure, at_Bezier)) {
    const auto point = point_of(control, drawing.context);
    if (!point) return false;
    shape.space = remove_at_pnt(control).type == _VECT;
    controls.push_back(*point);
  }
  for (int step = 0; step <= STEPS; ++step) {
    std::vector<Point> level = controls;
    for (size_t count = level.size() - 1; count > 0; --count) {
      for (size_t i = 0; i < count * 3; ++i) level[i / 3][i % 3] += (level[i / 3 + 1][i % 3] - level[i / 3][i % 3]) * step / STEPS;
    }
    shape.add(level.front());
  }
  add_shape(shapes, std::move(shape));
  return true;
}

// `legend([x, y], text)` is placed in pixels from the picture's top left corner.
bool draw_caption(const Object &object, Drawing &drawing, Shapes &shapes) {
  const vecteur &arguments = arguments_of(object.figure, at_legende);
  const vecteur place = gen2vecteur(arguments[0]);
  if (arguments.size() < 2 || place.size() != 2) return false;
  const auto x = real_of(place[0], drawing.context), y = real_of(place[1], drawing.context);
  if (!x || !y) return false;
  Shape shape("caption", style_of(object, drawing));
  shape.style.label = text_of(arguments[1], drawing.context);
  shape.add({*x, *y, 0});
  add_shape(shapes, std::move(shape));
  return true;
}

using Draw = bool (*)(const Object &, Drawing &, Shapes &);

Draw drawer_of(const gen &figure) {
  if (figure.type == _VECT) {
    if (figure.subtype == _POLYEDRE__VECT) return draw_polyhedron;
    return figure.subtype == _POINT__VECT ? draw_point : draw_line;
  }
  const std::pair<const unary_function_ptr *, Draw> drawers[] = {
      {at_pixon, draw_pixel},     {at_curve, draw_curve},     {at_cercle, draw_arc},         {at_Bezier, draw_bezier},
      {at_legende, draw_caption}, {at_hyperplan, draw_plane}, {at_hypersphere, draw_sphere}, {at_hypersurface, draw_surface}};
  for (const auto &[kind, draw] : drawers) {
    if (!arguments_of(figure, kind).empty()) return draw;
  }
  return draw_point;
}

}  // namespace

std::optional<Object> object_of(const gen &value) {
  const vecteur &arguments = arguments_of(value, at_pnt);
  if (arguments.empty()) return {};
  Object object{arguments[0], arguments.size() > 1 ? arguments[1] : AUTOMATIC, arguments.size() > 2 ? arguments[2] : string2gen("", false)};
  if (const auto inner = object_of(object.figure)) object.figure = inner->figure;
  // TI pictures hold `[place, attributes]` where others have the place alone.
  if (value._SYMBptr->feuille.subtype != _PNT__VECT && object.attributes == _PNT__VECT && object.figure.type == _VECT &&
      object.figure._VECTptr->size() == 2) {
    const vecteur pair = *object.figure._VECTptr;
    return Object{pair[0], pair[1], object.name};
  }
  return object;
}

const vecteur &arguments_of(const gen &figure, const unary_function_ptr *kind) {
  static const vecteur none;
  return figure.is_symb_of_sommet(kind) && figure._SYMBptr->feuille.type == _VECT ? *figure._SYMBptr->feuille._VECTptr : none;
}

Style style_of(const Object &object, Drawing &drawing) {
  const unsigned bits = bits_of(object.attributes);
  // Giac packs the whole style into one number.
  Style style;
  style.color = bits & 0xffff;
  style.width = bits >> 16 & 7;
  style.size = bits >> 19 & 7;
  style.dash = bits >> 22 & 7;
  style.marker = bits >> 25 & 7;
  style.quadrant = bits >> 28 & 3;
  style.fill = bits >> 30 & 1;
  if (!(bits & _HIDDEN_NAME)) style.label = text_of(object.name, drawing.context);
  for (const gen &option : arguments_of(object.attributes, at_couleur)) read_material(option, style, drawing);
  return style;
}

std::optional<double> real_of(const gen &value, const context *context) {
  const auto point = value.type == _VECT ? std::nullopt : point_of(value, context);
  if (!point || std::abs((*point)[1]) > ROUNDING_ERROR * (1 + std::abs((*point)[0]))) return {};
  return (*point)[0];
}

std::optional<Point> point_of(const gen &value, const context *context) {
  if (value.is_symb_of_sommet(at_pnt)) return point_of(remove_at_pnt(value), context);
  if (value.type == _VECT) {
    const vecteur &items = *value._VECTptr;
    if (items.size() != 3) return {};
    const auto x = real_of(items[0], context), y = real_of(items[1], context), z = real_of(items[2], context);
    return x && y && z ? std::optional(Point{*x, *y, *z}) : std::nullopt;
  }
  // `evalf` leaves a colour as it is.
  if (value.type == _INT_) return Point{double(value.val), 0, 0};
  // Evaluating a call could run the author's program once more, with its side effects.
  if (value.type == _SYMB && (has_op(value, *at_of) || has_op(value, *at_sto))) return {};
  const gen number = value.type == _DOUBLE_ ? value : evalf_double(value, 1, context);
  const gen x = number.type == _CPLX ? evalf_double(number._CPLXptr[0], 1, context) : number;
  const gen y = number.type == _CPLX ? evalf_double(number._CPLXptr[1], 1, context) : gen(0.0);
  if (x.type != _DOUBLE_ || y.type != _DOUBLE_ || !std::isfinite(x._DOUBLE_val) || !std::isfinite(y._DOUBLE_val)) return {};
  return Point{x._DOUBLE_val, y._DOUBLE_val, 0};
}

std::string text_of(const gen &value, const context *context) {
  std::string text = value.type == _STRNG ? *value._STRNGptr : value.print(context);
  // The measuring commands leave quotes inside their strings.
  if (text.size() > 1 && text.front() == '"' && text.back() == '"') text = text.substr(1, text.size() - 2);
  return text.erase(text.find_last_not_of(' ') + 1);
}

bool add_line(const vecteur &points, const context *context, Shape &shape) {
  bool broken = true, any = false;
  for (const gen &value : points) {
    const auto point = point_of(value, context);
    if (point && shape.parts.empty()) shape.space = remove_at_pnt(value).type == _VECT;
    if (point && broken) shape.start_part();
    if (point) shape.add(*point);
    broken = !point;
    any = any || point;
  }
  return any;
}

void skip_object(const Object &object, const gen &coordinates, Drawing &drawing) {
  std::string names;
  for (const gen &name : lidnt(coordinates)) {
    if (name != cst_pi && !is_undef(name) && !is_inf(name)) names += (names.empty() ? "" : ", ") + name.print(drawing.context);
  }
  if (!names.empty()) return drawing.skip(Skip::SYMBOLIC, string2gen(names, false));
  const bool named = !text_of(object.name, drawing.context).empty();
  drawing.skip(Skip::UNDEFINED, named ? object.name : coordinates);
}

void draw_object(const Object &object, Drawing &drawing, Shapes &shapes) {
  if (drawer_of(object.figure)(object, drawing, shapes)) return;
  const gen &figure = object.figure;
  if (figure.type == _STRNG || figure.is_symb_of_sommet(at_equal) || figure.is_symb_of_sommet(at_bitmap)) {
    drawing.skip(Skip::UNKNOWN, figure);
  } else {
    skip_object(object, figure, drawing);
  }
}

}  // namespace castex::scene
