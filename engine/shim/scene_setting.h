// Statements such as `gl_x=-6..6`, which set up the view instead of drawing.
#pragma once

#include "scene_shape.h"

namespace castex::scene {

// False if the value is not a setting.
bool read_setting(const giac::gen &value, Drawing &drawing);

bool has_log_x(const Drawing &drawing);

// Histograms, bar charts and box plots start by asking for a style of axes of their own.
bool is_chart(const Drawing &drawing);

}  // namespace castex::scene
