// The engine's exports. One instance of the module is one session. `castex_run` returns the JSON of
// an `Outcome`, which `core/src/outcome.rs` describes.

#include <sstream>

#include "effects.h"
#include "failure_place.h"
#include "json.h"
#include "parse.h"
#include "pasted.h"
#include "random_stream.h"
#include "scene.h"
#include "text.h"
#include "typeset.h"

#define EXPORT(name) extern "C" __attribute__((export_name(#name)))

namespace castex {
namespace {

using namespace giac;

// Beyond this many bytes of text, typesetting would only stall the page.
const size_t LONGEST_TYPESET = 100000;
const size_t LONGEST_LOG = 200000;
const size_t LONGEST_MESSAGE = 1000;
// In megabytes. docs/limits.md states them.
const size_t LONGEST_RESULT = 4, LARGEST_SCENE = 32, MEGABYTE = 1000000;
const size_t LONGEST_HISTORY = 100;
const int FRENCH = 1, FIRST_SEED = 1;
// The subtype of a string that is the message of an error.
const int ERROR_STRING = -1;

// Keeps the start of what Giac prints, so that a loop that prints forever does not fill the memory.
class Log : public std::streambuf {
 public:
  std::string take() {
    std::string text;
    text.swap(text_);
    return text.size() < LONGEST_LOG ? text : text + "\n…\n";
  }

 private:
  int_type overflow(int_type byte) override {
    if (byte != traits_type::eof() && text_.size() < LONGEST_LOG) text_ += char(byte);
    return 0;
  }

  std::string text_;
};

struct Session {
  Session() : stream(&log) {
    // `restart` copies the modes from Giac's default context, so they are set there too.
    for (const context *target : {context0, static_cast<const context *>(&state)}) {
      logptr(&stream, target);
      withsqrt(false, target);
      default_color(scene::AUTOMATIC, target);
    }
    // Documents written for giac.tex rely on the French names, such as `cercle`, in any language.
    add_language(FRENCH, &state);
    rand_seed(FIRST_SEED, &state);
    variables.update(nullptr, &state);
  }

