// Checks a life table or builds one, and fits the variability of recruitment.
#pragma once

#include "host/core/text.hpp"
#include "shoal/risk.hpp"

namespace shoal {

/// What is wrong with a life table, in words that follow the value and end with the remedy.
struct LifeTableFault {
  std::size_t row = 0;
  std::string column;
  std::string problem;
};

/// Returns the first fault of a table that has rows, in order of age.
std::optional<LifeTableFault> find_fault(const std::vector<LifeTableRow>& ages);

/// Returns the table, with its selectivity scaled to a maximum of 1. If it is empty, one is built from the
/// life-history values. Throws InputError.
std::vector<LifeTableRow> life_table_for(const LifeTable& table, const LifeHistoryValues& values);

/// Takes σ and the colour from the `fixed` settings, and from the series where those give none.
RecruitmentVariability recruitment_variability(const RecruitmentSeries& series, const NullModel& null,
                                               Names& warnings);

/// The data as a checkpoint stores it. Its hash identifies the input.
Value stored_age_data(const AgeData& data);
AgeData restored_age_data(const Value& stored);

}  // namespace shoal
