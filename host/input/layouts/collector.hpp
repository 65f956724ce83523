// What every layout reads into: the values of each assessment, as they come.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <unordered_map>

#include "host/input/sheet_table.hpp"

namespace shoal {

/// The yearly quantities. Biomass is taken from the first of the first three that has values.
struct Role {
  enum : int { total, spawning, index, catches, landings, mortality, exploitation, count };
};

/// The roles of --column: first those of Role, then the others.
const Names& role_names();

struct Reading {
  double value;
  int year;
  std::uint32_t line;
  std::uint32_t source;  ///< index into Collector::sources
};

struct Quantity {
  std::vector<Reading> readings;
  std::string label;  ///< the column or series that it came from
  std::string unit;
  BiomassKind kind = BiomassKind::none;
};

struct AssessmentId {
  std::string stock;
  std::string key;
  std::string year;
  std::string purpose;
};

struct Assessment {
  AssessmentId id;
  std::string group;  ///< the stock, where `id.stock` is really an assessment's name
  int first_year = 10000;
  int last_year = -1;
  bool longer_catch_wins = false;  ///< between catch and landings; else catch wins if it has any value
  bool summed = false;             ///< values of one year add up instead of having to agree
  std::array<Quantity, Role::count> quantities;
  std::map<std::string, Quantity> covariates;
  std::map<std::string, std::string> attributes;
  std::vector<std::string> notes;

  void note(const std::string& message);
};

class Collector {
 public:
  explicit Collector(const ReadOptions& read_options);

  /// Null if the options leave this stock out. `other_name` may also be used to select it.
  Assessment* assessment(const AssessmentId& id, const std::string& other_name = "");

  /// Whether the options keep this year. If so the assessment's span grows to hold it.
  bool add_year(Assessment& assessment, int year) const;

  /// Adds the cell unless it is missing. Only covariates may be negative.
  void add(Quantity& quantity, int year, SheetTable& table, std::size_t row, std::size_t column,
           bool signed_value = false) const;

  /// The column for a role: the one that --column names, or else the first of `names`.
  std::optional<std::size_t> column(const Header& header, const std::string& role, const Names& names);

  /// Applies --where.
  void filter_rows(SheetTable& table) const;

  /// Fails if a --stock pattern matched nothing.
  void check_selection() const;

  const ReadOptions& options;
  std::map<std::string, std::string> named_columns;
  std::deque<Source> sources;
  std::deque<Assessment> assessments;  ///< in the order first met

 private:
  std::unordered_map<std::string, Assessment*> by_id_;
  std::vector<bool> pattern_used_;
  Names unselected_;
};

/// The stock in a RAM Legacy assessid, "assessor-stock-year-year-recorder"; the id itself if it is not one.
std::string stock_of_assessid(const std::string& assessid);

/// What a biomass series holds, from its description and unit; `otherwise` if they are empty.
BiomassKind described_kind(const std::string& description, const std::string& unit, BiomassKind otherwise);

/// Role::mortality, Role::exploitation, or nothing for a measure that is neither, such as F/Fmsy.
std::optional<int> described_pressure(const std::string& description, const std::string& unit);

}  // namespace shoal
