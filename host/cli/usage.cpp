#include "host/cli/usage.hpp"

#include <cctype>

namespace shoal {
namespace {

std::string without_dashes(const std::string& word) {
  return word.substr(std::min(word.find_first_not_of('-'), word.size()));
}

}  // namespace

std::string suggestion(const std::string& word, const Names& choices) {
  constexpr std::size_t shortest_part = 3;
  const std::string typed = folded(without_dashes(word));
  // A swap of two letters is two edits.
  std::size_t fewest_edits = std::max<std::size_t>(2, typed.size() / 3) + 1;
  std::string best;
  for (const std::string& choice : choices) {
    const std::string name = without_dashes(choice);
    const bool is_part = typed.size() >= shortest_part && contains(name, typed);
    const std::size_t edits = std::min<std::size_t>(edit_distance(typed, name), is_part ? 2 : SIZE_MAX);
    if (edits >= fewest_edits || edits >= typed.size()) continue;
    fewest_edits = edits;
    best = choice;
  }
  return best.empty() ? "" : fmt::format(" Did you mean \"{}\"?", best);
}

std::string unknown_option(const Names& words, const Names& known) {
  for (const std::string& word : words) {
    if (word == "--") break;
    std::string name = word.substr(0, word.find('='));
    const std::string bare = without_dashes(name);
    const bool is_option =
        name.starts_with('-') && !bare.empty() && std::isalpha(static_cast<unsigned char>(bare[0])) != 0;
    if (is_option && !is_among(known, name)) return name;
  }
  return "";
}

Names with_help_as_option(Names words) {
  if (words.empty() || words.front() != "help") return words;
  words.erase(words.begin());
  words.emplace_back("--help");
  return words;
}

}  // namespace shoal
