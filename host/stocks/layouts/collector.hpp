// Collects what the layouts read. A layout only finds the values and their labels. What they mean, which are
// used and how they add up is decided afterwards, in ../series, by the same rules for all.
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
  /// What becomes of a row that has values but no year.
  [[nodiscard]] Undated undated() const { return is_download ? Undated::keep : Undated::refuse; }
  /// Lists a column or a series that has no role.
  void leave_unused(const std::string& name) { is_understood.try_emplace(name, false); }

  bool is_download = false;        ///< not the user's own file, so a bad stock is only left out
  bool counts_each_row = false;    ///< two rows of one part are two catches, not one given twice
  bool areas_add_up = false;       ///< equal biomass in two areas is not one value given twice
  bool has_stock_columns = false;  ///< --stock-columns was applied to it
  std::optional<std::size_t> year_column;
  std::optional<std::size_t> stock_column;
  std::optional<std::size_t>
      unread_units;             ///< a column that is named as units, but holds none that shoal knows
  std::set<std::size_t> taken;  ///< the columns that are in use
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

  /// Whether --column assigns the role for this table. With --name, it may refer to another file instead.
  [[nodiscard]] bool is_named(const Header& header, const std::string& role) const;
  /// The column for a role: the one that --column names, or else the first of `names`.
  std::optional<std::size_t> column(const std::string& role, const Names& names);
  /// Finds the first column with one of these names, and records it as used without giving it a role.
  std::optional<std::size_t> take(const Names& names);

  /// Finds or adds the assessment, or returns null if the options exclude it. `other_name` also selects it.
  Assessment* assessment(const AssessmentId& id, const std::string& other_name = "");
  /// The stock's name for a table that gives none: --name, or else the file's name.
  [[nodiscard]] std::string default_name() const;
  /// Whether the options keep this year of the row. If so the assessment's span grows to hold it.
  bool add_year(Assessment& assessment, int year, std::size_t row);

  const Description& describe(const Label& label);
  Series& series(Assessment& assessment, const Description& description);
  /// The part of the year that a row covers. `further` adds a fleet or time implied by a column or label.
  Parts::Id part_of(std::size_t row, const Coordinate* further = nullptr);
  /// Adds `share` of the cell unless it is missing. The error for a bad cell is kept in Series::fault.
  void add(Series& series, int year, std::size_t row, std::size_t column, Parts::Id part, double share = 1);
  /// Whether a blank cell with this label could be a missing part of a sum, and so must be passed to add().
  [[nodiscard]] bool is_summed(const Label& label, bool is_fleet) const {
    return Role::is_catch(label.role) && (is_fleet || !open_->splits.empty() || open_->counts_each_row);
  }

  const ReadOptions& options;
  NamedColumns named;
  StockSelection selection;
  std::optional<int> stock_columns;  ///< the Role that --stock-columns gives this table
  bool has_several_files = false;
  bool shares_stock_columns = false;  ///< --stock-columns was given once, for several files
  std::set<std::string> summed_over;  ///< the names in --sum-over that matched a column
  std::deque<Source> sources;
  std::deque<OpenTable> tables;                             ///< one for each source
  std::deque<Assessment> assessments;                       ///< in order of first appearance
  std::map<std::string, std::set<std::string>> components;  ///< by stock, whether selected or not
  Parts parts;

 private:
  OpenTable* open_ = nullptr;
  std::uint32_t source_ = 0;  ///< the index of the open table
  std::unordered_map<std::string, Assessment*> by_id_;
  std::map<Label, Description> descriptions_;
  std::unordered_map<std::string, Parts::Id> parts_by_cells_;  ///< a cache for the open table
};

}  // namespace shoal
