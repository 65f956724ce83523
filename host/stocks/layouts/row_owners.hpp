#pragma once

#include "host/stocks/layouts/collector.hpp"
#include "host/stocks/layouts/eras.hpp"

namespace shoal {

/// Finds the assessment to which each row of the open table belongs, and reads the attributes and covariates
/// that the options ask for.
class RowOwners {
 public:
  explicit RowOwners(Collector& collector, const Names& stock_columns = stock_names());

  /// Names the stock of the following rows. If the table also has a stock column, this names a component.
  void name_stock(std::string name);

  /// Null if the row's stock is left out.
  Assessment* owner(std::size_t row);
  /// Null if the row's stock or year is left out. Also takes the row's covariates.
  Assessment* owner(std::size_t row, int year);

  [[nodiscard]] std::vector<std::size_t> covariate_columns() const;
  /// Says that the following years are those of `columns`, in a table with several columns of years.
  void date_by(const DatedColumns& columns) { dated_ = columns; }

 private:
  enum IdPart : std::size_t { stock, key, year_assessed, purpose, component, id_parts };

  using IdCells = std::array<std::string_view, id_parts>;
  struct KnownId {
    IdCells cells;
    Assessment* assessment;
  };

  IdCells id_cells(std::size_t row);
  Assessment* assessment_of(const IdCells& cells);
  void look_up(std::size_t row);
  void take_common_name(std::size_t row);
  void take_attributes(std::size_t row);

  Collector& collector_;
  OpenTable& table_;
  std::array<std::optional<std::size_t>, id_parts> id_columns_;
  std::vector<KnownId> known_ids_;                            ///< in order of first appearance
  std::unordered_map<std::string, std::size_t> index_of_id_;  ///< indices into known_ids_
  std::size_t last_ = 0;                                      ///< the index of the previous row's id
  std::string stock_name_;
  bool named_by_assessid_ = false;
  bool filled_down_ = false;
  Assessment* current_ = nullptr;
  std::optional<std::size_t> common_name_column_;
  Eras eras_{table_};
  std::optional<DatedColumns> dated_;
  std::map<std::string, std::size_t> attributes_;
  std::map<std::string, std::size_t> covariates_;
};

}  // namespace shoal
