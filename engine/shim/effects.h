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
class Fingerprints {
 public:
  // Looks at the variables after a run, and gives the names of those that differ. Without
  // `references`, it hashes every value again.
  Names update(const References *references, const giac::context *context);

  // Null for a name without a value.
  const uint64_t *of(const std::string &name) const;

 private:
  struct Fingerprint {
    uint64_t hash;
    const void *address;  // only compared, never followed
    bool is_named = false;
  };

  bool scan(const References *references, const giac::context *context, Names &changed);

  std::map<std::string, Fingerprint> fingerprints_;
  uint64_t settings_ = 0;
};

}  // namespace castex
