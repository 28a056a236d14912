// Turns each of Giac's view options into a setting of the scene.

#include "scene_setting.h"

#include "json.h"
#include "scene_object.h"

namespace castex::scene {

using namespace giac;

namespace {

std::string per_axis(int axis, const char *name) { return std::string(1, "xyz"[axis]) + name; }

const vecteur *sides_of(const gen &value) {
  if (!value.is_symb_of_sommet(at_equal)) return nullptr;
  const gen &sides = value._SYMBptr->feuille;
  return sides.type == _VECT && sides._VECTptr->size() == 2 ? sides._VECTptr : nullptr;
}

bool is_option(const gen &name) { return name.type == _INT_ && name.subtype == _INT_PLOT; }

void set_text(const std::string &name, const gen &value, Drawing &drawing) {
  drawing.settings[name] = json_string(text_of(value, drawing.context));
}

void set_texts(const char *name, const gen &list, Drawing &drawing) {
  const vecteur texts = gen2vecteur(list);
  for (size_t axis = 0; axis < texts.size() && axis < 3; ++axis) set_text(per_axis(axis, name), texts[axis], drawing);
}

bool set_range(int axis, const gen &value, Drawing &drawing) {
  const vecteur ends = gen2vecteur(value.is_symb_of_sommet(at_interval) ? value._SYMBptr->feuille : value);
  if (ends.size() != 2) return false;
  const auto from = real_of(ends[0], drawing.context), to = real_of(ends[1], drawing.context);
  if (!from || !to || *from == *to) return false;
  drawing.settings[per_axis(axis, "Range")] = "[" + json_number(std::min(*from, *to)) + "," + json_number(std::max(*from, *to)) + "]";
  return true;
}

bool set_number(const std::string &name, const gen &value, Drawing &drawing) {
  const auto number = real_of(value, drawing.context);
  if (number) drawing.settings[name] = json_number(*number);
  return number.has_value();
}

double number_of(const char *name, const Drawing &drawing) {
  const auto setting = drawing.settings.find(name);
  return setting == drawing.settings.end() ? 0 : std::strtod(setting->second.c_str(), nullptr);
}

// False if the value does not suit the option.
bool set_option(int option, const gen &value, Drawing &drawing) {
  const auto among = [&](int first) { return option >= first && option < first + 3; };
  if (among(_GL_X)) return set_range(option - _GL_X, value, drawing);
  if (among(_GL_XTICK)) return set_number(per_axis(option - _GL_XTICK, "Tick"), value, drawing);
  if (among(_GL_LOGX)) return set_number(per_axis(option - _GL_LOGX, "Log"), value, drawing);
  if (among(_GL_X_AXIS_COLOR)) return set_number(per_axis(option - _GL_X_AXIS_COLOR, "Color"), value, drawing);
  if (option == _AXES || option == _GL_SHOWAXES) return set_number("axes", value, drawing);
  if (option == _GL_ORTHO) return set_number("ortho", value, drawing);
  if (option == _GL_SHOWNAMES) return set_number("names", value, drawing);
  if (option == _GL_ANIMATE) return set_number("frameTime", value, drawing);
  if (among(_GL_X_AXIS_NAME)) set_text(per_axis(option - _GL_X_AXIS_NAME, "Name"), value, drawing);
  if (among(_GL_X_AXIS_UNIT)) set_text(per_axis(option - _GL_X_AXIS_UNIT, "Unit"), value, drawing);
  if (option == _TITLE) set_text("title", value, drawing);
  if (option == _LABELS) set_texts("Name", value, drawing);
  if (option == _GL_TEXTURE) drawing.skip(Skip::TEXTURE, value);
  // The other options tune Xcas's own lights and camera.
  return true;
}

}  // namespace

bool read_setting(const gen &value, Drawing &drawing) {
  const vecteur *sides = sides_of(value);
  if (!sides) return false;
  const gen &name = sides->front();
  if (name == at_legende && sides->back().type == _VECT) {
    set_texts("Unit", sides->back(), drawing);
    return true;
  }
  if (!is_option(name)) return false;
  if (!set_option(name.val, sides->back(), drawing)) drawing.skip(Skip::UNKNOWN, value);
  return true;
}

bool has_log_x(const Drawing &drawing) { return number_of("xLog", drawing) != 0; }

bool is_chart(const Drawing &drawing) { return number_of("axes", drawing) > 1; }

}  // namespace castex::scene
