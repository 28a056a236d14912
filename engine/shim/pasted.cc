// Replaces typographic quotes, dashes, spaces and raised digits by the plain ones that Giac reads.

#include "pasted.h"

#include <cstdio>

namespace castex {
namespace {

const size_t NOWHERE = std::string::npos;

struct Character {
  char32_t code;
  size_t size;
};

Character character_at(const std::string &text, size_t at) {
  if (at >= text.size()) return {0, 0};
  const unsigned char lead = text[at];
  const size_t size = lead < 0xC0 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (size == 1 || at + size > text.size()) return {lead < 0x80 ? lead : 0xFFFDu, 1};
  char32_t code = lead & (0xFF >> (size + 1));
  for (size_t i = 1; i < size; ++i) code = code << 6 | (text[at + i] & 0x3F);
  return {code, size};
}

bool is_among(char32_t code, const std::u32string &codes) { return codes.find(code) != NOWHERE; }

bool is_wide_space(char32_t code) { return (code >= 0x2000 && code <= 0x200A) || is_among(code, U"\u00A0\u202F\u205F\u3000"); }

bool is_name_byte(char byte) { return isalnum(byte & 0xFF) || byte == '_'; }

const std::u32string SINGLE_QUOTES = U"'‘’‚", DOUBLE_QUOTES = U"\"“”„";

// Sets `plain` to what was typed before the character was made of it, if that is known.
bool plain_form(char32_t code, std::string &plain) {
  static const struct {
    const char32_t *codes;
    const char *plain;
  } forms[] = {
      {U"−–—‐‑‒", "-"}, {U"×·⋅∗∙", "*"}, {U"÷∕⁄", "/"}, {U"‘’´ʼ′", "'"}, {U"″", "''"}, {U"ˆ", "^"}, {U"…‥", ".."},
      {U"≔", ":="}, {U"↦", "->"}, {U"⩽", "<="}, {U"⩾", ">="}, {U"½", "(1/2)"}, {U"¼", "(1/4)"}, {U"¾", "(3/4)"},
      {U"ﬀ", "ff"}, {U"ﬁ", "fi"}, {U"ﬂ", "fl"}, {U"ﬃ", "ffi"}, {U"ﬄ", "ffl"}, {U"ℎ", "h"}, {U"𝜋", "π"},
      {U"\v\u2028\u2029", "\n"},
      {U"\u00AD\u200B\u200C\u200D\u200E\u200F\u2060\u2061\uFEFF", ""},
  };
  for (const auto &form : forms) {
    if (is_among(code, form.codes)) return plain = form.plain, true;
  }
  if (is_wide_space(code)) return plain = " ", true;
  // The full-width forms of ASCII, and the italic letters of an equation editor.
  if (code >= 0xFF01 && code <= 0xFF5E && code != U'＂') return plain = char('!' + code - 0xFF01), true;
  if (code >= 0x1D434 && code < 0x1D44E) return plain = char('A' + code - 0x1D434), true;
  if (code >= 0x1D44E && code < 0x1D468) return plain = char('a' + code - 0x1D44E), true;
  return false;
}

class Mender {
 public:
  Mender(const std::string &code, bool python) : code_(code), python_(python) {}

  Mended run() {
    while (at_ < code_.size()) {
      const size_t end = comment_end(code_, at_, python_);
      if (end > at_) {
        while (at_ < end) keep();
      } else if (!string() && !exponent()) {
        character();
      }
    }
    mended_.sources.push_back(code_.size());
    return mended_;
  }

 private:
  Character next() const { return character_at(code_, at_); }

  // Writes `text` in place of the next `size` bytes.
  void put(const std::string &text, size_t size) {
    mended_.text += text;
    mended_.sources.resize(mended_.text.size(), at_);
    at_ += size;
  }

  void keep() { put(code_.substr(at_, next().size), next().size); }

  char last() const { return mended_.text.empty() ? ' ' : mended_.text.back(); }

  void character() {
    const Character one = next();
    std::string plain;
    // French typography puts a space before `;`, which would split `:;`.
    if (is_wide_space(one.code) && code_[at_ + one.size] == ';') return put("", one.size);
    if (one.code == U'→' && follows_parameters()) return put("->", one.size);
    if ((one.code >= 0x20 && one.code < 0x7F) || is_angle_mark(one.code) || !plain_form(one.code, plain)) return keep();
    put(plain, one.size);
  }

  // Giac reads 1°15′27″ itself.
  bool is_angle_mark(char32_t code) const { return is_among(code, U"′″") && isdigit(last() & 0xFF) && contains(code_, "°"); }

