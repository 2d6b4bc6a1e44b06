// Lifts the long lists of facts out of JSON, so that no Python object is made for each fact.
//
// A list under the key "constraints" or "edges" of an outermost object becomes rows of a grid,
// whose cells are still JSON. An item that is no list of two or three values is one cell, whole.
//
// In `rest` the list is replaced by {"rows":[first,stop]}, on as many lines. Only the punctuation
// of those lists is checked here: a JSON library parses `rest` and the cells, safely, because their
// nesting is within the limit.
#pragma once

#include "text/grid.h"

namespace helly::text {

class JsonRows {
 public:
  Grid grid;
  std::string rest;

  explicit JsonRows(Limits limits) : limits_(limits) {}

  void parse(std::string_view json) {
    at_ = json.data();
    end_ = at_ + json.size();
    const char* copied = at_;
    size_t objects = 0;  // that are open
    size_t depth = 0;
    while (true) {
      skip_space();
      if (at_ == end_) break;
      if (*at_ != '"') {
        objects += (*at_ == '{') - (*at_ == '}');
        skip_byte(depth);
        continue;
      }
      const std::string_view key = take_string();
      if (objects != 1 || (key != "\"constraints\"" && key != "\"edges\"")) continue;
      if (!take(':') || !list_follows()) continue;
      rest.append(copied, at_);
      lift_list();
      copied = at_;
    }
    rest.append(copied, end_);
  }

  // For JSON that is all parsed by a library.
  void check_nesting(std::string_view json) {
    at_ = json.data();
    end_ = at_ + json.size();
    size_t depth = 0;
    while (at_ != end_) skip_token(depth);
    if (depth) fail("a bracket never closes");
  }

 private:
  [[noreturn]] void fail(const char* cause) const {
    throw ParseError{at_ == end_ ? "the file is cut off" : cause, line_};
  }

  static bool is_space(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }

  void skip_space() {
    for (; at_ != end_ && is_space(*at_); ++at_) line_ += *at_ == '\n';
  }

  bool take(char wanted) {
    skip_space();
    if (at_ == end_ || *at_ != wanted) return false;
    ++at_;
    return true;
  }

  // Skips a byte outside strings, and counts the brackets that are open.
  void skip_byte(size_t& depth) {
    const char c = *at_++;
    line_ += c == '\n';
    if ((c == ']' || c == '}') && depth) --depth;
    if (c != '[' && c != '{') return;
    ++depth;
    if (depth > limits_.nesting) throw past_limit("levels of nesting", limits_.nesting, line_);
  }

  // With its quotes.
  std::string_view take_string() {
    assert(*at_ == '"');
    const char* const start = at_++;
    for (; at_ != end_ && *at_ != '"' && *at_ != '\n'; ++at_) {
      if (*at_ == '\\' && at_ + 1 != end_) ++at_;
    }
    if (at_ == end_ || *at_ == '\n') fail("a text has no closing quote");
    ++at_;
    return between(start, at_);
  }

  void skip_token(size_t& depth) {
    if (*at_ == '"') {
      take_string();
    } else {
      skip_byte(depth);
    }
  }

  bool list_follows() {
    skip_space();
    return at_ != end_ && *at_ == '[';
  }

  std::string_view take_cell() {
    skip_space();
    const char* const start = at_;
    for (size_t depth = 0; at_ != end_;) {
      if (!depth && (*at_ == ',' || *at_ == ']' || is_space(*at_))) break;
      skip_token(depth);
    }
    const size_t bytes = at_ - start;
    if (!bytes) fail("a value is missing");
    if (bytes > limits_.line_bytes) throw past_limit("bytes per value", limits_.line_bytes, line_);
    return {start, bytes};
  }

  // The caller's buffer has no padding, so a cell near its end is copied.
  int32_t intern(std::string_view text) {
    if (static_cast<size_t>(end_ - at_) >= kPadding) return grid.pool.intern(text);
    const std::string padded = std::string(text).append(kPadding, '\0');
    return grid.pool.intern({padded.data(), text.size()});
  }

  // The width of a list of two or three values, or 0 for any other item.
  int32_t take_cells(std::string_view (&cells)[3]) {
    if (!take('[') || take(']')) return 0;
    int32_t width = 0;
    do {
      if (width == 3) return 0;
      cells[width++] = take_cell();
    } while (take(','));
    if (!take(']')) fail("expected ',' or ']'");
    return width > 1 ? width : 0;
  }

  void lift_row() {
    skip_space();
    if (grid.lines.size() == limits_.rows) throw past_limit("facts", limits_.rows, line_);
    const char* const start = at_;
    const uint32_t line = line_;
    std::string_view cells[3];
    int32_t width = take_cells(cells);
    if (!width) {
      at_ = start;
      line_ = line;
      cells[width++] = take_cell();
    }
    for (int32_t at = 0; at < width; ++at) grid.cells.push(intern(cells[at]));
    grid.widths.push(width);
    grid.lines.push(line);
  }

  void lift_list() {
    const size_t first = grid.lines.size();
    const uint32_t first_line = line_;
    assert(*at_ == '[');
    ++at_;
    if (!take(']')) {
      do {
        lift_row();
      } while (take(','));
      if (!take(']')) fail("expected ',' or ']'");
    }
    rest += "{\"rows\":[" + std::to_string(first) + "," + std::to_string(grid.lines.size()) + "]}";
    rest.append(line_ - first_line, '\n');
  }

  Limits limits_;
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  uint32_t line_ = 1;
};

}  // namespace helly::text
