// The MathML and the LaTeX of each kind of symbol, bracket and layout.

#include "formula.h"

#include <cstring>
#include <map>

#include "text.h"

namespace castex {
namespace {

// Longer numbers may break after each group of this many digits.
const size_t DIGIT_GROUP = 20;

// Stretchy brackets cannot hold a line break, so LaTeX longer than this gets fixed ones.
const size_t LONGEST_UNBROKEN = 70;

std::string replace_each(const std::string &text, const std::map<char, const char *> &replacements) {
  std::string result;
  for (char character : text) {
    const auto found = replacements.find(character);
    if (found != replacements.end()) {
      result += found->second;
    } else {
      result += (character & 0xFF) < ' ' ? ' ' : character;
    }
  }
  return result;
}

std::string xml(const std::string &text) { return replace_each(text, {{'<', "&lt;"}, {'>', "&gt;"}, {'&', "&amp;"}}); }

std::string tex(const std::string &text) {
  return replace_each(text, {{'\\', "\\textbackslash{}"}, {'^', "\\textasciicircum{}"}, {'~', "\\textasciitilde{}"},
                             {'<', "\\textless{}"}, {'>', "\\textgreater{}"}, {'|', "\\textbar{}"}, {'{', "\\{"},
                             {'}', "\\}"}, {'$', "\\$"}, {'&', "\\&"}, {'#', "\\#"}, {'_', "\\_"}, {'%', "\\%"}});
}

Formula make(const std::string &mathml, const std::string &latex, Edge edge = Edge::OTHER) {
  Formula formula;
  formula.pieces = {mathml};
  formula.latex = latex;
  formula.first = formula.last = edge;
  return formula;
}

Formula make_tall(const std::string &mathml, const std::string &latex) {
  Formula formula = make(mathml, latex);
  formula.tall = true;
  return formula;
}

bool is_plain_word(const std::string &name) {
  for (char character : name) {
    if (!isalnum(character & 0xFF) || (character & 0x80)) return false;
  }
  return true;
}

const std::map<std::string, const char *> &greek() {
  static const std::map<std::string, const char *> letters = {
      {"alpha", "α"}, {"beta", "β"},   {"gamma", "γ"},   {"delta", "δ"}, {"epsilon", "ϵ"}, {"zeta", "ζ"},
      {"eta", "η"},   {"theta", "θ"},  {"iota", "ι"},    {"kappa", "κ"}, {"lambda", "λ"},  {"mu", "μ"},
      {"nu", "ν"},    {"xi", "ξ"},     {"pi", "π"},      {"rho", "ρ"},   {"sigma", "σ"},   {"tau", "τ"},
      {"phi", "ϕ"},   {"chi", "χ"},    {"upsilon", "υ"}, {"psi", "ψ"},   {"omega", "ω"},   {"varphi", "φ"},
      {"Gamma", "Γ"}, {"Delta", "Δ"},  {"Theta", "Θ"},   {"Xi", "Ξ"},    {"Lambda", "Λ"},  {"varepsilon", "ε"},
      {"Pi", "Π"},    {"Sigma", "Σ"},  {"Phi", "Φ"},     {"Psi", "Ψ"},   {"Omega", "Ω"}, {"varsigma", "ς"}};
  return letters;
}

// One Latin or Greek letter, or else an empty formula.
Formula letter(const std::string &name) {
  if (name.size() == 1 && isalpha(name[0] & 0xFF)) return make("<mi>" + name + "</mi>", name, Edge::LETTER);
  for (const auto &entry : greek()) {
    if (name != entry.first && name != entry.second) continue;
    const std::string style = isupper(entry.first[0]) ? " mathvariant=\"normal\"" : "";
    return make("<mi" + style + ">" + entry.second + "</mi>", "\\" + entry.first, Edge::LETTER);
  }
  return {};
}

Formula scripted(const char *tag, const char *mark, const Formula &base, const Formula &script) {
  Formula formula = make(std::string("<") + tag + ">" + base.element() + script.element() + "</" + tag + ">",
                         base.latex + mark + "{" + script.latex + "}");
  formula.tall = base.tall;
  formula.first = base.first;
  formula.last = base.last == Edge::WORD ? Edge::WORD : Edge::OTHER;
  return formula;
}

}  // namespace

Formula &Formula::operator+=(const Formula &next) {
  if (latex.empty()) first = next.first;
  if (!next.latex.empty()) last = next.last;
  pieces.back() += next.pieces.front();
  pieces.insert(pieces.end(), next.pieces.begin() + 1, next.pieces.end());
  // A blank keeps a command apart from a letter after it.
  if (!latex.empty() && isalpha(latex.back() & 0xFF) && isalpha(next.latex[0] & 0xFF)) latex += ' ';
  latex += next.latex;
  tall = tall || next.tall;
  return *this;
}

Formula &Formula::allow_break() {
  pieces.emplace_back();
  return *this;
}

Formula Formula::as(Binding binding) const {
  Formula formula = *this;
  formula.binding = binding;
  return formula;
}

std::string Formula::element() const {
  std::string mathml = "<mrow>";
  for (const std::string &piece : pieces) mathml += piece;
  return mathml + "</mrow>";
}

Formula operator+(Formula left, const Formula &right) { return left += right; }

Formula digits(const std::string &text) {
  if (text.size() <= 2 * DIGIT_GROUP) return make("<mn>" + xml(text) + "</mn>", tex(text), Edge::NUMBER);
  Formula number = digits(text.substr(0, DIGIT_GROUP));
  for (size_t at = DIGIT_GROUP; at < text.size(); at += DIGIT_GROUP) {
    number.allow_break().latex += "\\allowbreak ";
    number += digits(text.substr(at, DIGIT_GROUP));
  }
  return number;
}

Formula identifier(const std::string &name) {
  const Formula whole = letter(name);
  if (!whole.latex.empty()) return whole;
  // `x1` and `u_n` have an index.
  const size_t end = std::min(name.find_first_of("_0123456789"), name.size());
  const Formula stem = letter(name.substr(0, end));
  const std::string index = name.substr(end + (name[end] == '_'));
  if (stem.latex.empty() || index.empty()) return upright(name);
  const bool numbered = index.find_first_not_of("0123456789") == std::string::npos;
  if (!numbered && (name[end] != '_' || contains(index, "_"))) return upright(name);
  Formula indexed = subscript(stem, numbered ? digits(index) : identifier(index));
  indexed.last = Edge::LETTER;
  return indexed;
}

Formula upright(const std::string &name) {
  const std::string latex = (is_plain_word(name) ? "\\mathrm{" : "\\text{") + tex(name) + "}";
  const std::string style = length_of(name) == 1 ? " mathvariant=\"normal\"" : "";
  return make("<mi" + style + ">" + xml(name) + "</mi>", latex, Edge::WORD);
}

Formula function_name(const std::string &name) {
  Formula formula = identifier(name);
  formula.first = Edge::FUNCTION;
  return formula;
}

Formula symbol(Sign sign) { return make(std::string("<mi mathvariant=\"normal\">") + sign.character + "</mi>", sign.latex); }

Formula infix(Sign sign) { return make("<mo form=\"infix\">" + xml(sign.character) + "</mo>", sign.latex); }

Formula tight(Sign sign) { return make("<mo lspace=\"0\" rspace=\"0\">" + xml(sign.character) + "</mo>", sign.latex); }

Formula thin_space() { return make("<mspace width=\"0.17em\"></mspace>", "\\,"); }

Formula words(const std::string &text) {
  // Not `mtext`, which counts as space: an operator beside it would lose its own.
  const std::string mathml = "<mi mathvariant=\"normal\">" + replace_each(xml(text), {{' ', "\u00A0"}}) + "</mi>";
  return make(mathml, "\\text{" + tex(text) + "}", Edge::WORD);
}

Formula code(const std::string &text) {
  // Each word is a piece, so that a long string wraps.
  Formula formula;
  for (size_t start = 0, end; start < text.size(); start = end) {
    end = std::min(text.find(' ', start), text.size() - 1) + 1;
    if (start) formula.allow_break().latex += "\\allowbreak";
    Formula word = words(text.substr(start, end - start));
    word.latex.replace(0, std::strlen("\\text"), "\\texttt");
    formula += word;
  }
  return formula;
}

Formula fenced(Sign open, const Formula &inside, Sign close) {
  const bool breaks = inside.pieces.size() > 1 && inside.latex.size() > LONGEST_UNBROKEN;
  Formula formula;
  if (inside.tall && !(breaks && *close.character)) {
    const auto fence = [](Sign sign) { return *sign.character ? std::string("<mo>") + sign.character + "</mo>" : ""; };
    formula = make_tall("<mrow>" + fence(open) + inside.element() + fence(close) + "</mrow>",
                        std::string("\\left") + open.latex + inside.latex + "\\right" + close.latex);
  } else {
    const auto fence = [&](Sign sign, const char *big) {
      const std::string size = inside.tall ? "stretchy=\"true\" symmetric=\"true\" minsize=\"1.8em\" maxsize=\"1.8em\""
                                           : "stretchy=\"false\"";
      return make("<mo lspace=\"0\" rspace=\"0\" " + size + ">" + sign.character + "</mo>",
                  (inside.tall ? big : "") + std::string(sign.latex));
    };
    formula = fence(open, "\\Bigl") + inside + fence(close, "\\Bigr");
    if (!breaks) formula.pieces = {formula.element()};
  }
  formula.first = formula.last = Edge::BRACKET;
  return formula;
}

Formula bracketed(const Formula &inside) { return fenced({"(", "("}, inside, {")", ")"}); }

Formula over(const Formula &top, const Formula &bottom) {
  Formula formula = make_tall("<mfrac>" + top.element() + bottom.element() + "</mfrac>",
                              "\\frac{" + top.latex + "}{" + bottom.latex + "}");
  formula.first = Edge::NUMBER;
  return formula.as(FRACTION);
}

Formula choose(const Formula &top, const Formula &bottom) {
  return make_tall("<mrow><mo>(</mo><mfrac linethickness=\"0\">" + top.element() + bottom.element() + "</mfrac><mo>)</mo></mrow>",
                   "\\binom{" + top.latex + "}{" + bottom.latex + "}");
}

Formula superscript(const Formula &base, const Formula &script) {
  if (base.pieces.size() == 1) return scripted("msup", "^", base, script).as(POWER);
  // The exponent of a base that breaks across lines goes on its last piece.
  Formula formula = base;
  formula.pieces.back() = "<msup><mrow>" + base.pieces.back() + "</mrow>" + script.element() + "</msup>";
  formula.latex += "^{" + script.latex + "}";
  return formula.as(POWER);
}

Formula subscript(const Formula &base, const Formula &script) {
  Formula grouped = base;
  if (contains(base.latex, "_")) grouped.latex = "{" + base.latex + "}";
  return scripted("msub", "_", grouped, script);
}

Formula square_root(const Formula &inside) {
  Formula formula = make("<msqrt>" + inside.element() + "</msqrt>", "\\sqrt{" + inside.latex + "}");
  formula.tall = inside.tall;
  return formula.as(POWER);
}

Formula nth_root(const Formula &inside, const Formula &index) {
  Formula formula = make("<mroot>" + inside.element() + index.element() + "</mroot>",
                         "\\sqrt[{" + index.latex + "}]{" + inside.latex + "}", Edge::NUMBER);
  formula.tall = inside.tall;
  return formula.as(POWER);
}

// A border, because Chromium does not stretch the accent.
Formula overline(const Formula &inside) {
  Formula formula = make("<mrow style=\"border-top:0.05em solid;padding-top:0.12em\">" + inside.element() + "</mrow>",
                         "\\overline{" + inside.latex + "}");
  formula.tall = inside.tall;
  return formula;
}

Formula big_operator(Sign sign, const Formula &lower, const Formula &upper) {
  std::string mathml = std::string("<mo>") + sign.character + "</mo>", latex = sign.latex;
  if (!lower.latex.empty()) {
    const bool both = !upper.latex.empty();
    const std::string tag = latex == "\\int" ? (both ? "msubsup" : "msub") : (both ? "munderover" : "munder");
    mathml = "<" + tag + ">" + mathml + lower.element() + (both ? upper.element() : "") + "</" + tag + ">";
    latex += "_{" + lower.latex + "}" + (both ? "^{" + upper.latex + "}" : "");
  }
  return make_tall(mathml, latex);
}

Formula grid(const std::vector<std::vector<Formula>> &rows, char align) {
  const std::string cell = align == 'l' ? "<mtd style=\"text-align:left;justify-items:start\">" : "<mtd>";
  std::string mathml, latex;
  for (const auto &row : rows) {
    mathml += "<mtr>";
    // The braces keep `\\` from reading a bracket that starts the row as its option.
    if (&row != &rows.front()) latex += starts_with(row.front().latex, "[") ? "\\\\{}" : "\\\\";
    for (const Formula &entry : row) {
      mathml += cell + entry.element() + "</mtd>";
      latex += (&entry == &row.front() ? "" : "&") + entry.latex;
    }
    mathml += "</mtr>";
  }
  return make_tall("<mtable>" + mathml + "</mtable>",
                   "\\begin{array}{" + std::string(rows.front().size(), align) + "}" + latex + "\\end{array}");
}

}  // namespace castex
