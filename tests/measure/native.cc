// The oracle: native Giac. Evaluates each line of standard input in a process of its own, with the
// seed given as the argument, and prints one line for it: V and the value, G for a graphic, E for
// an error, or X if Giac crashed or took too long.

#include <giac/config.h>

#include <giac/giac.h>
#include <sys/wait.h>
#include <unistd.h>

#include <iostream>
#include <sstream>

namespace {

const unsigned SECONDS = 30;

bool is_graphic(const giac::gen &value) {
  if (value.type == giac::_VECT) {
    return value.subtype == giac::_LOGO__VECT || std::any_of(value._VECTptr->begin(), value._VECTptr->end(), is_graphic);
  }
  return value.is_symb_of_sommet(giac::at_pnt) || value.is_symb_of_sommet(giac::at_pixon) ||
         value.is_symb_of_sommet(giac::at_animation);
}

std::string evaluate(const std::string &code, int seed) {
  giac::context context;
  std::ostringstream log;
  giac::logptr(&log, &context);
  giac::withsqrt(false, &context);
  giac::rand_seed(seed, &context);
  std::srand(seed);
  const giac::gen program(code, &context);
  if (giac::first_error_line(&context)) return "E";
  const giac::gen value = giac::protecteval(program, giac::eval_level(&context), &context);
  if (value.type == giac::_STRNG && value.subtype == -1) return "E";
  return is_graphic(value) ? "G" : "V" + value.print(&context);
}

}  // namespace

int main(int count, char **arguments) {
  if (count != 2) return 2;
  std::vector<std::string> lines;
  for (std::string line; std::getline(std::cin, line);) lines.push_back(line);
  for (const std::string &line : lines) {
    const pid_t child = fork();
    if (child == 0) {
      // Some commands write to standard output themselves.
      const int out = dup(STDOUT_FILENO);
      dup2(STDERR_FILENO, STDOUT_FILENO);
      alarm(SECONDS);
      std::string answer = evaluate(line, std::atoi(arguments[1]));
      std::replace(answer.begin(), answer.end(), '\n', ' ');
      _exit(dprintf(out, "%s\n", answer.c_str()) < 0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    if (status != 0) std::cout << "X" << std::endl;
  }
}
