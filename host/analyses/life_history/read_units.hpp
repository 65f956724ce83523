// A setting that gives the unit of a column whose heading names none. A unit in the heading overrides it.
#pragma once

#include "host/stocks/sheet_table.hpp"

namespace shoal {

class UnitSetting {
 public:
  /// Converts the name of a unit to its size in the base unit, as millimetres_per() does.
  using FactorOf = std::optional<double> (*)(std::string_view);

  template <class Unit>
  UnitSetting(const char* key, std::optional<Unit> unit, FactorOf factor_of)
      : key_(key),
        example_(name_of(Unit())),
        factor_of_(factor_of),
        factor_(unit ? factor_of(name_of(*unit)) : std::nullopt) {}

  /// The factor from the column's unit to the base unit. Throws InputError if no unit is given.
  [[nodiscard]] double factor_for(const SheetTable& table, std::size_t column) const;

  /// Warns if the column's heading names a different unit from the setting.
  void warn_if_unused(const SheetTable& table, std::size_t column) const;

 private:
  const char* key_;
  const char* example_;
  FactorOf factor_of_;
  std::optional<double> factor_;
};

}  // namespace shoal