  context state;
  Log log;
  std::ostream stream;
  Fingerprints variables;
  std::string answer;
};

Session &session() {
  static Session *const only = new Session;
  return *only;
}

struct Outcome {
  std::string text, latex, mathml, scene = "null", log, notes;
  Failure failure;
  bool changed = false, ambient = false;
  Names reads, writes;
};

// The fingerprint of each of the names that has a value.
std::string hashes_json(const Names &names) {
  std::string json;
  for (const std::string &name : names) {
    const uint64_t *hash = session().variables.of(name);
    if (!hash) continue;
    json += (json.empty() ? "" : ",") + json_string(name) + ":" + json_string(std::to_string(*hash));
  }
  return "{" + json + "}";
}

std::string json_of(const Outcome &outcome) {
  const auto optional = [](const std::string &text) { return text.empty() ? "null" : json_string(text); };
  const Failure &failure = outcome.failure;
  const auto [line, column] = failure.place;
  const std::string place = line ? ",\"line\":" + std::to_string(line) + ",\"column\":" + std::to_string(column) : "";
  const std::string error = failure.message.empty() ? "null" : "{\"message\":" + json_string(failure.message) + place + "}";
  return "{\"text\":" + optional(outcome.text) + ",\"latex\":" + optional(outcome.latex) +
         ",\"mathml\":" + optional(outcome.mathml) + ",\"scene\":" + outcome.scene +
         ",\"log\":" + json_string(outcome.log) + ",\"notes\":" + json_string(outcome.notes) + ",\"error\":" + error +
         ",\"changed\":" + (outcome.changed ? "true" : "false") + ",\"reads\":" + json_strings(outcome.reads) +
         ",\"writes\":" + json_strings(outcome.writes) + ",\"hashes\":" + hashes_json(outcome.writes) +
         ",\"ambient\":" + (outcome.ambient ? "true" : "false") + "}";
}

// Giac spreads a message over indented lines, and repeats its end for each loop that it leaves.
Failure failure_of(const std::string &message) {
  std::string joined;
  for (const std::string &line : lines_of(message)) {
    if (!trim(line).empty()) joined += (joined.empty() ? "" : " ") + trim(line);
  }
  const std::string end = joined.substr(std::min(joined.rfind(" Error: "), joined.size()));
  while (!end.empty() && contains(joined, end + end)) joined.erase(joined.find(end + end), end.size());
  // It may quote an argument of any size, and the reason is at its end.
  if (joined.size() > LONGEST_MESSAGE) joined.replace(LONGEST_MESSAGE / 2, joined.size() - LONGEST_MESSAGE, " … ");
  return {joined.empty() ? "Error" : joined};
}

bool is_error(const gen &value) { return value.type == _STRNG && value.subtype == ERROR_STRING; }

// Giac has one stream for a program's output and for its own remarks. It is output if the code has
// a command whose job is to print.
void split_log(const std::string &text, const Names &commands, const context *context, Outcome &outcome) {
  bool prints = step_infolevel(context) > 0;
  for (const char *command : {"print", "printf", "Disp", "Output", "output", "afficher", "normalt", "studentt",
                              "chisquaret", "kolmogorovt", "wilcoxont"}) {
    prints = prints || commands.count(command);
  }
  std::vector<std::string> lines = lines_of(text);
  if (lines.back().empty()) lines.pop_back();
  for (const std::string &line : lines) {
    const bool remark = starts_with(line, "// ") || starts_with(line, "Warning,") || starts_with(line, "Warning:");
    (prints && !remark ? outcome.log : outcome.notes) += line + "\n";
  }
}

// A statement that ends in `:;` leaves "Done" in the result.
bool is_silenced(const gen &item, const Names &commands, const gen &program) {
  if (item.type != _STRNG || *item._STRNGptr != "Done") return false;
  return commands.count("nodisp") || has_op(program, *at_nodisp);
}

void refuse(const std::string &what, size_t megabytes, const std::string &advice, Outcome &outcome) {
  outcome.failure = {what + ": the limit is " + std::to_string(megabytes) + " MB. " + advice};
  outcome.text.clear();
  outcome.scene = "null";
}

void show(const gen &result, const vecteur &values, const context *context, Outcome &outcome) {
  if (values.empty() && !items_of(result).empty()) return;
  // Some commands answer with a sequence of one, which Giac prints as such.
  const bool is_sequence = values.size() != 1 || (result.type == _VECT && result.subtype == _SEQ__VECT && result._VECTptr->size() == 1);
  const gen shown = is_sequence ? gen(values, _SEQ__VECT) : values.front();
  // Counting the parts first spares printing what is far too long.
  const size_t longest = LONGEST_RESULT * MEGABYTE;
  const bool has_too_many_parts = taille(shown, longest) > longest;
  if (!has_too_many_parts) outcome.text = trim(shown.print(context));
  if (has_too_many_parts || outcome.text.size() > longest) {
    return refuse("The result is too long to show", LONGEST_RESULT, "End the statement with :; to hide it", outcome);
  }
  if (outcome.text.empty() || outcome.text.size() > LONGEST_TYPESET) return;
  const Typeset typeset = castex::typeset(shown, context);
  outcome.latex = typeset.latex;
  outcome.mathml = typeset.mathml;
}

// Lets `ans` and `quest` reach this run.
void add_to_history(const gen &program, const gen &result, const context *context) {
  history_in(context).push_back(program);
  history_out(context).push_back(result);
  // `ans(n)` counts from the start, so old entries are emptied and not removed.
  const size_t size = history_out(context).size();
  if (size > LONGEST_HISTORY) history_out(context)[size - LONGEST_HISTORY - 1] = undef;
}

// Python syntax holds for one run, unless that run sets the mode itself.
class PythonMode {
 public:
  PythonMode(bool python, const context *context) : context_(context), switched_(python && !python_compat(context)) {
    if (switched_) python_compat(1, context_);
  }
  ~PythonMode() {
    if (switched_ && python_compat(context_) == 1) python_compat(0, context_);
  }

