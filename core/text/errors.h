// The limits on what a parser takes, and the one kind of error that it throws.
#pragma once

#include <cstdint>
#include <string>

namespace helly::text {

struct ParseError {
  std::string cause;
  uint32_t line;  // from 1, or 0 for the whole file
  bool too_large = false;
};

inline ParseError past_limit(const std::string& what, uint64_t limit, uint32_t line) {
  std::string digits = std::to_string(limit);
  for (size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return {"past the limit of " + digits + " " + what, line, true};
}

// A line's number must fit 32 bits.
inline ParseError too_many_lines() { return past_limit("lines", UINT32_MAX - 1, 0); }

struct Limits {
  uint64_t variables;
  uint64_t rows;
  size_t line_bytes;
  size_t nesting;

  void check_line_length(size_t bytes, uint32_t line) const {
    if (bytes > line_bytes) throw past_limit("bytes per line", line_bytes, line);
  }
};

}  // namespace helly::text
