#include "host/analyses/risk/life_table.hpp"

#include "host/analyses/fit/variability.hpp"
#include "host/core/rows.hpp"
#include "host/settings/config.hpp"
#include "kernels/harvest.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/series/periodogram.hpp"

namespace shoal {
namespace {

using Fault = std::optional<LifeTableFault>;

/// Above this, under one fish in 20,000 would survive the year, so the value is probably a percentage.
constexpr double highest_mortality = 10;

Fault age_fault(const std::vector<LifeTableRow>& ages, std::size_t row) {
  const auto fault = [&](std::string problem) { return LifeTableFault{row, "age", std::move(problem)}; };
  if (row == kernels::most_ages)
    return fault(fmt::format("makes over {} ages. Join the oldest into a plus group.", kernels::most_ages));
  if (row == 0 || ages[row].age == ages[row - 1].age + 1) return std::nullopt;
  const int before = ages[row - 1].age;
  if (ages[row].age == before)
    return fault("is repeated. Give one row for each age, for one stock, year and sex.");
  if (ages[row].age < before) return fault(fmt::format("comes after age {}. Put the ages in order.", before));
  return fault(fmt::format(
      "leaves a gap after age {}. Add a row for age {}; every age up to the plus group needs one.", before,
      before + 1));
}

Fault value_fault(const std::vector<LifeTableRow>& ages, std::size_t row) {
  const LifeTableRow& own = ages[row];
  const bool has_numbers =
      std::any_of(ages.begin(), ages.end(), [](const LifeTableRow& each) { return present(each.numbers); });
  for (const auto& [column, value] : {std::pair{"weight", own.weight},
                                      {"maturity", own.maturity},
                                      {"selectivity", own.selectivity},
                                      {"mortality", own.mortality},
                                      {"numbers", has_numbers ? own.numbers : 0}}) {
    if (!std::isfinite(value)) return LifeTableFault{row, column, "is missing. Give a value for every age."};
    if (value < 0) return LifeTableFault{row, column, "is negative. Give 0 or more."};
  }
  if (own.maturity > 1) {
    return LifeTableFault{
        row, "maturity",
        R"-(is over 1. Give the share that is mature, from 0 to 1, or name the column "maturity (%)".)-"};
  }
  if (own.mortality > highest_mortality)
    return LifeTableFault{row, "mortality",
                          "is too high. Give the instantaneous rate per year, such as 0.4."};
  if (own.weight == 0 && row > 0 && ages[row - 1].weight > 0)
    return LifeTableFault{row, "weight",
                          "is zero, though younger fish have a weight. Give this age's mean weight."};
  return std::nullopt;
}

/// A fault of the table as a whole is reported in its last row.
Fault table_fault(const std::vector<LifeTableRow>& ages) {
  const std::size_t last = ages.size() - 1;
  if (last == 0)
    return LifeTableFault{last, "age", "is the only age. Give at least two; the last is a plus group."};
  if (ages[last].mortality == 0)
    return LifeTableFault{last, "mortality", "would let the plus group live for ever. Give a rate above 0."};
  if (ages[last].weight == 0)
    return LifeTableFault{last, "weight", "is zero, as at every age. Give the weights."};
  for (const auto& [column, member] : {std::pair{"maturity", &LifeTableRow::maturity},
                                       {"selectivity", &LifeTableRow::selectivity},
                                       {"numbers", &LifeTableRow::numbers}}) {
    const auto is_zero = [&, of = member](const LifeTableRow& row) { return row.*of * row.weight == 0; };
    if (std::all_of(ages.begin(), ages.end(), is_zero))
      return LifeTableFault{last, column,
                            "is zero, as at every age that has a weight. Give some age a value above 0."};
  }
  // The float back ends need the unfished spawning biomass to be well within a float's range.
  constexpr double deepest_log_survival = -40;
  double log_survival = 0;
  for (std::size_t row = 0; ages[row].maturity * ages[row].weight == 0; ++row) {
    log_survival -= ages[row].mortality;
    if (log_survival < deepest_log_survival)
      return LifeTableFault{row, "mortality", "leaves no fish to mature. Give instantaneous rates per year."};
  }
  return std::nullopt;
}

/// Von Bertalanffy growth from length 0 at age 0, with weight as the cube of length. Maturity and selectivity
/// are knife-edged, and a fractional age gives that share to the age before. Recruits enter at age 1.
std::vector<LifeTableRow> built_life_table(const LifeHistoryValues& values) {
  constexpr double oldest_plus_group = 100;
  constexpr double log_of_a_hundredth = -4.6;
  const double mortality = required(values.mortality, "risk.mortality");
  const double growth = required(values.growth, "risk.growth");
  const double maturity_age = required(values.maturity_age, "risk.maturity_age");
  const double capture_age = required(values.capture_age, "risk.capture_age");
  // The plus group begins where 1% of the recruits are left, or where length is within 1% of its limit.
  const double settled = 1 - log_of_a_hundredth / std::max(mortality, growth);
  const double oldest =
      std::ceil(std::max({std::min(settled, oldest_plus_group), maturity_age, capture_age}));
  std::vector<LifeTableRow> ages;
  for (int age = 1; age <= oldest; ++age) {
    ages.push_back({.age = age,
                    .weight = std::pow(-std::expm1(-growth * age), 3),
                    .maturity = std::clamp(age + 1 - maturity_age, 0.0, 1.0),
                    .selectivity = std::clamp(age + 1 - capture_age, 0.0, 1.0),
                    .mortality = mortality});
  }
  return ages;
}

struct StoredAgeData : AgeData {
  void list(Fields& fields) {
    fields("ages", life_table.ages);
    fields.if_present("tonnes_per_unit", life_table.tonnes_per_unit);
    fields("recruits", recruitment.recruits);
  }
};

/// Fills in what `given` lacks from the logarithms of a series of recruitment.
RecruitmentVariability fitted_variability(RecruitmentVariability given, const std::vector<double>& recruits,
                                          const NullModel& null, Names& warnings) {
  constexpr int fewest_years = 10;
  constexpr int reliable_years = 30;
  const int years = given.fitted_years = static_cast<int>(recruits.size());
  const std::vector<double> logs = column_of(recruits, [](double value) { return std::log(value); });
  const double sigma = standard_deviation(logs);
  if (years < fewest_years || !(sigma >= 1e-3 && sigma <= 10)) {
    throw input_error(
        "the series of recruitment has {}, and a fit needs at least {} values above 0 that vary. Give a "
        "longer "
        "series, or set fixed.sigma and fixed.{}.",
        counted(years, "year"), fewest_years, has_phi(null.noise) ? "phi" : "beta");
  }
  if (years < reliable_years) {
    warnings.push_back(
        fmt::format("the variability of recruitment is fitted to only {}, and is taken as exact",
                    counted(years, "year")));
  }
  if (!present(given.sigma)) given.sigma = sigma;
  double& colour = has_phi(null.noise) ? given.phi : given.beta;
  if (present(colour)) return given;
  // The multiple-segment exponent, with which stocks are fitted, varies too much to rely on for one series.
  const double phi = lag_one_phi(logs);
  colour = has_phi(null.noise) ? phi : kernels::periodogram_exponent(logs, null.fit.periodogram);
  if (!present(colour))
    throw InputError("log recruitment is a straight line, which has no spectral exponent. Set fixed.beta.");
  colour = std::clamp(colour, 0.0, 10.0);
  constexpr double clear_autocorrelation = 0.2;
  if (phi > clear_autocorrelation && colour < phi) {
    warnings.push_back(fmt::format(
        "log recruitment has an autocorrelation of {:.2f}, but its spectral exponent is only {:.2f}, which "
        "understates runs of bad years and so the risk; try {}",
        phi, colour, option("--set", "noise", "ar1")));
  }
  return given;
}

}  // namespace

Fault find_fault(const std::vector<LifeTableRow>& ages) {
  for (std::size_t row = 0; row < ages.size(); ++row) {
    if (Fault fault = age_fault(ages, row)) return fault;
    if (Fault fault = value_fault(ages, row)) return fault;
  }
  return table_fault(ages);
}

std::vector<LifeTableRow> life_table_for(const LifeTable& table, const LifeHistoryValues& values) {
  if (table.ages.empty() && !values.any()) {
    throw input_error(
        "an age-structured stock needs {}, or the settings risk.mortality, risk.growth, risk.maturity_age "
        "and "
        "risk.capture_age.",
        option("--life-table", placeholder("FILE")));
  }
  std::vector<LifeTableRow> ages = table.ages.empty() ? built_life_table(values) : table.ages;
  if (const Fault fault = find_fault(ages))
    throw input_error("the life table, age {}: the {} {}", ages[fault->row].age, fault->column,
                      fault->problem);
  const double highest = quantile(column_of(ages, &LifeTableRow::selectivity), 1);
  for (LifeTableRow& row : ages) row.selectivity /= highest;
  return ages;
}

RecruitmentVariability recruitment_variability(const RecruitmentSeries& series, const NullModel& null,
                                               Names& warnings) {
  const FixedParameters& fixed = null.fixed;
  const RecruitmentVariability given{.sigma = fixed.sigma.value_or(missing),
                                     .beta = fixed.beta.value_or(missing),
                                     .phi = fixed.phi.value_or(missing)};
  if (fixed.sigma && (has_phi(null.noise) ? fixed.phi : fixed.beta)) {
    if (!series.recruits.empty())
      warnings.push_back(option("--recruitment") +
                         " has no effect, since the `fixed` settings give its variability");
    return given;
  }
  if (!series.recruits.empty()) return fitted_variability(given, series.recruits, null, warnings);
  throw input_error(
      "an age-structured stock needs the variability of its log recruitment, which the fits of production do "
      "not "
      "describe. Give a series with {}, or set fixed.sigma and {}.",
      option("--recruitment", placeholder("FILE")),
      has_phi(null.noise) ? "fixed.phi" : "either fixed.beta, or noise = \"ar1\" and fixed.phi");
}

Value stored_age_data(const AgeData& data) { return Field(StoredAgeData{data}).value(); }

AgeData restored_age_data(const Value& stored) {
  StoredAgeData data;
  Field(data).read(stored);
  return {.life_table = data.life_table, .recruitment = data.recruitment};
}

}  // namespace shoal
