#include "host/report/settings_text.hpp"

#include "host/report/document.hpp"
#include "host/settings/config.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal {
namespace {

constexpr std::size_t comment_width = 78;

std::string comment(const std::string& text) {
  std::string lines;
  for (const std::string& line : wrapped(text, comment_width)) lines += fmt::format("# {}\n", line);
  return lines;
}

/// Whether setting the default in a config file still has an effect. It may override another preset,
/// or a command's own default, or make a column compulsory.
bool matters_when_given(const Setting& setting) {
  return setting.is_required_if_given || is_in_presets(setting.key) ||
         is_among({"preset", "replicates", "studies"}, setting.key);
}

std::string assignment_lines(const KnownSetting& known, const Value& value) {
  const char* key = known.setting.key;
  if (value.is_none()) return fmt::format("{} = {}\n", key, known.setting.example);
  std::string line = fmt::format("{} = {}\n", key, written(value));
  const bool has_long_names = known.form.type == SettingType::texts && line.size() > comment_width;
  if (known.form.type != SettingType::records && !has_long_names) return line;
  std::string lines = fmt::format("{} = [\n", key);
  for (const Value& item : value.list()) lines += fmt::format("  {},\n", written(item));
  return lines + "]\n";
}

std::string listed_setting(const KnownSetting& known, const Config& config) {
  const std::string key = known.setting.key;
  const Value& value = value_of(config, key);
  const bool is_chosen = config.is_given(key) || (key == "preset" && value != known.usual);
  const bool is_live = is_chosen || !(value.is_none() || matters_when_given(known.setting));
  std::string about =
      fmt::format("{}: {}. Give {}.", key, known.setting.meaning, expectation(known.setting, known.form));
  if (value.is_none()) about += " It has no default.";
  if (is_in_presets(key) && !is_chosen) about += " It follows the preset.";
  return "\n" + comment(about) + (is_live ? "" : "# ") + assignment_lines(known, value);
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
  // The round trip gives the order of the result's `config`, which keeps the keys of a table together.
  const Record settings = flat_settings(nested_settings(presentation.settings));
  return presentation.repeat ? presentation.repeat(settings) : settings_toml(settings);
}

std::string settings_listing(const Config& config) {
  std::string text = comment(
                         "Every setting, with its meaning, its range and its value. Change one with --set "
                         "KEY=VALUE, or keep this as a file for --config. A value that follows the preset "
                         "or the command is commented out, so that it goes on doing so. Remove the # to "
                         "hold it fixed.") +
                     "format_version = 1\n";
  std::string_view section;
  for (const KnownSetting& known : known_settings()) {
    if (known.section != section) text += fmt::format("\n# ---- {} ----\n", plain_text(known.section));
    section = known.section;
    text += listed_setting(known, config);
  }
  return text;
}

}  // namespace shoal
