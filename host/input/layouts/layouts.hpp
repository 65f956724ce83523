// The layouts of input. To add one, write a Layout and list it in reader.cpp.
#pragma once

#include "host/input/layouts/collector.hpp"

namespace shoal {

struct Layout {
  /// Whether this row of names starts a table of the layout.
  bool (*recognises)(const Header& header, const Collector& collector);
  /// Reads the table into the collector, and returns the layout's name.
  std::string (*read)(SheetTable& table, Collector& collector);
  /// Whether --where chooses among rows. If not, `read` applies it.
  bool rows_are_records = true;
};

/// A row for each stock and year, and a column for each quantity.
Layout columns_layout();
/// A row for each value, with a column that says which quantity it is.
Layout ram_long_layout();
Layout stock_smart_long_layout();
/// A column for each stock, assessment and quantity.
Layout stock_smart_wide_layout();
/// A column for each year.
Layout fao_layout();

const Names& year_names();

/// Finds the assessment that each row of a table belongs to, and keeps the columns that the options ask for.
class RowOwners {
 public:
  RowOwners(SheetTable& table, Collector& collector);

  /// Null if the row's stock or year is left out.
  Assessment* owner(std::size_t row, int year);
  [[nodiscard]] std::vector<std::size_t> covariate_columns() const;

 private:
  void look_up(std::size_t row);

  SheetTable& table_;
  Collector& collector_;
  std::array<std::optional<std::size_t>, 4> id_columns_;  ///< as in AssessmentId
  std::array<std::string_view, 4> last_id_;
  bool named_by_assessid_ = false;
  bool filled_down_ = false;
  bool started_ = false;
  Assessment* current_ = nullptr;
  std::map<std::string, std::size_t> attributes_;
  std::map<std::string, std::size_t> covariates_;
};

/// The column that names the stock, where a table has one.
const Names& stock_names();

}  // namespace shoal
