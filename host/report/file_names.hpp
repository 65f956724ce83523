#pragma once

#include "host/core/message.hpp"
#include "shoal/value.hpp"

namespace shoal {

constexpr const char* summary_name = "summary.json";
constexpr const char* figure_data_name = "figures.json";
constexpr const char* settings_name = "settings.toml";

/// The names that a command's result may have. They are known before its work starts, and so is any clash.
class FileNames {
 public:
  /// Those of a shard: only its summary.
  FileNames() = default;
  /// `settings` are by key. A command that shoal does not have gets a shard's.
  FileNames(const std::string& command, const Record& settings);

  [[nodiscard]] bool includes(const std::string& name) const;

 private:
  Names names_{summary_name};
};

}  // namespace shoal
