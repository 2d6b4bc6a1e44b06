// Rows of text from columns of numbers.
#pragma once

#include <charconv>
#include <stdexcept>

#include "storage.hpp"

namespace helly::text {

// Row r gets texts[codes[r]], or without texts the number itself, and then `after`.
struct Field {
  const int32_t* codes;
  const Texts* texts;
  std::string after;
};

inline std::string format_rows(std::string_view before, const std::vector<Field>& fields,
                               size_t rows) {
  std::string out;
  size_t used = 0;
  const auto room = [&](size_t bytes) {
    if (used + bytes > out.size()) out.resize(2 * (used + bytes));
    return out.data() + used;
  };
  const auto put = [&](std::string_view text) {
    char* to = room(text.size());
    used += text.size();
    if (text.size() > 8) return void(std::memcpy(to, text.data(), text.size()));
    for (const char c : text) *to++ = c;
  };
  for (size_t row = 0; row < rows; ++row) {
    put(before);
    for (const Field& field : fields) {
      const int32_t code = field.codes[row];
      if (!field.texts) {
        char* const to = room(11);
        used += std::to_chars(to, to + 11, code).ptr - to;
      } else if (static_cast<size_t>(code) < field.texts->size()) {
        put((*field.texts)[code]);
      } else {
        throw std::out_of_range("a code has no text");
      }
      put(field.after);
    }
  }
  out.resize(used);
  return out;
}

}  // namespace helly::text
