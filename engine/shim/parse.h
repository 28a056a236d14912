// From a cell's code to the statements that Giac evaluates.
#pragma once

#include "giac_api.h"
#include "text.h"

namespace castex {

struct Failure {
  std::string message;  // empty when nothing failed
  Place place = {};
};

struct Parsed {
  giac::gen program;
  std::string text;    // what `program` was read from, with blanks for comments; places hold in the code too
  bool empty = false;  // only blanks and comments
  Failure failure;
};

Parsed parse(const std::string &code, bool python, const giac::context *context);

// The offset of each top-level statement in the `text` of a `Parsed`.
std::vector<size_t> statement_starts(const std::string &text, bool python, const giac::context *context);

// The top-level statements of a program, or the items of a result.
giac::vecteur items_of(const giac::gen &sequence);

}  // namespace castex
