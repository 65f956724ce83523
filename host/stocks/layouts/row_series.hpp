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

/// Whose names the rows have.
enum class Vocabulary {
  usual,
  stock_smart,  ///< a few broad names, such as Abundance, with the details in the description
  flr,          ///< the slots of an FLStock, where `stock` is total biomass and `harvest` a fishing rate
};

/// Finds the series for the values of a table that names its quantities in cells, and not over columns.
class RowSeries {
 public:
  explicit RowSeries(Collector& collector, Vocabulary vocabulary = Vocabulary::usual)
      : collector_(collector), vocabulary_(vocabulary) {}

  /// The Role that the label's values would have, if any.
  std::optional<int> role_of(const RowLabel& label);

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
  const Use& known_use(const RowLabel& label);

  Collector& collector_;
  Vocabulary vocabulary_;
  std::map<RowLabel, Use> uses_;
};

}  // namespace shoal
