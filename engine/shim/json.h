// The little JSON writing that the shim needs.
#pragma once

#include <set>
#include <string>

namespace castex {

// A JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(const std::string &text);

std::string json_strings(const std::set<std::string> &texts);

}  // namespace castex
