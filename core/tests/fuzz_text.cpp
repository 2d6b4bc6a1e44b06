// A libFuzzer target for the parsers in core/text. The C++ tests call it too. To fuzz:
//
//   clang++ -std=c++17 -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
//       -Icore core/tests/fuzz_text.cpp -o fuzz-text
//   ./fuzz-text -max_total_time=60 -max_len=400
//
// Beyond what the sanitizers see, it checks that the size of the pieces never changes a result,
// that the quick path for tidy .csp lines agrees with the general one, and that written rows hold
// their cells.
#include <sstream>

#include "tests/check.h"
#include "text/csp.h"
#include "text/json_rows.h"
#include "text/row_writer.h"
#include "text/splitter.h"

using namespace helly::text;

namespace {

constexpr Limits kLimits{100'000'000, 200, 1 << 20, 20};

void describe(std::ostream& out, const CspParser& parser) {
  for (const auto& network : parser.networks) out << network.size << ' ' << network.first_fact;
  for (const auto& remark : parser.remarks) {
    CHECK(remark.network < parser.networks.size());
    out << ' ' << remark.network << remark.is_fault << remark.text << remark.line << remark.times;
  }
  for (size_t at = 0; at < parser.lines.size(); ++at) {
    out << ' ' << parser.sources[at] << ' ' << parser.targets[at] << ' ' << parser.lines[at] << ' '
        << parser.pool.texts()[parser.labels[at]];
  }
}

void describe(std::ostream& out, const Grid& grid) {
  std::vector<int32_t> codes;
  std::string cells;
  for (size_t row = 0; row < grid.lines.size(); ++row) {
    out << grid.lines[row] << ' ' << grid.widths[row] << ' ';
    for (int32_t left = grid.widths[row]; left; --left) {
      codes.push_back(grid.cells[codes.size()]);
      cells.append("<").append(grid.pool.texts()[codes.back()]).append(">");
      cells.append(std::to_string(codes.back()));
    }
  }
  CHECK(codes.size() == grid.cells.size());
  const std::vector<Field> fields{{codes.data(), &grid.pool.texts(), ">"},
                                  {codes.data(), nullptr, ""}};
  CHECK(RowWriter().format("<", fields, codes.size()) == cells);
  out << cells;
}

void describe(std::ostream& out, const Splitter& splitter) { describe(out, splitter.grid); }

template <class Parser>
std::string outcome(Parser&& parser, std::string_view text, size_t piece) {
  std::ostringstream out;
  try {
    for (size_t at = 0; at < text.size(); at += piece) parser.feed(text.substr(at, piece));
    parser.finish();
    describe(out, parser);
  } catch (const ParseError& error) {
    out << error.cause << error.line;
  }
  return out.str();
}

std::string untidied(std::string_view text) {
  std::string spaced;
  for (const char c : text) spaced += c == '\n' ? std::string(" \n") : std::string(1, c);
  return spaced;
}

}  // namespace

// The first byte chooses the parser, and the second the size of the pieces.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size < 2) return 0;
  const std::string_view text(reinterpret_cast<const char*>(data) + 2, size - 2);
  const size_t mode = data[0] % 8;
  const size_t piece = data[1] + 1u;
  if (mode == 0) {
    const std::string whole = outcome(CspParser(kLimits), text, size);
    CHECK(whole == outcome(CspParser(kLimits), text, piece));
    CHECK(whole == outcome(CspParser(kLimits), untidied(text), 2 * size));
  } else if (mode == 1) {
    try {
      JsonRows parser(kLimits);
      parser.parse(text);
      std::ostringstream out;
      describe(out, parser.grid);
      JsonRows(kLimits).check_nesting(text);
    } catch (const ParseError&) {
      // Refusing a file is right, and any other way to fail is not.
    }
  } else {
    const char separator = ",\t;|  "[mode - 2];
    CHECK(outcome(Splitter(separator, mode == 7, kLimits), text, size) ==
          outcome(Splitter(separator, mode == 7, kLimits), text, piece));
  }
  return 0;
}
