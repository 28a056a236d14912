// Chooses the random numbers that a cell gets: the session's, or a stream of its own.

#include "random_stream.h"

#include <cstring>

#include "text.h"

namespace castex {
namespace {

bool is_random_command(const std::string &command) {
  for (const char *part : {"rand", "Rand", "ranm", "ranv", "alea", "hasard", "sample", "shuffle", "choice", "variate",
                           "restart"}) {
    if (contains(command, part)) return true;
  }
  return false;
}

}  // namespace

RandomStream::RandomStream(const std::string &code, const Names &commands, const giac::context *context)
    : context_(context),
      before_(*giac::rand_seed(context)),
      is_shared_(std::any_of(commands.begin(), commands.end(), is_random_command)) {
  static std::map<std::string, unsigned> times_run;
  const unsigned seed = is_shared_ ? before_.status[0] : ++times_run[code];
  if (!is_shared_) giac::rand_seed(seed, context);
  // Parts of Giac use the C library's generator, whose state cannot be read.
  std::srand(seed);
}

RandomStream::~RandomStream() {
  tinymt32_t &stream = *giac::rand_seed(context_);
  if (!is_shared_) {
    stream = before_;
  } else if (std::memcmp(&stream, &before_, sizeof stream) == 0) {
    // Only the C library's generator was used. Its next seed must differ.
    giac::giac_rand(context_);
  }
}

bool RandomStream::changed_session() const { return is_shared_; }

}  // namespace castex
