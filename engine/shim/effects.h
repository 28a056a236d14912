// What a run depends on, and what it leaves behind.
#pragma once

#include <map>
#include <set>

#include "giac_api.h"

namespace castex {

using Names = std::set<std::string>;

// Stands among the variables for Giac's modes: digits, angles, complex numbers and so on.
const char *const SETTINGS = "(settings)";

// What code refers to, also through the values and functions that it names.
struct References {
  Names reads;     // variables that it uses before it assigns them
  Names assigns;   // variables that it assigns, even if to the value they have
  Names certain;   // those of `assigns` that no condition or loop can skip
  Names commands;  // Giac's own
};

References references_of(const giac::vecteur &statements, const giac::context *context);

// A hash of each variable's value. Keeping the values would change when Giac works in place.
using Fingerprints = std::map<std::string, uint64_t>;

Fingerprints fingerprints_of(const giac::context *context);

Names differences(const Fingerprints &before, const Fingerprints &after);

}  // namespace castex
