// Collects the graphics in a result into a scene.
#pragma once

#include "giac_api.h"

namespace castex {

class SceneBuilder {
 public:
  explicit SceneBuilder(const giac::context *) {}
  bool take(const giac::gen &value) { return value.is_symb_of_sommet(giac::at_pnt); }
  std::string json() { return "null"; }
  bool changed_session() const { return false; }
};

}  // namespace castex
