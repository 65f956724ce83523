// What every layout reads into. A layout says where the values are and how they are labelled; what they mean,
// which are used and how they add up is settled afterwards, in the same way for all.
#pragma once

#include <deque>

#include "host/stocks/layouts/named_columns.hpp"
#include "host/stocks/layouts/selection.hpp"
#include "host/stocks/series/assessment.hpp"

namespace shoal {

/// A table, and what its layout has found out about it.
struct OpenTable : SheetTable {
  explicit OpenTable(SheetTable table) : SheetTable(std::move(table)) {}

  /// Makes the rows that differ in this column parts of one year's catch.
  void split_by(std::size_t column, Dimension dimension);
  /// Lists a column or a series that has no role.
  void leave_unused(const std::string& name) { is_understood.try_emplace(name, false); }

  bool is_download = false;        ///< not the user's own, so a bad stock is left out and the rest are read
  bool counts_each_row = false;    ///< two rows of one part are two catches, not one given twice
  bool places_add_up = false;      ///< equal biomass in two areas is not one value given twice
  bool has_stock_columns = false;  ///< --stock-columns was applied to it
  std::optional<std::size_t> year_column;
  std::optional<std::size_t> stock_column;
  std::set<std::size_t> taken;  ///< the columns that have been given a use
  std::map<std::size_t, Dimension> splits;
  std::map<std::string, bool> is_understood;  ///< for each name of a series, whether any stock can use it
};

class Collector {
 public:
  explicit Collector(const ReadOptions& read_options);

  /// Makes this the table that the calls below refer to.
  void open(SheetTable table);
  /// Applies --where and --sum-over, in a layout whose rows are records.
  void apply_row_options();
  /// Lists the columns that were not used.
  void close();
  OpenTable& table() { return *open_; }

  /// Whether --column names a column of this header for the role. Without --name it must.
  [[nodiscard]] bool is_named(const Header& header, const std::string& role) const;
  /// The column for a role: the one that --column names, or else the first of `names`.
  std::optional<std::size_t> column(const std::string& role, const Names& names);
  /// The first column with one of these names, which has no role but is of use.
  std::optional<std::size_t> take(const Names& names);

  /// Null if the options leave this stock out. `other_name` may also be used to select it.
  Assessment* assessment(const AssessmentId& id, const std::string& other_name = "");
  /// What to call the stock of a table that does not say.
  [[nodiscard]] std::string default_name() const;
  /// Whether the options keep this year. If so the assessment's span grows to hold it.
  bool add_year(Assessment& assessment, int year) const;

  const Description& describe(const Label& label);
  Series& series(Assessment& assessment, const Description& description);
  /// The part that a row is, with one more coordinate if its column or its label is a fleet or a time.
  Parts::Id part_of(std::size_t row, const Coordinate* further = nullptr);
  /// Adds the cell unless it is missing. A bad one becomes the fault of the series.
  void add(Series& series, int year, std::size_t row, std::size_t column, Parts::Id part);

  const ReadOptions& options;
  NamedColumns named;
  StockSelection selection;
  std::optional<int> stock_columns;   ///< the Role that --stock-columns gives this table
  bool shares_stock_columns = false;  ///< that flag was given once, for several files
  std::set<std::string> summed_over;  ///< the names in --sum-over that some table has had
  std::deque<Source> sources;
  std::deque<OpenTable> tables;                             ///< one for each source
  std::deque<Assessment> assessments;                       ///< in the order first met
  std::map<std::string, std::set<std::string>> components;  ///< of each stock that has any, selected or not
  Parts parts;

 private:
  OpenTable* open_ = nullptr;
  std::uint32_t source_ = 0;  ///< the place of the open table
  std::unordered_map<std::string, Assessment*> by_id_;
  std::map<Label, Description> descriptions_;
  std::unordered_map<std::string, Parts::Id> parts_by_cells_;  ///< of the open table
};

}  // namespace shoal