 private:
  const context *context_;
  bool switched_;
};

References evaluate(const std::string &setup, const std::string &code, bool python, Outcome &outcome) {
  const context *context = &session().state;
  const Parsed start = parse(setup, false, context);
  const gen prepared = start.empty ? gen(0) : protecteval(start.program, eval_level(context), context);
  if (!start.failure.message.empty() || is_error(prepared)) {
    outcome.failure = failure_of("Cannot set " + setup + " (the name may be one of Giac's own)");
    return {};
  }

  const PythonMode python_mode(python, context);
  const Parsed parsed = parse(code, python, context);
  const std::string remarks = session().log.take();
  outcome.failure = parsed.failure;
  const bool is_runnable = !parsed.empty && parsed.failure.message.empty();
  const References references = references_of(
      mergevecteur(start.empty ? vecteur() : items_of(start.program), is_runnable ? items_of(parsed.program) : vecteur()),
      context);
  outcome.reads = references.reads;
  if (!is_runnable) return references;

  // The parser also reports the attempts that `parse` gave up.
  for (const std::string &line : lines_of(remarks)) {
    if ((starts_with(line, "Warning") || starts_with(line, "Too many")) && !contains(outcome.notes, line)) outcome.notes += line + "\n";
  }
  const RandomStream random_stream(code, references.commands, context);
  SceneBuilder scene(context);
  const gen result = protecteval(with_counting(parsed.program, context), eval_level(context), context);
  split_log(session().log.take(), references.commands, context, outcome);
  outcome.changed = random_stream.changed_session();

  vecteur items, values;
  for (gen item : items_of(result)) {
    if (is_error(item)) {
      outcome.failure = failure_of(*item._STRNGptr);
    } else if (!is_silenced(item, references.commands, parsed.program)) {
      items.push_back(item);
      if (!scene.take(item)) values.push_back(item);
    }
  }
  if (is_error(result)) {
    outcome.failure.place = failure_place(parsed, outcome.failure.message, python, context);
  } else if (outcome.failure.message.empty()) {
    add_to_history(parsed.program, result, context);
    outcome.scene = scene.json();
    // With no picture to act on, a setting such as `gl_x=0..1` is a value like any other.
    show(result, outcome.scene == "null" ? items : values, context, outcome);
    if (outcome.scene.size() > LARGEST_SCENE * MEGABYTE) refuse("The picture is too large", LARGEST_SCENE, "Draw fewer points", outcome);
  }
  outcome.changed = outcome.changed || scene.changed_session();
  return references;
}

Outcome run(const std::string &setup, const std::string &code, bool python) {
  Outcome outcome;
  References references;
  bool are_references_known = false;
  try {
    const Mended mended = mend(code, python || starts_with(trim(code), "def "));
    references = evaluate(setup, mended.text, python, outcome);
    outcome.failure.place = place_in(code, mended, outcome.failure.place);
    are_references_known = true;
  } catch (const std::exception &error) {
    outcome.failure = failure_of(error.what());
  } catch (...) {
    outcome.failure = failure_of("Giac stopped without a reason");
  }
  session().log.take();

  outcome.writes = session().variables.update(are_references_known ? &references : nullptr, &session().state);
  for (const std::string &name : references.assigns) {
    if (!session().variables.of(name) || outcome.writes.count(name)) continue;
    // An assignment that may not have happened leaves the value to whoever set it before.
    const bool happened = references.certain.count(name) && outcome.failure.message.empty();
    (happened ? outcome.writes : outcome.reads).insert(name);
  }
  outcome.ambient = outcome.changed;
  outcome.changed = outcome.ambient || !outcome.writes.empty();
  return outcome;
}

std::string variables_json() {
  const context *context = &session().state;
  std::string json;
  for (const auto &variable : *context->tabptr) {
    const gen &value = variable.second;
    if (value.type == _VECT && value.subtype == _ASSUME__VECT) continue;
    const std::string text = trim(value.print(context));
    const bool several = value.type == _VECT && value.subtype == _SEQ__VECT;
    const std::string definition = variable.first + (several ? ":=(" + text + ")" : ":=" + text);
    json += std::string(json.empty() ? "" : ",") + "{\"name\":" + json_string(variable.first) +
            ",\"definition\":" + json_string(definition) + "}";
  }
  return "[" + json + "]";
}

const char *answer(std::string json) {
  session().answer.swap(json);
  return session().answer.c_str();
}

}  // namespace
}  // namespace castex

EXPORT(castex_alloc) void *castex_alloc(size_t size) { return std::malloc(size); }

EXPORT(castex_free) void castex_free(void *block) { std::free(block); }

// The answer stays valid until the next call.
EXPORT(castex_run) const char *castex_run(const char *setup, const char *code, int python) {
  return castex::answer(castex::json_of(castex::run(setup, code, python != 0)));
}

EXPORT(castex_variables) const char *castex_variables() { return castex::answer(castex::variables_json()); }
