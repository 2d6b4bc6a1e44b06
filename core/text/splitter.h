// Delimited text, split in pieces of any size into a grid of pooled cells.
//
// Cells are trimmed and may be quoted as in RFC 4180. Empty cells at the end of a row, empty rows,
// and lines that start with "# " are dropped. The separator ' ' stands for any run of blanks; then
// a word that starts with '#' and no digit also starts a comment.
//
// Only whole lines are split, so every scan outside quotes ends at a newline and needs no other
// bound. A row that is not yet whole waits for the next piece.
#pragma once

#include "text/grid.h"

namespace helly::text {

class Splitter {
 public:
  Grid grid;

  // With `fold`, all the cells between the first and the last of a row become one.
  Splitter(char separator, bool fold, Limits limits)
      : separator_(separator), fold_(fold), limits_(limits) {}

  void feed(std::string_view piece) {
    pending_.append(piece).append(kPadding, '\0');
    const char* at = pending_.data();
    end_ = at + (pending_.rfind('\n') + 1);
    while (at != end_) {
      const char* const next = split_row(at);
      if (!next) break;
      limits_.check_line_length(next - at - 1, line_);
      keep_row();
      at = next;
    }
    pending_.erase(0, at - pending_.data());
    pending_.resize(pending_.size() - kPadding);
    limits_.check_line_length(pending_.size(), line_);
  }

  void finish() {
    if (!pending_.empty()) feed("\n");
    if (!pending_.empty()) {
      throw ParseError{"a quote opens here and never closes; the file may be cut off", line_};
    }
  }

 private:
  struct Cell {
    std::string_view text;
    bool quoted;
  };

  const char* cell_end(const char* at) const {
    if (separator_ == ' ') {
      while (*at != '\n' && !is_blank(*at)) ++at;
      return at;
    }
    for (;; at += 8) {
      const uint64_t word = load_word(at);
      const uint64_t marks = mark_first(word, separator_) | mark_first(word, '\n');
      if (marks) return at + bytes_before(marks);
    }
  }

  void skip_blanks(const char*& at) const {
    while (is_blank(*at) && (separator_ == ' ' || *at != separator_)) ++at;
  }

  bool starts_comment(const char* at) const {
    if (*at != '#') return false;
    return separator_ == ' ' ? !is_digit(at[1]) : row_.empty() && at[1] == ' ';
  }

  // Fills row_ and returns the start of the next row, or null while a quote is still open.
  const char* split_row(const char* at) {
    assert(at < end_ && end_[-1] == '\n');
    row_.clear();
    inner_lines_ = 0;
    for (;; ++at) {
      skip_blanks(at);
      if (starts_comment(at)) {
        while (*at != '\n') ++at;
        return at + 1;
      }
      const char* const start = at;
      const char* closed = nullptr;
      if (*at == '"') {
        closed = closing_quote(at);
        if (!closed) return nullptr;
        at = closed + 1;
      }
      at = cell_end(at);
      const std::string_view cell = trim(between(start, at));
      // Quotes around only a part of a cell are part of its text.
      const bool quoted = closed && closed == &cell.back();
      if (!quoted && inner_lines_ && cell.find('\n') != cell.npos) {
        throw ParseError{"a quote opens here and does not close at the end of a cell", line_};
      }
      row_.push_back({quoted ? trim(cell.substr(1, cell.size() - 2)) : cell, quoted});
      if (*at == '\n') return at + 1;
    }
  }

  const char* closing_quote(const char* at) {
    for (++at; at != end_; ++at) {
      inner_lines_ += *at == '\n';
      if (*at != '"') continue;
      if (at[1] != '"') return at;
      ++at;
    }
    return nullptr;
  }

  // Within quotes, two quotes stand for one.
  void append_to_scratch(Cell cell) {
    for (size_t at = 0; at < cell.text.size(); ++at) {
      scratch_ += cell.text[at];
      at += cell.quoted && cell.text[at] == '"';
    }
  }

  // Adds the cells from first to last to the grid, as one.
  void keep_cells(size_t first, size_t last) {
    std::string_view text = row_[first].text;
    if (first != last || (row_[first].quoted && text.find('"') != text.npos)) {
      scratch_.clear();
      for (size_t at = first; at <= last; ++at) {
        if (at != first) scratch_ += ' ';
        append_to_scratch(row_[at]);
      }
      scratch_.append(kPadding, '\0');
      text = {scratch_.data(), scratch_.size() - kPadding};
    }
    grid.cells.push(grid.pool.intern(text));
  }

  void keep_row() {
    while (!row_.empty() && row_.back().text.empty()) row_.pop_back();
    if (const size_t width = row_.size()) {
      if (grid.lines.size() == limits_.rows) throw past_limit("rows", limits_.rows, line_);
      const bool folded = fold_ && width > 3;
      if (folded) {
        keep_cells(0, 0);
        keep_cells(1, width - 2);
        keep_cells(width - 1, width - 1);
      } else {
        for (size_t at = 0; at < width; ++at) keep_cells(at, at);
      }
      grid.widths.push(folded ? 3 : static_cast<int32_t>(width));
      grid.lines.push(line_);
    }
    if (UINT32_MAX - line_ <= inner_lines_) throw too_many_lines();
    line_ += 1 + inner_lines_;
  }

  char separator_;
  bool fold_;
  Limits limits_;
  std::string pending_;  // a row that is not yet whole
  std::string scratch_;
  const char* end_ = nullptr;  // of the last whole line
  std::vector<Cell> row_;
  uint32_t line_ = 1;
  uint32_t inner_lines_ = 0;  // the newlines within this row's quotes
};

}  // namespace helly::text
