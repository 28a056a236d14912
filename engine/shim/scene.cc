// Walks a result, and hands each graphic object in it to the code that draws its kind.

#include "scene.h"

#include <algorithm>

#include "scene_curve.h"
#include "scene_object.h"
#include "scene_setting.h"

namespace castex {

using namespace giac;
using namespace scene;

namespace {

// Fewer arrows than this in one group are a construction, not a field.
constexpr size_t FIELD_ARROWS = 16;
// `plot` makes at most about this many objects. Longer lists come from charts and graph paper.
constexpr size_t PLOT_OBJECTS = 12;
constexpr size_t MOST_FRAMES = 100;

bool is_arrow(const gen &value) {
  const auto object = object_of(value);
  return object && object->figure.type == _VECT && object->figure.subtype == _VECTOR__VECT;
}

bool is_field(const gen &list) {
  const vecteur &items = *list._VECTptr;
  return list.subtype == _GROUP__VECT && items.size() >= FIELD_ARROWS && std::all_of(items.begin(), items.end(), is_arrow);
}

// `animation(n, ...)` shows each frame n times, and its frames may come in one list.
vecteur frames_of(const gen &arguments) {
  vecteur frames = gen2vecteur(arguments);
  if (frames.size() < 2 || frames.front().type != _INT_) return frames;
  frames.erase(frames.begin());
  return frames.size() == 1 ? gen2vecteur(frames.front()) : frames;
}

}  // namespace

SceneBuilder::SceneBuilder(const context *context) : drawing(context), turtle(context) {
  // Giac remembers every object that it makes, which would fill the memory while a slider plays.
  history_plot(context).clear();
}

bool SceneBuilder::take(gen &value) {
  ++drawing.statement;
  try {
    return take_into(value, shapes);
  } catch (const std::exception &) {
    drawing.skip(Skip::UNKNOWN, value);
    return true;
  }
}

bool SceneBuilder::take_into(gen &value, Shapes &into) {
  if (value.type == _VECT && value.subtype == _LOGO__VECT) return turtle_shown = true;
  if (value.type == _VECT) return take_list(value, into);
  if (value.type != _SYMB) return false;
  if (value.is_symb_of_sommet(at_animation)) return take_animation(value._SYMBptr->feuille, into);
  if (value.is_symb_of_sommet(at_trace)) {
    gen traced = value._SYMBptr->feuille;
    return take_into(traced, into);
  }
  if (const auto object = object_of(value)) {
    draw_object(*object, drawing, into);
    return true;
  }
  return read_setting(value, drawing);
}

bool SceneBuilder::take_list(gen &list, Shapes &into) {
  const vecteur &items = *list._VECTptr;
  const Drawing::Group outer = drawing.group;
  drawing.group = {is_field(list), outer.crowd || items.size() > PLOT_OBJECTS};
  vecteur rest;
  bool found = false;
  for (size_t i = 0; i < items.size();) {
    if (const size_t pieces = draw_curve_pieces(items, i, drawing, into)) {
      i += pieces;
      found = true;
      continue;
    }
    gen item = items[i++];
    const bool taken = take_into(item, into);
    found = found || taken || (item.type == _VECT && item._VECTptr != items[i - 1]._VECTptr);
    if (!taken) rest.push_back(item);
  }
  drawing.group = outer;
  if (!found) return false;
  // An empty list among objects is a construction without a result, such as a missed intersection.
  rest.erase(std::remove(rest.begin(), rest.end(), gen(vecteur())), rest.end());
  if (rest.empty()) return true;
  list = rest.size() == 1 ? rest.front() : gen(rest, list.subtype == _SEQ__VECT ? _SEQ__VECT : 0);
  return false;
}

bool SceneBuilder::take_animation(const gen &arguments, Shapes &into) {
  const vecteur frames = frames_of(arguments);
  const size_t stride = (frames.size() + MOST_FRAMES - 1) / MOST_FRAMES;
  Shape animation("animation");
  for (size_t i = 0; i < frames.size(); i += stride) {
    gen frame = frames[i];
    animation.frames.emplace_back();
    if (!take_into(frame, animation.frames.back())) drawing.skip(Skip::UNKNOWN, frame);
  }
  if (!animation.frames.empty()) into.push_back(std::move(animation));
  return true;
}

std::string SceneBuilder::json() {
  if (turtle_shown || turtle.moved()) draw_turtle(drawing, shapes);
  if (drawing.pixels.empty() && pixels.changed()) {
    for (gen pixel : get_pixel_v()) take(pixel);
  }
  draw_pixels(drawing, shapes);
  return shapes.empty() && drawing.skipped.empty() ? "null" : json_of(drawing, shapes);
}

bool SceneBuilder::changed_session() const { return turtle.moved() || pixels.changed(); }

}  // namespace castex
