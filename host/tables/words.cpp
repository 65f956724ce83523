#include "host/tables/words.hpp"

#include <algorithm>

namespace shoal {

Names words_of(std::string_view text) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c & 0x80) != 0; };
  std::string plain(text);
  for (const std::string_view mark : {"×", "·", "‘", "’", "´", "–", "—", "−"}) replace_all(plain, mark, " ");
  Names words;
  char previous = ' ';
  for (const char c : plain) {
    const bool is_in_word = is_digit(c) || is_letter(c);
    const bool continues = (is_digit(c) && is_digit(previous)) || (is_letter(c) && is_letter(previous));
    if (is_in_word && !continues) words.emplace_back();
    if (is_in_word) words.back() += c;
    previous = c;
  }
  return words;
}

bool is_listed(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::string_view listed = list.substr(0, list.find(' '));
    if (listed == word) return true;
    list.remove_prefix(std::min(listed.size() + 1, list.size()));
  }
  return false;
}

bool has_listed_word(const Names& words, std::string_view list) {
  return std::any_of(words.begin(), words.end(), [&](const auto& word) { return is_listed(word, list); });
}

std::vector<std::string_view> split_at(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    pieces.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

}  // namespace shoal
