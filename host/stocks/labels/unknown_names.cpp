// What the words of a name suggest, when the name as a whole is not one of the usual ones.
#include <algorithm>

#include "host/stocks/labels/names.hpp"
#include "host/tables/words.hpp"

namespace shoal {

bool names_another_quantity(std::string_view text) {
  return has_listed_word(
      words_of(folded(text)),
      "recruit recruits recruitment rec r discard discards discarded bycatch tac quota advice effort price "
      "value revenue cv se sd std stdev error var variance low lower lo high upper hi min max ci log ln "
      "ratio "
      "limit target reference trigger threshold msy bmsy blim bpa unfished virgin forecast projected "
      "proportion share percent change residual anomaly age length number numbers n unit units year source "
      "type code id natural");
}

std::optional<int> likely_role(std::string_view text) {
  const Names words = words_of(folded(text));
  const std::string key = key_of(text);
  if (has_listed_word(words, "cpue lpue") || contains(key, "cpue")) return Role::index;
  // "Biomass at age 3+" and "Spawning biomass by year" are still what they say.
  std::string rest;
  for (const std::string& word : words) rest += is_listed(word, "age year") ? "" : word + ' ';
  if (names_another_quantity(rest) || has_listed_word(words, "rate mortality")) return std::nullopt;
  if (has_listed_word(words, "index survey abundance density") || key.ends_with("index")) return Role::index;
  if (has_listed_word(
          words, "catch catches caught landing landings landed yield harvest removals captura capturas") ||
      key.ends_with("catch") || key.ends_with("landings"))
    return Role::catches;
  const auto has_ssb = [](const std::string& word) {
    return word.starts_with("ssb") || word.ends_with("ssb");
  };
  if (std::any_of(words.begin(), words.end(), has_ssb) || contains(key, "spawn") ||
      has_listed_word(words, "mature"))
    return Role::spawning;
  // "B4+" is the biomass from age 4.
  if (words.size() == 2 && words[0] == "b" && contains(text, "+")) return Role::total;
  const bool is_biomass =
      contains(key, "biomas") || contains(key, "stocksize") || has_listed_word(words, "bio tsb");
  return is_biomass ? std::optional<int>(Role::total) : std::nullopt;
}

}  // namespace shoal
