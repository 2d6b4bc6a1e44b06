// The parsers and the writer: known answers, and the fuzzer's properties on mutations of them.
#include <memory>

#include "base/random.h"
#include "tests/check.h"
#include "text/csp.h"
#include "text/json_rows.h"
#include "text/row_writer.h"
#include "text/splitter.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace helly::tests {

using namespace text;

constexpr Limits kSmallLimits{1000, 400, 60, 4};

constexpr std::string_view kCspSample =
    "# calculus: rcc8\n2 #first\n0 1 ( EC PO )\r\n 1  2 (DC)  # note\n.\n\n12\n12 0 ( EC PO )\n.";
constexpr std::string_view kTableSample =
    "# note\na, \"b,\"\"c\"\"\" ,a rather long cell,,\n\n\"two\nlines\",\"x\"y\r\nlast";
constexpr std::string_view kJsonSample =
    "{\"name\": \"edges\\\"\", \"edges\": [\n[\"a\", [\"b\", \"m\"], 7],\n[\"c\"]], \"x\": [[1]]}";

// Each row as its line, and then its cells between bars.
std::string spell(const Grid& grid) {
  std::string rows;
  size_t cell = 0;
  for (size_t row = 0; row < grid.lines.size(); ++row) {
    rows += std::to_string(grid.lines[row]);
    for (int at = 0; at < grid.widths[row]; ++at) {
      rows.append("|").append(grid.pool.texts()[grid.cells[cell++]]);
    }
    rows += ';';
  }
  return rows;
}

template <class Parser>
void parse_whole(Parser&& parser, std::string_view file) {
  parser.feed(file);
  parser.finish();
}

template <class Action>
bool fails_at(uint32_t line, std::string_view cause, Action action) {
  try {
    action();
  } catch (const ParseError& error) {
    return error.line == line && error.cause.find(cause) != std::string::npos;
  }
  return false;
}

TEST(csp_networks_become_columns) {
  CspParser parser(kSmallLimits);
  parse_whole(parser, kCspSample);
  CHECK(parser.calculus == "rcc8" && parser.networks.size() == 2);
  CHECK(parser.networks[0].name == "first" && parser.networks[0].size == 3);
  CHECK(parser.networks[1].size == 13 && parser.networks[1].first_fact == 2);
  std::string facts;
  for (size_t at = 0; at < parser.lines.size(); ++at) {
    facts += std::to_string(parser.lines[at]) + ":" + std::to_string(parser.sources[at]) + "," +
             std::to_string(parser.targets[at]) + ",";
    facts.append(parser.pool.texts()[parser.labels[at]]).append(";");
  }
  CHECK(facts == "3:0,1,EC PO;4:1,2,DC;8:12,0,EC PO;");

  std::unique_ptr<uint32_t, void (*)(void*)> lines(parser.lines.release(), std::free);
  CHECK(lines.get()[2] == 8 && parser.lines.size() == 0);
}

TEST(csp_remarks_stay_with_their_network) {
  CspParser parser(kSmallLimits);
  parse_whole(parser,
              "1 a b\n0 2 ( EC )\nx\n.\n1 c #d\n0 1 (EC) e\n. f\ng\n0 1 (EC)\n1\n0 1 (EC)\n");
  std::string remarks;
  for (const auto& remark : parser.remarks) {
    remarks += std::to_string(remark.network) + (remark.is_fault ? "!" : "?") +
               std::to_string(remark.line) + remark.text.substr(0, 7) + ";";
  }
  CHECK(remarks == "0!2index 2;0!3expecte;1?5c;1?6e;1?7f;2!8expecte;3!11the fil;");
  CHECK(parser.networks[0].name == "a b" && parser.networks[1].name == "d");

  CspParser many(kSmallLimits);
  std::string file = "1\n";
  for (int line = 0; line < 50; ++line) file += "x\n";
  parse_whole(many, file + ".\n");
  CHECK(many.remarks.size() == 20 && many.remarks.back().times == 31);
}

