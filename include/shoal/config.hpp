#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace shoal {

/// The settings of every analysis: a preset, and the changes made to it. `shoal settings` lists the keys.
/// A wrong key or value throws InputError. settings_from(), in shoal/settings.hpp, gives one analysis its
/// own.
class Config {
 public:
  /// "paper", "script", "production" or "matched".
  explicit Config(const std::string& preset = "paper");

  /// Applies a TOML file.
  void load(const std::string& path);
  /// Applies "KEY=VALUE", with the value in TOML syntax. A change of "preset" keeps the other changes.
  void set(const std::string& assignment);

  /// False for a setting that has no default and was not given.
  [[nodiscard]] bool has(const std::string& key) const;
  /// Whether the value was given, and is not just the default or the preset's.
  [[nodiscard]] bool is_given(const std::string& key) const;

  [[nodiscard]] bool flag(const std::string& key) const;
  [[nodiscard]] double number(const std::string& key) const;
  [[nodiscard]] std::int64_t integer(const std::string& key) const;
  [[nodiscard]] std::string text(const std::string& key) const;
  [[nodiscard]] std::vector<double> numbers(const std::string& key) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& key) const;

 private:
  friend struct ConfigAccess;
  struct Changes;
  std::shared_ptr<const Changes> changes_;
};

}  // namespace shoal
