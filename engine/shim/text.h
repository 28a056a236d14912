// Small string helpers.
#pragma once

#include <string>
#include <vector>

namespace castex {

inline std::string trim(const std::string &text) {
  const char *blank = " \t\r\n";
  const size_t first = text.find_first_not_of(blank);
  if (first == std::string::npos) return "";
  return text.substr(first, text.find_last_not_of(blank) - first + 1);
}

inline bool starts_with(const std::string &text, const std::string &start) {
  return text.compare(0, start.size(), start) == 0;
}

inline bool contains(const std::string &text, const std::string &part) {
  return text.find(part) != std::string::npos;
}

inline std::vector<std::string> lines_of(const std::string &text) {
  std::vector<std::string> lines;
  size_t start = 0;
  for (size_t end; (end = text.find('\n', start)) != std::string::npos; start = end + 1) {
    lines.push_back(text.substr(start, end - start));
  }
  lines.push_back(text.substr(start));
  return lines;
}

// The number of UTF-8 characters.
inline size_t length_of(const std::string &text) {
  size_t length = 0;
  for (char byte : text) length += (byte & 0xC0) != 0x80;
  return length;
}

struct Place {
  int line = 0;    // from 1; 0 when there is no place
  int column = 0;  // from 1, in characters
};

inline Place place_at(const std::string &text, size_t offset) {
  const std::vector<std::string> lines = lines_of(text.substr(0, offset));
  return {int(lines.size()), int(length_of(lines.back())) + 1};
}

inline size_t offset_of(const std::string &text, Place place) {
  size_t at = 0;
  for (int line = 1; line < place.line && at < text.size(); ++at) line += text[at] == '\n';
  for (int column = 1; column < place.column && at < text.size(); ++column) {
    do ++at;
    while ((text[at] & 0xC0) == 0x80);
  }
  return at;
}

}  // namespace castex