TEST(tables_become_grids) {
  Splitter commas(',', false, kSmallLimits);
  parse_whole(commas, kTableSample);
  CHECK(spell(commas.grid) == "2|a|b,\"c\"|a rather long cell;4|two\nlines|\"x\"y;6|last;");

  Splitter words(' ', true, kSmallLimits);
  parse_whole(words, "a  EC or\tPO #1 #note\n");
  CHECK(spell(words.grid) == "1|a|EC or PO|#1;");
}

TEST(lists_of_facts_leave_their_json) {
  JsonRows parser(kSmallLimits);
  parser.parse(kJsonSample);
  CHECK(spell(parser.grid) == "2|\"a\"|[\"b\", \"m\"]|7;3|[\"c\"];");
  CHECK(parser.rest == "{\"name\": \"edges\\\"\", \"edges\": {\"rows\":[0,2]}\n\n, \"x\": [[1]]}");
}

TEST(odd_facts_are_lifted_whole) {
  JsonRows parser(kSmallLimits);
  parser.parse("{\"edges\": [[1,\n2,3,4], [], {\"a\": [1]},\n5, [1,2]]}");
  CHECK(spell(parser.grid) == "1|[1,\n2,3,4];2|[];2|{\"a\": [1]};3|5;3|1|2;");
}

TEST(errors_give_the_line_and_the_cause) {
  auto csp = [](auto file) { return [=] { parse_whole(CspParser(kSmallLimits), file); }; };
  CHECK(fails_at(1, "past the limit of 1,000 variables", csp("1000\n.\n")));
  auto table = [](auto file) {
    return [=] { parse_whole(Splitter(',', false, kSmallLimits), file); };
  };
  CHECK(fails_at(2, "never closes", table("a\n\"b\n")));
  CHECK(fails_at(1, "past the limit of 60 bytes", table(std::string(61, 'x'))));
  auto json = [](auto file) { return [=] { JsonRows(kSmallLimits).parse(file); }; };
  CHECK(fails_at(2, "expected ',' or ']'", json("{\"edges\":\n[[1,2 3]]}")));
  CHECK(fails_at(1, "4 levels of nesting", json("[[[[[]]]]]")));
}

TEST(a_pool_keeps_its_numbers_as_it_grows) {
  Pool pool;
  for (int round = 0; round < 2; ++round) {
    for (int number = 1; number < 1000; ++number) {
      const std::string name = std::string(number % 12, 'x') + std::to_string(number);
      const std::string padded = name + std::string(kPadding, round);
      CHECK(pool.intern({padded.data(), name.size()}) == number && pool.texts()[number] == name);
    }
  }
}

TEST(rows_are_written_from_codes) {
  Texts names;
  names.push("a");
  names.push("a name of more than sixteen bytes");
  const int32_t codes[] = {1, 0, 2};
  const int32_t numbers[] = {INT32_MIN, 5, 0};
  const std::vector<Field> fields{{codes, &names, " = "}, {numbers, nullptr, "\n"}};
  RowWriter writer;
  CHECK(writer.format("> ", fields, 2) ==
        "> a name of more than sixteen bytes = -2147483648\n> a = 5\n");
  CHECK(throws<std::out_of_range>([&] { writer.format("", fields, 3); }));
}

// The fuzz target aborts where a property fails.
TEST(mutated_files_keep_the_properties_of_the_fuzzer) {
  constexpr std::string_view kBytes = "\n\r\t \"\\#.,;|()[]{}:019ax\x1a\xff";
  Random random(1);
  for (int round = 0; round < 4000; ++round) {
    const int mode = round % 2 ? round / 2 % 2 : round / 2 % 8;
    std::string file(mode == 0 ? kCspSample : mode == 1 ? kJsonSample : kTableSample);
    for (int edits = random.below(4); edits; --edits) {
      const size_t place = random.below(file.size());
      const size_t removed = random.below(2);
      const size_t added = random.below(2);
      file.replace(place, removed, added, kBytes[random.below(kBytes.size())]);
    }
    if (random.below(4) == 0) file.resize(random.below(file.size()));
    // An array of the exact size, so that reading past its end is seen.
    std::vector<uint8_t> input(2 + file.size());
    input[0] = mode;
    input[1] = random.below(20);
    std::copy(file.begin(), file.end(), input.begin() + 2);
    CHECK(LLVMFuzzerTestOneInput(input.data(), input.size()) == 0);
  }
}

}  // namespace helly::tests
