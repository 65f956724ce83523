#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// What a row says of its values.
struct RowLabel {
  std::string_view name;
  std::string_view description;
  std::string_view unit;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the 0 of a comparison for a pointer
  auto operator<=>(const RowLabel&) const = default;
};

/// Finds the series for the values of a table that names its quantities in cells, and not over columns.
class RowSeries {
 public:
  /// Stock SMART uses a few broad names, such as Abundance, and gives the details in the description.
  explicit RowSeries(Collector& collector, bool is_stock_smart = false)
      : collector_(collector), is_stock_smart_(is_stock_smart) {}

  /// Adds the cell, unless the label is unknown or the options exclude the year. The label's text must
  /// outlive this object.
  void add(Assessment& assessment, const RowLabel& label, int year, std::size_t row, std::size_t column);

  /// If no label was recognised, throws an InputError that suggests --column.
  void check_any_known() const;

 private:
  struct Use {
    const Description* description = nullptr;
    std::string covariate;
    std::optional<Coordinate> fleet;  ///< set if --column adds this row to others
  };

  Use use_of(const RowLabel& row);

  Collector& collector_;
  bool is_stock_smart_;
  std::map<RowLabel, Use> uses_;
};

}  // namespace shoal
