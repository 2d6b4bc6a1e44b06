// GQR's .csp format, parsed in pieces of any size straight to columns.
//
// A network is a header, such as "2 #name", then one fact per line, then a line with '.'.
// Only whole lines are parsed, so every scan ends at a newline and needs no other bound. The rest
// of a piece waits for the next one.
//
// A bad line is a fault of its network, and parsing goes on. Only a limit stops it.
#pragma once

#include "text/column.h"
#include "text/pool.h"

namespace helly::text {

class CspParser {
 public:
  struct Network {
    std::string name;
    uint64_t size;  // 0 for stray lines that no header starts
    size_t first_fact;
    std::string calculus;  // from the last comment "# calculus: NAME" before its end
  };

  // A bad line, or the text on a good line that GQR skips.
  struct Remark {
    size_t network;
    bool is_fault;
    std::string text;
    uint32_t line;
    uint64_t times;  // a network's last remark of each kind also counts those that are not kept
  };

  // The facts of all networks, end to end. A label is the pooled text between the brackets.
  Column<int32_t> sources, targets, labels;
  Column<uint32_t> lines;
  Pool pool;
  std::vector<Network> networks;
  std::vector<Remark> remarks;
  std::string calculus;  // from the last comment "# calculus: NAME"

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
    --line_;
    if (in_network_ && last_bad_line_ != line_) fail("no line with '.' ends it");
  }

 private:
  static constexpr size_t kRemarksKept = 20;  // of each kind, for each network
  static constexpr size_t kSkippedBytesKept = 240;

  struct Kept {
    size_t count = 0;
    size_t last = 0;
  };

  void remark(bool is_fault, std::string_view text) {
    Kept& kept = kept_[is_fault];
    if (kept.count == kRemarksKept) {
      ++remarks[kept.last].times;
      return;
    }
    kept = {kept.count + 1, remarks.size()};
    remarks.push_back({networks.size() - 1, is_fault, std::string(text), line_, 1});
  }

  void fail(const std::string& cause) {
    last_bad_line_ = line_;
    remark(true, at_end_ && in_network_ ? "the file is cut off: " + cause : cause);
  }

  static std::string_view before_comment(std::string_view text) {
    return trim(text.substr(0, text.find('#')));
  }

  void skip(std::string_view text) {
    if (!text.empty()) remark(false, text.substr(0, kSkippedBytesKept));
  }

  void start_network(std::string_view name, uint64_t size) {
    networks.push_back({std::string(name), size, lines.size(), calculus});
    kept_[0] = kept_[1] = {};
    in_network_ = size > 0;
  }

  // Lines outside a network are one fault, up to the next header.
  void stray_line() {
    if (!networks.empty() && !networks.back().size) return;
    start_network("", 0);
    fail(kExpectedHeader);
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
    if (!is_digit(*at)) return parse_other(between(at, stop));
    const uint64_t first = parse_number(at);
    if (!in_network_) return parse_header(first, at, stop);
    if (is_digit(*at)) return parse_fact(first, at, stop);
    if (at_end_ || (at != stop && *at != '#')) return fail(kExpectedFact);
    fail("a network starts here, but no line with '.' ended the one before");
    // A number alone may be a broken fact, and what follows it only a part of a network.
    if (*at == '#') parse_header(first, at, stop);
  }

  // Parses what follows a fact's first number.
  void parse_fact(uint64_t source, const char* at, const char* stop) {
    const uint64_t target = parse_number(at);
    if (*at != '(') return fail(kExpectedFact);
    const char* const label = at + 1;
    while (at != stop && *at != ')') ++at;
    if (at == stop) return fail("the relation has no closing ')'");
    if (at + 1 != stop) {
      const std::string_view rest = before_comment(between(at + 1, stop));
      if (rest.find_first_of("()") != std::string_view::npos) {
        return fail("there is text after the relation's ')'; give each fact its own line");
      }
      skip(rest);
    }
    add_fact(source, target, pool.intern(trim(between(label, at))));
  }

  void fail_index(uint64_t index, uint64_t size) {
    remark(true, "index " + std::to_string(index) + " is past the header's highest index, " +
                     std::to_string(size - 1));
  }

  void add_fact(uint64_t source, uint64_t target, int32_t label) {
    assert(in_network_);
    const uint64_t highest = std::max(source, target);
    const uint64_t size = networks.back().size;
    if (highest >= size) return fail_index(highest, size);
    if (lines.size() == limits_.rows) throw past_limit("facts", limits_.rows, line_);
    sources.push(static_cast<int32_t>(source));
    targets.push(static_cast<int32_t>(target));
    labels.push(label);
    lines.push(line_);
  }

  // Parses what follows a header's number. The name comes after '#', or else is all of the text.
  void parse_header(uint64_t highest, const char* at, const char* stop) {
    const std::string_view rest = between(at, stop);
    const std::string_view text = before_comment(rest);
    const bool is_fact = !text.empty() && is_digit(*at) && text.find('(') != std::string_view::npos;
    if (is_fact || (!text.empty() && !is_blank(at[-1]))) return stray_line();
    const size_t mark = rest.find('#');
    if (mark == std::string_view::npos) {
      // Among stray lines, this is likelier a broken fact than the start of a whole network.
      if (!text.empty() && !networks.empty() && !networks.back().size) return;
      return start_network(text, highest + 1);
    }
    start_network(trim(rest.substr(mark + 1)), highest + 1);
    skip(text);
  }

  // A comment, an empty line, or the end of a network.
  void parse_other(std::string_view text) {
    constexpr std::string_view mark = "# calculus:";
    if (text.substr(0, mark.size()) == mark) {
      calculus = trim(text.substr(mark.size()));
      if (in_network_) networks.back().calculus = calculus;
    }
    text = before_comment(text);
    if (text.empty()) return;
    if (!in_network_) return stray_line();
    if (text.front() != '.') return fail(kExpectedFact);
    in_network_ = false;
    // Joining two files can leave a header behind the dot, which GQR would skip.
    const std::string_view rest = trim(text.substr(1));
    if (!rest.empty() && is_digit(rest.front())) {
      return fail("a number follows the '.'; start a new line after it");
    }
    skip(rest);
  }

  static constexpr const char* kExpectedFact = "expected a fact, such as '0 1 ( EC PO )'";
  static constexpr const char* kExpectedHeader =
      "expected a header with the highest index, such as '2 #name'";

  Limits limits_;
  std::string pending_;  // a line that is not yet whole
  uint32_t line_ = 1;
  uint32_t last_bad_line_ = 0;
  Kept kept_[2];  // of the last network: skipped texts, and faults
  bool in_network_ = false;
  bool at_end_ = false;
};

}  // namespace helly::text
