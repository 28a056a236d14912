// Parses a cell's code with Giac, and gives a syntax error its line and column.

#include "parse.h"

#include "pasted.h"

namespace castex {
namespace {

using giac::context;

// The code with its comments turned into blanks, so that every place stays where it was.
std::string blank_comments(std::string code, bool python) {
  for (size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"') {
      for (++at; at < code.size() && code[at] != '"'; ++at) at += code[at] == '\\';
      continue;
    }
    const size_t end = comment_end(code, at, python);
    for (size_t i = at; i < end; ++i) code[i] = code[i] == '\n' ? '\n' : ' ';
  }
  return code;
}

// Giac counts bytes in a copy that it has rewritten, so the token itself is the surer guide.
int column_of(const std::string &line, const std::string &token, size_t hint) {
  size_t best = std::string::npos;
  const auto distance = [hint](size_t at) { return at > hint ? at - hint : hint - at; };
  for (size_t at = line.find(token); at != std::string::npos; at = line.find(token, at + 1)) {
    if (best == std::string::npos || distance(at) < distance(best)) best = at;
  }
  return length_of(line.substr(0, best == std::string::npos ? hint : best)) + 1;
}

Failure syntax_error(const std::string &code, const context *context) {
  std::string token = giac::error_token_name(context);
  token = trim(token.substr(0, token.find(" (reserved word)")));
  const std::vector<std::string> lines = lines_of(code.substr(0, code.find_last_not_of(" \t\n") + 1));
  size_t line = giac::first_error_line(context);
  // The lexer ends its input with ÿ and may put a `;` before it.
  const bool at_end = token == "end of input" || token.empty() || contains(token, "ÿ");
  if (at_end || line > lines.size() || (token == ";" && !contains(lines[line - 1], ";"))) {
    const size_t last = std::min(line, lines.size());
    return {last == lines.size() ? "Syntax error: the code ends too early" : "Syntax error: the line ends too early",
            {int(last), int(length_of(lines[last - 1])) + 1}};
  }
  // Giac rewrites Python, which can drop lines and add words.
  const auto holder = std::find_if(lines.begin() + line - 1, lines.end(), [&](const std::string &text) { return contains(text, token); });
  if (holder != lines.end()) line = holder - lines.begin() + 1;
  if (holder == lines.end() && token == "ffunction") return {"Syntax error: the body of this function must be indented", {int(line), 1}};
  const int column = column_of(lines[line - 1], token, std::max(giac::lexer_column_number(context) - 1, 0));
  const bool reserved = isalpha(token[0] & 0xFF) && giac::gen(token, context).type != giac::_IDNT;
  return {"Syntax error at " + token + (reserved ? ", which is one of Giac's own words" : ""), {int(line), column}};
}

Parsed parse_as_is(const std::string &code, bool python, const context *context) {
  giac::first_error_line(0, context);
  Parsed parsed;
  parsed.text = blank_comments(code, python);
  parsed.program = giac::gen((python ? "@@" : "") + code, context);
  if (giac::first_error_line(context) > 0) parsed.failure = syntax_error(code, context);
  return parsed;
}

bool is_balanced(const std::string &code) {
  int depth = 0;
  for (size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"') {
      for (++at; at < code.size() && code[at] != '"'; ++at) at += code[at] == '\\';
      if (at >= code.size()) return false;
    } else {
      depth += contains("([{", {code[at]}) - contains(")]}", {code[at]});
    }
  }
  return depth == 0;
}

// Giac wants a `;` between statements, and people put each on its own line instead. This adds a
// `;` wherever a line ends a whole statement.
std::string end_each_line(const std::string &code, const context *context) {
  std::string done, open;
  for (const std::string &line : lines_of(code)) {
    open += line;
    const std::string statement = trim(open);
    if (!statement.empty() && is_balanced(statement) && parse_as_is(statement, false, context).failure.message.empty()) {
      done += open + (statement.back() == ';' ? "" : ";") + "\n";
      open.clear();
    } else {
      open += "\n";
    }
  }
  return done + open;
}

// `a:=2` and then `b:=3` on the next line would otherwise read as the product `2 b`.
bool has_product_across_lines(const std::string &code) {
  char last = ' ';
  for (const std::string &line : lines_of(code)) {
    const std::string text = trim(line);
    if (text.empty()) continue;
    if ((isdigit(last & 0xFF) || last == '.') && isalpha(text.front() & 0xFF)) return true;
    last = text.back();
  }
  return false;
}

// In Python a statement starts at the margin, unless it goes on from the line before.
std::vector<size_t> python_starts(const std::string &text) {
  std::vector<size_t> starts;
  size_t at = 0;
  for (const std::string &line : lines_of(text)) {
    const std::string word = line.substr(0, line.find_first_of(" :("));
    const bool goes_on = word == "else" || word == "elif" || word == "except" || word == "finally";
    const bool is_open = !starts.empty() && !is_balanced(text.substr(starts.back(), at - starts.back()));
    if (!trim(line).empty() && (starts.empty() || !isspace(line[0] & 0xFF)) && !goes_on && !is_open) starts.push_back(at);
    at += line.size() + 1;
  }
  return starts;
}

}  // namespace

std::vector<size_t> statement_starts(const std::string &text, bool python, const context *context) {
  if (python || giac::python2xcas(text, context) != text) return python_starts(text);
  const char *const between = " \t\r\n;";
  std::vector<size_t> starts;
  for (size_t start = text.find_first_not_of(between), end = start; start != std::string::npos;) {
    // A `;` inside `si … fsi` leaves something that does not parse.
    end = text.find(';', end + 1);
    const std::string statement = text.substr(start, end == std::string::npos ? end : end + 1 - start);
    if (end != std::string::npos && !(is_balanced(statement) && parse_as_is(statement, false, context).failure.message.empty())) continue;
    starts.push_back(start);
    start = end = text.find_first_not_of(between, end);
  }
  return starts;
}

Parsed parse(const std::string &code, bool python, const context *context) {
  const std::string bare = blank_comments(code, python);
  if (bare.find_first_not_of(" \t\r\n;") == std::string::npos) {
    Parsed nothing;
    nothing.empty = true;
    return nothing;
  }
  Parsed parsed = parse_as_is(code, python, context);
  const bool failed = !parsed.failure.message.empty();
  if (failed && python) {
    // After `\giacpython`, documents still hold cells in Giac's own syntax.
    const int compatibility = giac::python_compat(context);
    giac::python_compat(0, context);
    Parsed plain = parse_as_is(code, false, context);
    giac::python_compat(compatibility, context);
    if (plain.failure.message.empty()) return plain;
  }
  const bool is_python = python || giac::python2xcas(code, context) != code;
  if (!is_python && (failed || has_product_across_lines(bare))) {
    Parsed by_line = parse_as_is(end_each_line(bare, context), false, context);
    if (by_line.failure.message.empty() || (failed && by_line.failure.place.line > parsed.failure.place.line)) return by_line;
  }
  return parsed;
}

giac::vecteur items_of(const giac::gen &sequence) {
  const bool several = sequence.type == giac::_VECT && sequence.subtype == giac::_SEQ__VECT;
  return several ? *sequence._VECTptr : giac::vecteur(1, sequence);
}

}  // namespace castex
