// Finds the failing statement by putting a counter between the statements of a program.

#include "failure_place.h"

namespace castex {
namespace {

using namespace giac;

// The running statement, from 0, or -1 if statements are not counted.
int running = -1;

gen count_statement(const gen &, const context *) {
  ++running;
  return gen(vecteur(), _SEQ__VECT);
}

define_unary_function_eval(counter, &count_statement, "castex_count");
define_unary_function_ptr(at_counter, alias_at_counter, &counter);

bool is_comment(const gen &statement) { return statement.is_symb_of_sommet(at_comment); }

size_t statement_count(const gen &program) {
  const vecteur items = items_of(program);
  return items.size() - std::count_if(items.begin(), items.end(), is_comment);
}

// The offset of the one call in `statement` of the command that `message` starts with, or else 0.
size_t call_in(const std::string &statement, const std::string &message) {
  const size_t length = message.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
  if (length == 0 || length == std::string::npos || message[length] != '(') return 0;
  const std::string call = message.substr(0, length + 1);
  const size_t at = statement.find(call);
  const bool is_sure = at != std::string::npos && at == statement.rfind(call) && (at == 0 || !isalnum(statement[at - 1] & 0xFF));
  return is_sure ? at : 0;
}

}  // namespace

gen with_counting(const gen &program, const context *context) {
  const vecteur statements = items_of(program);
  running = statements.size() < 2 ? 0 : -1;
  // Giac has its own way with a sequence that ends in `return`, and with any in approximate mode.
  if (statements.size() < 2 || statements.back().is_symb_of_sommet(at_return) || approx_mode(context)) return program;
  vecteur counted;
  for (const gen &statement : statements) {
    if (!is_comment(statement)) counted.push_back(symbolic(at_counter, 0));
    counted.push_back(statement);
  }
  return gen(counted, _SEQ__VECT);
}

Place failure_place(const Parsed &parsed, const std::string &message, bool python, const context *context) {
  if (running < 0) return {};
  std::vector<size_t> starts = statement_starts(parsed.text, python, context);
  // The parser gives `a,b` as it gives `a;b`.
  if (starts.size() != 1 && starts.size() != statement_count(parsed.program)) return {};
  if (starts.size() == 1 && !contains(trim(parsed.text), "\n")) return {};
  const size_t index = std::min<size_t>(running, starts.size() - 1);
  starts.push_back(parsed.text.size());
  const std::string statement = parsed.text.substr(starts[index], starts[index + 1] - starts[index]);
  return place_at(parsed.text, starts[index] + call_in(statement, message));
}

}  // namespace castex
