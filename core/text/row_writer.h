// Rows of text from columns of numbers, so that writing a large file makes no Python object per
// fact.
//
// Invariant: the buffer has kPadding spare bytes after what was written. So a number always fits,
// and a short text is copied by one move of a fixed size.
#pragma once

#include <charconv>
#include <stdexcept>

#include "text/pool.h"

namespace helly::text {

// Row r gets texts[codes[r]], or without texts the number itself, and then `after`.
struct Field {
  const int32_t* codes;
  const Texts* texts;
  std::string after;
};

class RowWriter {
 public:
  // The text stays valid until the next call.
  std::string_view format(std::string_view before, const std::vector<Field>& fields, size_t rows) {
    Texts literals;
    literals.push(before);
    for (const Field& field : fields) literals.push(field.after);
    char* to = make_room(0, 0);
    for (size_t row = 0; row < rows; ++row) {
      to = put(to, literals[0]);
      for (size_t at = 0; at < fields.size(); ++at) {
        const Field& field = fields[at];
        const int32_t code = field.codes[row];
        if (!field.texts) {
          assert(to + kPadding <= out_.data() + out_.size());
          to = std::to_chars(to, to + kPadding, code).ptr;
        } else if (static_cast<size_t>(code) < field.texts->size()) {
          to = put(to, (*field.texts)[code]);
        } else {
          throw std::out_of_range("a code has no text");
        }
        to = put(to, literals[at + 1]);
      }
    }
    return {out_.data(), static_cast<size_t>(to - out_.data())};
  }

 private:
  // Returns where to write next, since the buffer may have moved.
  char* make_room(size_t used, size_t wanted) {
    out_.resize(std::max(out_.size(), 2 * (used + wanted + kPadding)));
    return out_.data() + used;
  }

  // The text must come from a Texts, because its padding is read.
  char* put(char* to, std::string_view text) {
    const size_t used = to - out_.data();
    if (used + text.size() + kPadding > out_.size()) to = make_room(used, text.size());
    if (text.size() <= kPadding) {
      std::memcpy(to, text.data(), kPadding);
    } else {
      std::memcpy(to, text.data(), text.size());
    }
    return to + text.size();
  }

  std::string out_;
};

}  // namespace helly::text
