// Sets a Giac value as mathematics, without evaluating or reordering it.
//
// Giac's own writers use `mfenced`, which MathML Core lacks, do not escape strings, and leave no
// place for a line to break.
//
// Answers to exercises are set by `typeset.ts` in assets/src, with no engine. The two must agree on
// the table in tests/marking/typeset.test.js.
#pragma once

#include "giac_api.h"

namespace castex {

// Both are empty for a value that only reads as text, such as a program.
struct Typeset {
  std::string latex, mathml;
};

Typeset typeset(const giac::gen &value, const giac::context *context);

}  // namespace castex
