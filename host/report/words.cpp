#include "host/report/words.hpp"

#include <cctype>

#include "host/settings/schema.hpp"
#include "host/settings/unused_settings.hpp"

namespace shoal {

std::string spaced(const Value& name) {
  std::string result = name.text();
  std::replace(result.begin(), result.end(), '_', ' ');
  return result;
}

std::string in_words(Names items, std::size_t most) {
  if (items.size() < 2 || items.size() > most) return listing(items, most);
  const std::string last = items.back();
  items.pop_back();
  return joined(items, ", ") + " and " + last;
}

std::string share_in_words(std::size_t part, std::size_t whole, std::string_view noun) {
  if (whole == 1) return fmt::format("{} {}", part == 1 ? "the one" : "no", noun);
  if (part == whole) return "all " + counted(whole, noun);
  return fmt::format("{} of the {}", part == 0 ? "none" : with_commas(part), counted(whole, noun));
}

std::string capitalised(std::string sentence) {
  if (!sentence.empty())
    sentence[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(sentence[0])));
  return sentence;
}

Record preset_changes(const Record& settings) {
  if (!settings.contains("preset")) return {};
  Record changes = changed_settings(settings);
  std::erase_if(changes.entries,
                [&](const Named<Value>& change) { return !is_among(preset_keys(), change.name); });
  return changes;
}

std::string assignments_text(const Record& settings) {
  Names parts;
  for (const auto& [key, value] : settings) parts.push_back(fmt::format("{} = {}", key, written(value)));
  return joined(parts, ", ");
}

}  // namespace shoal
