#include "chance.h"

#include <cstring>

#include "text.h"

namespace castex {
namespace {

bool asks_for_chance(const std::string &command) {
  for (const char *part : {"rand", "Rand", "ranm", "ranv", "alea", "hasard", "sample", "shuffle", "choice", "variate",
                           "restart"}) {
    if (contains(command, part)) return true;
  }
  return false;
}

}  // namespace

Chance::Chance(const std::string &code, const Names &commands, const giac::context *context)
    : context_(context),
      before_(*giac::rand_seed(context)),
      asked_(std::any_of(commands.begin(), commands.end(), asks_for_chance)) {
  static std::map<std::string, unsigned> runs;
  const unsigned seed = asked_ ? before_.status[0] : ++runs[code];
  if (!asked_) giac::rand_seed(seed, context);
  // Parts of Giac use the C library's generator, whose state cannot be read.
  std::srand(seed);
}

Chance::~Chance() {
  tinymt32_t &stream = *giac::rand_seed(context_);
  if (!asked_) {
    stream = before_;
  } else if (std::memcmp(&stream, &before_, sizeof stream) == 0) {
    // Only the C library's generator was used. Its next seed must differ.
    giac::giac_rand(context_);
  }
}

bool Chance::changed_session() const { return asked_; }

}  // namespace castex
