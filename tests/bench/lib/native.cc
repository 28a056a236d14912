// The baseline: native Giac on one thread. Evaluates each line of standard input in one session, and
// answers with a line that holds the value.

#include <giac/config.h>

#include <giac/giac.h>

#include <iostream>
#include <sstream>

int main() {
  giac::threads = 1;
  giac::context context;
  std::ostringstream log;
  giac::logptr(&log, &context);
  giac::withsqrt(false, &context);
  for (std::string line; std::getline(std::cin, line);) {
    const giac::gen value = giac::protecteval(giac::gen(line, &context), giac::eval_level(&context), &context);
    std::string text = value.print(&context);
    std::replace(text.begin(), text.end(), '\n', ' ');
    std::cout << text << std::endl;
  }
}
