// Small tools for the sentences of a page.
#pragma once

#include "host/report/page.hpp"
#include "shoal/settings.hpp"

namespace shoal {

/// With spaces for its underscores.
std::string spaced(const Value& name);

/// "a", "a and b", "a, b and c". Beyond `most` they are only counted.
std::string in_words(Names items, std::size_t most = 8);

/// `one` if the count is 1.
inline const char* agreeing(std::size_t count, const char* one, const char* several) {
  return count == 1 ? one : several;
}

/// "2 of the 55 stocks", "none of the 55 stocks", "all 55 stocks", or for a whole of one "the one stock" and
/// "no stock".
std::string share_in_words(std::size_t part, std::size_t whole, std::string_view noun);

/// The sentence with a capital at its start.
std::string capitalised(std::string sentence);

/// Of the settings that define the test and its fit, those that differ from their preset's.
Record preset_changes(const Record& settings);

/// "preset paper", or "preset paper (changed)" if the settings are no longer that preset's.
template <class Settings>
std::string preset_phrase(const Settings& settings) {
  const Record values = SettingList(settings).values();
  return fmt::format("preset {}{}", values["preset"].text(),
                     preset_changes(values).empty() ? "" : " (changed)");
}

/// "years = 100, threshold = 0.15".
std::string assignments_text(const Record& settings);

}  // namespace shoal
