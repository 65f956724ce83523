// Chooses the parts that make up each year's sum, and says what was added and what is lacking.
#pragma once

#include "host/stocks/series/totals.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

class PartSums {
 public:
  /// `blanks` are the years and parts whose cells were blank.
  PartSums(const ReadingsByYear& years, const std::vector<std::pair<int, Parts::Id>>& blanks, Parts& parts,
           TotalsByValue by_value);

  /// Takes out the readings that another reading of the year includes.
  void drop_included(std::vector<Reading>& readings);
  /// Notes the parts that the last year given to drop_included() lacks. A part that has no row is lacking
  /// only if `expects_every_part`, since official statistics have no row for a catch that was not made.
  void check_complete(int year, bool expects_every_part);
  /// Notes each total among all of a year's readings that its parts do not add up to.
  void check_totals(int year, const std::vector<Reading>& readings);

  /// The parts that were counted, for a message.
  [[nodiscard]] std::string counted_parts() const;
  /// Adds the notes and warnings about the series of this name.
  void report(const std::string& name, Stock& stock) const;

 private:
  using Indices = std::vector<std::size_t>;

  /// Those of the parts that cover the most without overlapping. Sets `covered_by_` for the innermost parts.
  Indices cover(Indices indices);
  [[nodiscard]] bool is_covered(std::size_t index) const { return covered_by_[index] == covers_; }

  Parts& parts_;
  Names doubts_;
  std::vector<SeriesPart> list_;
  std::vector<Indices> innermost_;  ///< for each part, those within it that include no others, or else itself
  Indices undated_;                 ///< the innermost parts that every year could have
  std::map<int, Indices> blanks_;
  std::vector<std::size_t> covered_by_;  ///< the number of the last call of cover() that covered each part
  std::size_t covers_ = 0;
  bool has_totals_ = false;
  std::vector<bool> is_counted_;
  std::set<std::size_t> used_totals_;
  Names lacking_;
  Names unequal_;
  Names exceeded_;
};

}  // namespace shoal
