// From a cell's code to the statements that Giac evaluates.
#pragma once

#include "giac_api.h"

namespace castex {

struct Failure {
  std::string message;  // empty when nothing failed
  int line = 0;         // from 1; 0 when there is no place
  int column = 0;       // from 1, in characters
};

struct Parsed {
  giac::gen program;
  bool empty = false;  // only blanks and comments
  Failure failure;
};

Parsed parse(const std::string &code, bool python, const giac::context *context);

// The top-level statements of a program, or the items of a result.
giac::vecteur items_of(const giac::gen &sequence);

}  // namespace castex
