// A setting that gives the unit of the columns that name none. A column's own unit wins.
#pragma once

#include "host/stocks/sheet_table.hpp"

namespace shoal {

class UnitSetting {
 public:
  /// Takes the name of a unit to its size in shoal's own, as millimetres_per() does.
  using FactorOf = std::optional<double> (*)(std::string_view);

  template <class Unit>
  UnitSetting(const char* key, std::optional<Unit> unit, FactorOf factor_of)
      : key_(key),
        example_(name_of(Unit())),
        factor_of_(factor_of),
        factor_(unit ? factor_of(name_of(*unit)) : std::nullopt) {}

  /// What takes the column's values to shoal's unit. An error if neither it nor the setting has a unit.
  [[nodiscard]] double factor_for(const SheetTable& table, std::size_t column) const;

  /// If the column names another unit.
  void warn_if_unused(const SheetTable& table, std::size_t column) const;

 private:
  const char* key_;
  const char* example_;
  FactorOf factor_of_;
  std::optional<double> factor_;
};

}  // namespace shoal
