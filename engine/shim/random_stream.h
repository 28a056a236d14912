// Keeps random results the same whether or not the page skips cells that changed nothing.
#pragma once

#include "effects.h"

namespace castex {

// Factoring and Gröbner bases draw random numbers too. If they drew from the session's stream, every
// such cell would change the session and have to be replayed. So only code that calls a random command
// gets that stream, and other code gets one that depends on nothing but how often it has run. The
// choice holds for as long as this object lives.
class RandomStream {
 public:
  RandomStream(const std::string &code, const Names &commands, const giac::context *context);
  ~RandomStream();
  RandomStream(const RandomStream &) = delete;

  bool changed_session() const;

 private:
  const giac::context *context_;
  tinymt32_t before_;
  bool is_shared_;  // the code draws from the session's stream
};

}  // namespace castex
