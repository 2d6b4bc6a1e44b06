// GQR's .csp format, parsed in pieces of any size straight to columns.
//
// A network is a header, such as "2 #name", then one fact per line, then a line with '.'.
// Only whole lines are parsed, so every scan ends at a newline and needs no other bound. The rest
// of a piece waits for the next one.
#pragma once

#include "text/column.h"
#include "text/pool.h"

namespace helly::text {

class CspParser {
 public:
  struct Network {
    std::string name;
    uint64_t size;
    size_t first_fact;
  };

  // The facts of all networks, end to end. A label is the pooled text between the brackets.
  Column<int32_t> sources, targets, labels;
  Column<uint32_t> lines;
  Pool pool;
  std::vector<Network> networks;
  std::string calculus;  // from a comment "# calculus: NAME"

  explicit CspParser(Limits limits) : limits_(limits) {}

  void feed(std::string_view piece) {
    pending_.append(piece).append(kPadding, '\0');
    const char* at = pending_.data();
    const char* const end = at + pending_.size() - kPadding;
    while (const auto* stop = static_cast<const char*>(std::memchr(at, '\n', end - at))) {
      limits_.check_line_length(stop - at, line_);
      if (!in_network_ || !parse_tidy_fact(at, stop)) parse_line(at, stop);
      at = stop + 1;
      ++line_;
      if (line_ == UINT32_MAX) throw too_many_lines();
    }
    limits_.check_line_length(end - at, line_);
    pending_.erase(0, at - pending_.data());
    pending_.resize(pending_.size() - kPadding);
  }

  void finish() {
    at_end_ = true;
    if (!pending_.empty()) feed("\n");
    if (in_network_) throw ParseError{"the file is cut off: no line with '.' ends it", line_ - 1};
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw ParseError{at_end_ && in_network_ ? "the file is cut off: " + cause : cause, line_};
  }

  static void skip_blanks(const char*& at) {
    while (is_blank(*at)) ++at;
  }

  uint64_t parse_number(const char*& at) const {
    uint64_t value = 0;
    for (; is_digit(*at); ++at) {
      value = value * 10 + (*at - '0');
      if (value >= limits_.variables) throw past_limit("variables", limits_.variables, line_);
    }
    skip_blanks(at);
    return value;
  }

  // Up to 8 digits and one space, with no branch on how many digits there are.
  static bool parse_short_number(const char*& at, uint64_t& value) {
    const uint64_t digits = load_word(at) ^ in_each_byte('0');
    const uint64_t above_nine = (digits | (digits + in_each_byte(0x80 - 10))) & kTopBits;
    const size_t count = bytes_before(above_nine);
    if (!count || at[count] != ' ') return false;
    // Neighbouring digits are summed in twos, then in fours, and then all eight.
    value = digits << 8 * (8 - count);
    value = (value * 10 + (value >> 8)) & 0x00FF00FF00FF00FFULL;
    value = (value * 100 + (value >> 16)) & 0x0000FFFF0000FFFFULL;
    value = (value * 10000 + (value >> 32)) & 0xFFFFFFFFULL;
    at += count + 1;
    return true;
  }

  // Nearly every line is "0 1 ( EC )", spaced just so. Any other is left to parse_line.
  bool parse_tidy_fact(const char* at, const char* stop) {
    uint64_t source, target;
    if (!parse_short_number(at, source) || !parse_short_number(at, target)) return false;
    stop -= stop[-1] == '\r';
    if (stop - at < 5 || at[0] != '(' || at[1] != ' ' || stop[-2] != ' ' || stop[-1] != ')') {
      return false;
    }
    if (is_blank(at[2]) || is_blank(stop[-3])) return false;
    if (std::memchr(at, ')', stop - at) != stop - 1) return false;
    add_fact(source, target, pool.intern(between(at + 2, stop - 2)));
    return true;
  }

  void parse_line(const char* at, const char* stop) {
    assert(*stop == '\n');
    skip_blanks(at);
    if (!is_digit(*at)) {
      parse_other(between(at, stop));
      return;
    }
    const uint64_t first = parse_number(at);
    if (in_network_) {
      parse_fact(first, at, stop);
    } else {
      parse_header(first, between(at, stop));
    }
  }

  // Parses what follows a fact's first number.
  void parse_fact(uint64_t source, const char* at, const char* stop) {
    if (!is_digit(*at)) {
      const bool header = !at_end_ && (at == stop || *at == '#');
      fail(header ? "a network starts here, but no line with '.' ended the one before"
                  : kExpectedFact);
    }
    const uint64_t target = parse_number(at);
    if (*at != '(') fail(kExpectedFact);
    const char* const label = at + 1;
    while (at != stop && *at != ')') ++at;
    if (at == stop) fail("the relation has no closing ')'");
    const int32_t code = pool.intern(trim(between(label, at)));
    ++at;
    skip_blanks(at);
    if (at != stop && *at != '#') fail("there is text after the relation's ')'");
    add_fact(source, target, code);
  }

  void add_fact(uint64_t source, uint64_t target, int32_t label) {
    assert(in_network_);
    const uint64_t highest = std::max(source, target);
    const uint64_t size = networks.back().size;
    if (highest >= size) {
      throw ParseError{"index " + std::to_string(highest) +
                           " is past the header's highest index, " + std::to_string(size - 1),
                       line_};
    }
    if (lines.size() == limits_.rows) throw past_limit("facts", limits_.rows, line_);
    sources.push(static_cast<int32_t>(source));
    targets.push(static_cast<int32_t>(target));
    labels.push(label);
    lines.push(line_);
  }

  void parse_header(uint64_t highest, std::string_view rest) {
    if (!rest.empty() && rest.front() != '#') fail(kExpectedHeader);
    const std::string_view name = rest.empty() ? rest : trim(rest.substr(1));
    networks.push_back({std::string(name), highest + 1, lines.size()});
    in_network_ = true;
  }

  // A comment, an empty line, or the end of a network.
  void parse_other(std::string_view text) {
    constexpr std::string_view mark = "# calculus:";
    if (text.substr(0, mark.size()) == mark) calculus = trim(text.substr(mark.size()));
    text = trim(text.substr(0, text.find('#')));
    if (text.empty()) return;
    if (text != "." || !in_network_) fail(in_network_ ? kExpectedFact : kExpectedHeader);
    in_network_ = false;
  }

  static constexpr const char* kExpectedFact = "expected a fact, such as '0 1 ( EC PO )'";
  static constexpr const char* kExpectedHeader =
      "expected a header with the highest index, such as '2 #name'";

  Limits limits_;
  std::string pending_;  // a line that is not yet whole
  uint32_t line_ = 1;
  bool in_network_ = false;
  bool at_end_ = false;
};

}  // namespace helly::text
