#include "host/input/remedies.hpp"

#include <algorithm>

#include "host/input/labels/words.hpp"

namespace shoal {

std::string flag(std::string_view option, std::string_view value) {
  const auto is_plain = [](char c) {
    return (c & 0x80) != 0 || std::isalnum(c) != 0 || contains("=+-_./:,@%", {&c, 1});
  };
  std::string word(value);
  // A last full stop would be taken for the end of the sentence.
  if (word.empty() || word.ends_with('.') || !std::all_of(word.begin(), word.end(), is_plain)) {
    replace_all(word, "'", R"('\'')");
    word = "'" + word + "'";
  }
  // After a space, a leading dash would begin another option.
  return fmt::format("{}{}{}", option, value.starts_with('-') ? "=" : " ", word);
}

std::string flag(std::string_view option, std::string_view name, std::string_view value) {
  return flag(option, fmt::format("{}={}", name, value));
}

std::string correct_or_declare_missing(std::string_view cell) {
  constexpr std::size_t longest_code = 60;
  if (cell.size() > longest_code || cell != clean_text(cell)) return "Correct it, or empty the cell.";
  return fmt::format("Correct it, or if it means that the value is missing, {} says so.",
                     flag("--missing", cell));
}

}  // namespace shoal
