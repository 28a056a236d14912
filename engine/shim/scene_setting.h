// Statements such as `gl_x=-6..6`, which set up the view instead of drawing.
#pragma once

#include "scene_shape.h"

namespace castex::scene {

// False if the value is not a setting.
bool read_setting(const giac::gen &value, Drawing &drawing);

bool is_axes_setting(const giac::gen &value);

}  // namespace castex::scene
