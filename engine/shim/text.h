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

}  // namespace castex
