// The input of the age-structured operating model (docs/harvest-rules.md).
#pragma once

#include "shoal/fields.hpp"
#include "shoal/table.hpp"

namespace shoal {

struct LifeTableRow {
  int age = 0;
  double weight = missing;       ///< of one fish, in any unit
  double maturity = missing;     ///< the share that is mature
  double selectivity = missing;  ///< on any scale
  double mortality = missing;    ///< natural and instantaneous, per year
  double numbers = missing;      ///< at present, for a projection; give all or none

  void list(Fields& fields) {
    SHOAL_LIST(fields, age, weight, maturity, selectivity, mortality);
    fields.if_present("numbers", numbers);
  }
};

struct LifeTable {
  std::vector<LifeTableRow> ages;  ///< consecutive, and the last is a plus group
  /// Takes weight × numbers to tonnes. It is NaN if their units are not known.
  double tonnes_per_unit = missing;
  Source source{};
};

/// Recruitment in consecutive years, in any unit.
struct RecruitmentSeries {
  std::vector<double> recruits;
  Source source{};
};

struct AgeData {
  LifeTable life_table;             ///< if it has no ages, one is built from the life-history settings
  RecruitmentSeries recruitment{};  ///< may be empty, if the `fixed` settings give its variability
};

/// These throw InputError. Of the options, they take `columns` and those that say how the file was saved.
LifeTable read_life_table(const TableSource& table, const ReadOptions& options = {});
RecruitmentSeries read_recruitment(const TableSource& table, const ReadOptions& options = {});

}  // namespace shoal
