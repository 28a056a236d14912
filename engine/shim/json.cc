// Writes JSON strings, whatever bytes Giac returns.

#include "json.h"

#include <cstdio>

namespace castex {
namespace {

// The length of the well-formed UTF-8 character at `at`, or 0.
size_t character_length(const std::string &text, size_t at) {
  const unsigned char lead = text[at];
  const size_t length = lead < 0x80 ? 1 : lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
  if (length < 2) return length;
  if (at + length > text.size()) return 0;
  unsigned code = lead & (0xFF >> (length + 1));
  for (size_t i = 1; i < length; ++i) {
    if ((text[at + i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[at + i] & 0x3F);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

}  // namespace

std::string json_string(const std::string &text) {
  std::string json = "\"";
  for (size_t at = 0; at < text.size();) {
    const unsigned char byte = text[at];
    const size_t length = character_length(text, at);
    if (length == 0) {
      json += "\\ufffd";
    } else if (byte < 0x20) {
      char escape[8];
      std::snprintf(escape, sizeof escape, "\\u%04x", byte);
      json += escape;
    } else {
      if (byte == '"' || byte == '\\') json += '\\';
      json.append(text, at, length);
    }
    at += length ? length : 1;
  }
  return json + '"';
}

std::string json_strings(const std::set<std::string> &texts) {
  std::string json;
  for (const std::string &text : texts) json += (json.empty() ? "" : ",") + json_string(text);
  return "[" + json + "]";
}

}  // namespace castex
