// Reads code that went through a word processor or a PDF as the code that was meant.
#pragma once

#include <string>
#include <vector>

#include "text.h"

namespace castex {

struct Mended {
  std::string text;
  std::vector<size_t> sources;  // for each byte of `text` and for its end, the offset in the code
};

// Strings and comments keep their characters.
Mended mend(const std::string &code, bool python);

// Where a place in the mended text is in the code.
Place place_in(const std::string &code, const Mended &mended, Place place);

// The end of the comment that starts at `at`, which is `at` if none does.
size_t comment_end(const std::string &code, size_t at, bool python);

}  // namespace castex
