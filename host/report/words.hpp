// Small tools for the sentences of a page.
#pragma once

#include "host/report/page.hpp"
#include "shoal/settings.hpp"

namespace shoal {

/// Replaces the underscores in a name with spaces.
std::string spaced(const Value& name);

/// Lists items as "a", "a and b" or "a, b and c". The items after the first `most` are only counted.
std::string in_words(Names items, std::size_t most = 8);

/// Chooses the singular or the plural form of a word to agree with a count.
inline const char* agreeing(std::size_t count, const char* one, const char* several) {
  return count == 1 ? one : several;
}

/// Gives "2 of the 55 stocks", "none of the 55 stocks" or "all 55 stocks". If the whole is 1, it gives "the
/// one stock" or "no stock".
std::string share_in_words(std::size_t part, std::size_t whole, std::string_view noun);

std::string capitalised(std::string sentence);

/// Returns the settings of the test and its fit whose values differ from those of the preset.
Record preset_changes(const Record& settings);

/// Gives "preset paper", or "preset paper (changed)" if the settings differ from that preset.
template <class Settings>
std::string preset_phrase(const Settings& settings) {
  const Record values = SettingList(settings).values();
  return fmt::format("preset {}{}", values["preset"].text(),
                     preset_changes(values).empty() ? "" : " (changed)");
}

/// Lists settings as in "years = 100, threshold = 0.15".
std::string assignments_text(const Record& settings);

}  // namespace shoal
