#include "host/output/settings_text.hpp"

#include "host/input/config.hpp"
#include "host/input/schema.hpp"
#include "host/output/document.hpp"

namespace shoal {
namespace {

std::string listed_setting(const KnownSetting& known) {
  const Setting& setting = known.setting;
  std::string assignment = fmt::format("{} = {}", setting.key, written(known.usual));
  if (known.usual.is_none()) assignment = fmt::format("# {} = {}", setting.key, setting.example);
  std::string more_lines;
  if (known.form.type == SettingType::records) {
    assignment = fmt::format("{} = [", setting.key);
    for (const Value& record : known.usual.list()) more_lines += fmt::format("  {},\n", written(record));
    more_lines += "]\n";
  }
  std::string meaning = setting.meaning;
  if (!known.form.choices.empty())
    meaning += "; one of: " + listing({known.form.choices.begin(), known.form.choices.end()});
  if (meaning.empty()) return assignment + "\n" + more_lines;
  return fmt::format("{:<30}  # {}\n{}", assignment, meaning, more_lines);
}

}  // namespace

std::string settings_toml(const Record& settings) {
  std::string text = "format_version = 1\n";
  for (const auto& [key, value] : settings) {
    if (!value.is_none()) text += fmt::format("{} = {}\n", key, written(value));
  }
  return text;
}

std::string repeat_toml(const Presentation& presentation) {
  // In the order of the result's `config`, which keeps the keys of a table together.
  const Record settings = flat_settings(nested_settings(presentation.settings));
  return presentation.repeat ? presentation.repeat(settings) : settings_toml(settings);
}

std::string settings_listing() {
  std::string shared =
      "# Every setting that the presets share, with its default. Change one with --set KEY=VALUE or in a\n"
      "# file given to --config. Settings that are commented out have no default.\n"
      "format_version = 1\n";
  std::string of_preset = "\n# ---- The default preset ----\n";
  std::string_view section;
  for (const KnownSetting& known : known_settings()) {
    if (known.section != section) shared += fmt::format("\n# ---- {} ----\n", known.section);
    section = known.section;
    if (known.setting.key == std::string_view("preset")) continue;
    (is_in_presets(known.setting.key) ? of_preset : shared) += listed_setting(known);
  }
  return shared + of_preset;
}

}  // namespace shoal