  // To Giac `→` stores a value, but in `f:=x→…` it can only be the `->` that was typed.
  bool follows_parameters() const {
    const size_t assignment = mended_.text.rfind(":=");
    if (assignment == NOWHERE) return false;
    const std::string between = trim(mended_.text.substr(assignment + 2));
    return !between.empty() && !isdigit(between[0] & 0xFF) &&
           std::all_of(between.begin(), between.end(), [](char byte) { return is_name_byte(byte) || contains("(), ", {byte}); });
  }

  // Of the raised digits, Giac reads only a single `²` rightly.
  bool exponent() {
    static const std::u32string raised = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿ";
    std::string digits;
    size_t end = at_;
    for (Character one; one = character_at(code_, end), one.code > 0x7F && is_among(one.code, raised); end += one.size) {
      digits += "0123456789-+n"[raised.find(one.code)];
    }
    if (digits.empty() || digits == "2") return false;
    put("^(" + digits + ")", end - at_);
    return true;
  }

  // The offset of the first of `quotes` from `from` on that is not escaped.
  size_t closing(size_t from, const std::u32string &quotes, bool on_this_line) const {
    for (size_t at = from; at < code_.size() && !(on_this_line && code_[at] == '\n');) {
      const Character one = character_at(code_, at);
      if (is_among(one.code, quotes)) return at;
      at += one.size + (one.code == '\\' ? character_at(code_, at + 1).size : 0);
    }
    return NOWHERE;
  }

  bool string() {
    const Character open = next();
    const size_t inside = at_ + open.size;
    const bool is_single = python_ && is_among(open.code, SINGLE_QUOTES) && !is_name_byte(last()) && !contains(")]'", {last()});
    size_t end = NOWHERE;
    if (open.code == '"' || (is_single && open.code == '\'')) end = closing(inside, {open.code}, is_single);
    if (end == NOWHERE && is_among(open.code, DOUBLE_QUOTES)) end = closing(inside, DOUBLE_QUOTES, true);
    if (end == NOWHERE && is_single) end = closing(inside, SINGLE_QUOTES, true);
    if (open.code == U'«') end = closing(inside, U"»", true);
    if (end == NOWHERE) return false;

    // Between single quotes, Giac does not always understand an escape.
    const std::string content = code_.substr(inside, end - inside);
    const std::string quote = is_single && length_of(content) == content.size() ? "'" : "\"";
    put(quote, open.size);
    while (at_ < end) {
      const bool is_padding = open.code == U'«' && (at_ == inside || at_ + next().size == end);
      if (is_padding && (is_wide_space(next().code) || next().code == ' ')) {
        put("", next().size);
      } else if (next().code == '"' && quote == "\"") {
        put("\\042", 1);
      } else {
        string_character(end);
      }
    }
    put(quote, next().size);
    return true;
  }

  // Giac respells signs such as `×` and `≤` even in a string, unless they come as octal escapes.
  void string_character(size_t end) {
    if (code_[at_] == '\\' && !(code_[at_ + 1] & 0x80)) return keep(), keep();
    if (code_[at_] == '\\') return put("", 1);
    if (!contains("\xC2\xE2\xEF", {code_[at_]}) && next().code != U'×') return keep();
    // A digit would lengthen the escape before it.
    size_t size = next().size;
    while (at_ + size < end && isdigit(code_[at_ + size] & 0xFF)) ++size;
    std::string escapes;
    for (char byte : code_.substr(at_, size)) {
      char escape[5];
      std::snprintf(escape, sizeof escape, "\\%03o", byte & 0xFF);
      escapes += escape;
    }
    put(escapes, size);
  }

  const std::string &code_;
  const bool python_;
  size_t at_ = 0;
  Mended mended_;
};

}  // namespace

Mended mend(const std::string &code, bool python) { return Mender(code, python).run(); }

Place place_in(const std::string &code, const Mended &mended, Place place) {
  if (!place.line || mended.text == code) return place;
  return place_at(code, mended.sources[offset_of(mended.text, place)]);
}

size_t comment_end(const std::string &code, size_t at, bool python) {
  // Outside Python, `#` also starts a number in another base, such as `#ff` or `#b101`.
  const bool opens_line = at == 0 || code[at - 1] == '\n';
  const bool hash = code[at] == '#' && (python || (opens_line && !isalnum(code[at + 1] & 0xFF)));
  if (hash || ((!python || opens_line) && code.compare(at, 2, "//") == 0)) return std::min(code.find('\n', at), code.size());
  const size_t close = code.compare(at, 2, "/*") == 0 ? code.find("*/", at + 2) : NOWHERE;
  return close == NOWHERE ? at : close + 2;
}

}  // namespace castex
