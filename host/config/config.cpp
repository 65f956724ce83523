#include "host/config/config.hpp"

#include <map>
#include <mutex>

#include "host/config/toml.hpp"
#include "host/io/files.hpp"
#include "host/io/text.hpp"

namespace shoal {

using SettingValues = std::map<std::string, Json>;

/// Shared between copies and never altered, so that the points of a sweep are cheap to make.
struct Config::Changes {
  const SettingValues* preset = nullptr;
  SettingValues given;
};

namespace {

const SettingValues& preset_values(const std::string& name) {
  static std::mutex mutex;
  static std::map<std::string, SettingValues> presets;
  const std::lock_guard lock(mutex);
  const auto [preset, is_new] = presets.try_emplace(name);
  if (!is_new) return preset->second;
  for (const Setting& setting : settings()) preset->second[setting.key] = nullptr;
  preset->second["preset"] = name;
  for (const std::string& file : {std::string("defaults.toml"), name + ".toml"}) {
    for (const TomlEntry& entry : parse_toml(embedded_file(file), file)) {
      preset->second[entry.key] =
          checked_value(find_setting(entry.key, entry.origin), entry.value, entry.origin);
    }
  }
  return preset->second;
}

const Json& required(const Config& config, const std::string& key) {
  const Json& value = value_of(config, key);
  if (value.is_null())
    throw input_error("the setting {} has no value. Give one with --set {}=VALUE.", key, key);
  return value;
}

}  // namespace

struct ConfigAccess {
  static const Config::Changes& read(const Config& config) { return *config.changes_; }

  static void write(Config& config, const std::string& key, const Json& value) {
    auto changes = config.changes_ ? std::make_shared<Config::Changes>(*config.changes_)
                                   : std::make_shared<Config::Changes>();
    if (key == "preset") {
      changes->preset = &preset_values(text(value));
    } else {
      changes->given[key] = value;
    }
    config.changes_ = std::move(changes);
  }
};

const Json& value_of(const Config& config, const std::string& key) {
  const auto& changes = ConfigAccess::read(config);
  if (const auto given = changes.given.find(key); given != changes.given.end()) return given->second;
  const auto preset = changes.preset->find(key);
  if (preset == changes.preset->end()) find_setting(key, "Config");
  return preset->second;
}

void assign(Config& config, const std::string& key, const Json& value, const std::string& origin) {
  ConfigAccess::write(config, key, checked_value(find_setting(key, origin), value, origin));
}

bool is_changed(const Config& config, const std::string& key) {
  return ConfigAccess::read(config).given.contains(key);
}

Config::Config(const std::string& preset) { assign(*this, "preset", preset, "--preset"); }

void Config::load(const std::string& path) {
  for (const TomlEntry& entry : read_toml(path)) assign(*this, entry.key, entry.value, entry.origin);
}

void Config::set(const std::string& assignment) {
  const auto [key, value] = split_assignment(assignment, "--set");
  assign(*this, key, parse_toml_value(value), "--set");
}

bool Config::has(const std::string& key) const { return !value_of(*this, key).is_null(); }
bool Config::flag(const std::string& key) const { return required(*this, key).get<bool>(); }
double Config::number(const std::string& key) const { return setting_number(required(*this, key)); }
std::int64_t Config::integer(const std::string& key) const {
  return required(*this, key).get<std::int64_t>();
}
std::string Config::text(const std::string& key) const { return required(*this, key).get<std::string>(); }

std::vector<std::string> Config::texts(const std::string& key) const {
  return required(*this, key).get<std::vector<std::string>>();
}

std::vector<double> Config::numbers(const std::string& key) const {
  std::vector<double> values;
  for (const Json& value : required(*this, key)) values.push_back(setting_number(value));
  return values;
}

Json flat_settings(const Config& config, unsigned scope) {
  Json flat = Json::object();
  for (const Setting& setting : settings()) {
    if ((setting.scope & scope) != 0) flat[setting.key] = value_of(config, setting.key);
  }
  return flat;
}

Json nested_settings(const Config& config, unsigned scope) {
  Json nested = Json::object();
  const Json flat = flat_settings(config, scope);
  for (const auto& entry : flat.items()) {
    const std::size_t dot = entry.key().find('.');
    (dot == std::string::npos ? nested : nested[entry.key().substr(0, dot)])[entry.key().substr(dot + 1)] =
        entry.value();
  }
  return nested;
}

Json given_settings(const Config& config, unsigned scope) {
  Json flat = flat_settings(config, scope);
  const std::string file = config.text("preset") + ".toml";
  for (const TomlEntry& entry : parse_toml(embedded_file(file), file)) {
    if (!is_changed(config, entry.key)) flat.erase(entry.key);
  }
  return flat;
}

Config config_from(const Json& flat, const std::string& origin) {
  Config config;
  for (const auto& entry : flat.items()) {
    if (!entry.value().is_null()) assign(config, entry.key(), entry.value(), origin);
  }
  return config;
}

std::string settings_toml(const Json& flat) {
  std::string result = "format_version = 1\n";
  for (const auto& entry : flat.items()) {
    if (!entry.value().is_null()) result += fmt::format("{} = {}\n", entry.key(), toml_text(entry.value()));
  }
  return result;
}

}  // namespace shoal
