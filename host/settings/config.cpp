#include "host/settings/config.hpp"

#include <map>

#include "host/core/embedded.hpp"
#include "host/core/rows.hpp"
#include "host/settings/setting_checks.hpp"
#include "host/settings/toml.hpp"
#include "shoal/fit_table.hpp"

namespace shoal {

using SettingValues = std::map<std::string, Value, std::less<>>;

/// Shared between copies and never altered, so that the points of a sweep are cheap to make.
struct Config::Changes {
  const SettingValues* preset = nullptr;
  SettingValues given;
};

namespace {

/// The default of every setting, overridden by the preset's file.
SettingValues read_preset(const std::string& name) {
  SettingValues values;
  for (const KnownSetting& known : known_settings()) values[known.setting.key] = known.usual;
  values["preset"] = name;
  const std::string file = name + ".toml";
  for (const TomlEntry& entry : parse_toml(embedded_file(file), file))
    values[entry.key] = checked_value(entry.key, entry.value, entry.origin);
  return values;
}

const SettingValues& preset_values(const std::string& name) {
  static const std::map<std::string, SettingValues> presets = [] {
    std::map<std::string, SettingValues> all;
    for (const char* preset : names_of(Preset())) all[preset] = read_preset(preset);
    return all;
  }();
  return presets.at(name);
}

const Value& required_value(const Config& config, const std::string& key) {
  const Value& value = value_of(config, key);
  if (value.is_none()) throw no_value(key);
  return value;
}

}  // namespace

struct ConfigAccess {
  static const Config::Changes& read(const Config& config) { return *config.changes_; }

  static void write(Config& config, const std::string& key, const Value& value) {
    auto changes = std::make_shared<Config::Changes>(config.changes_ ? *config.changes_ : Config::Changes());
    if (key == "preset") {
      changes->preset = &preset_values(value.text());
    } else {
      changes->given[key] = value;
    }
    config.changes_ = std::move(changes);
  }
};

const Value& value_of(const Config& config, std::string_view key) {
  const auto& changes = ConfigAccess::read(config);
  if (const auto given = changes.given.find(key); given != changes.given.end()) return given->second;
  if (const auto preset = changes.preset->find(key); preset != changes.preset->end()) return preset->second;
  return find_setting(key, "Config").usual;  // The key is unknown, so this throws.
}

void assign(Config& config, const std::string& key, const Value& value, const std::string& origin) {
  ConfigAccess::write(config, key, checked_value(key, value, origin));
}

Config::Config(const std::string& preset) { assign(*this, "preset", preset, option("--preset")); }

void Config::load(const std::string& path) {
  for (const TomlEntry& entry : read_toml(path)) assign(*this, entry.key, entry.value, entry.origin);
}

void Config::set(const std::string& assignment) {
  const auto [key, value] = split_assignment(assignment, "--set");
  assign(*this, key, parse_toml_value(value, option("--set")), option("--set"));
}

bool Config::has(const std::string& key) const { return !value_of(*this, key).is_none(); }
bool Config::is_given(const std::string& key) const { return changes_->given.contains(key); }
bool Config::flag(const std::string& key) const { return required_value(*this, key).flag(); }
double Config::number(const std::string& key) const { return required_value(*this, key).number(); }
std::string Config::text(const std::string& key) const { return required_value(*this, key).text(); }

std::int64_t Config::integer(const std::string& key) const {
  const Value& value = required_value(*this, key);
  return value.kind() == Value::Kind::real ? static_cast<std::int64_t>(value.number()) : value.whole();
}

std::vector<std::string> Config::texts(const std::string& key) const {
  Names texts;
  Field(texts).read(required_value(*this, key));
  return texts;
}

std::vector<double> Config::numbers(const std::string& key) const {
  const Value& value = required_value(*this, key);
  if (!value.is_list()) return {value.number()};
  return column_of(value.list(), &Value::number);
}

Names all_keys() {
  Names keys;
  for (const KnownSetting& known : known_settings()) keys.emplace_back(known.setting.key);
  return keys;
}

Record values_of(const Config& config, const Names& keys) {
  Record values;
  for (const std::string& key : keys) values.entries.push_back({key, value_of(config, key)});
  return values;
}

bool is_in_presets(std::string_view key) {
  static const Names keys = [] {
    Names all;
    for (const TomlEntry& entry : parse_toml(embedded_file("paper.toml"), "paper.toml"))
      all.push_back(entry.key);
    return all;
  }();
  return is_among(keys, key);
}

Record given_values(const Config& config, const Names& keys) {
  Record values = values_of(config, keys);
  for (const std::string& key : keys) {
    if (is_in_presets(key) && !config.is_given(key)) values.erase(key);
  }
  return values;
}

Config config_from(const Record& values, const std::string& origin) {
  Config config;
  for (const auto& [key, value] : values) {
    if (!value.is_none()) assign(config, key, value, origin);
  }
  return config;
}

InputError no_value(std::string_view key) {
  return input_error("the setting {} has no value. Give one with {}.", key,
                     option("--set", key, placeholder("VALUE")));
}

}  // namespace shoal
