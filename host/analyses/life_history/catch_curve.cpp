#include "host/analyses/common/analysis.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/life_history/quantities.hpp"
#include "host/settings/config.hpp"
#include "kernels/series/moments.hpp"
#include "shoal/life_history.hpp"

namespace shoal {
namespace {

void check_classes(const std::vector<LengthClass>& classes) {
  if (classes.empty()) throw InputError("there is no length class.");
  for (const LengthClass& each : classes) {
    if (each.lower_mm >= 0 && each.upper_mm > each.lower_mm && each.count >= 0) continue;
    throw input_error(
        "the class from {} to {} mm, with a count of {}, cannot be. Give rising ends and no negative or "
        "missing value.",
        each.lower_mm, each.upper_mm, each.count);
  }
}

/// The growth curve never reaches L∞, so a length class that reaches it cannot be given an age.
void warn_of_oversized(const std::vector<LengthClass>& classes, double max_length, Result& result) {
  std::size_t dropped = 0;
  double dropped_fish = 0;
  double fish = 0;
  for (const LengthClass& each : classes) {
    fish += each.count;
    if (each.count == 0 || each.upper_mm < max_length) continue;
    ++dropped;
    dropped_fish += each.count;
  }
  if (dropped == 0) return;
  result.warnings.push_back(
      fmt::format("{} {}, with {:.10g} of the {:.10g} fish, {} life.max_length and {} dropped; if that is "
                  "many, it is too low",
                  dropped, dropped == 1 ? "class" : "classes", dropped_fish, fish,
                  dropped == 1 ? "reaches" : "reach", dropped == 1 ? "is" : "are"));
}

}  // namespace

CatchCurveResult catch_curve(const Lengths& lengths, const LifeHistorySettings& settings,
                             const Context& context) {
  auto result = begun<CatchCurveResult>(settings);
  warn_of_unused({{{"life.max_age", "life.estimator_unit", "life.gsi", "life.total_mortality", "life.biomass",
                    "life.catch_rate", "life.effort_per_fisher", "life.households", "life.fmsy_ratio",
                    "life.max_weight", "life.temperature", "trend."},
                   "on a catch curve"}},
                 result);
  const std::vector<LengthClass>& classes = lengths.classes;
  check_classes(classes);
  result.input_hash = table_hash(lengths.source, classes);
  const double max_length = millimetres_of(settings.max_length, "life.max_length");
  warn_of_oversized(classes, max_length, result);
  const double growth = required(settings.growth, "life.growth");
  // Age at length is the inverse of the von Bertalanffy growth curve.
  const auto age = [&](double length) { return -std::log(1 - length / max_length) / growth; };
  const auto mode =
      std::max_element(classes.begin(), classes.end(), [](auto& a, auto& b) { return a.count < b.count; });
  const double from =
      settings.limb_start ? millimetres_of(settings.limb_start, "catch_curve.from") : mode->upper_mm;

  std::vector<double> ages;
  std::vector<double> logs;
  for (const LengthClass& each : classes) {
    if (each.count == 0 || each.upper_mm >= max_length) continue;
    const double years = age(each.upper_mm) - age(each.lower_mm);
    const AgedClass row{.lengths = each,
                        .age = age((each.lower_mm + each.upper_mm) / 2),
                        .years_in_class = years,
                        .log_count = std::log(each.count / (settings.per_time ? years : 1)),
                        .used = each.lower_mm >= from - 1e-9};
    result.classes.push_back(row);
    if (!row.used) continue;
    ages.push_back(row.age);
    logs.push_back(row.log_count);
  }
  if (ages.size() < 2) {
    throw input_error(
        "the descending limb, from {} mm to life.max_length, holds {} of the classes, and a line needs 2. "
        "Check the units, start it earlier with catch_curve.from, or narrow the classes.",
        from, ages.size());
  }
  const Line line = least_squares(ages, logs);
  result.total_mortality = -line.slope;
  result.total_mortality_se = standard_errors(line, ages, logs).slope;
  result.intercept = line.intercept;
  result.classes_used = ages.size();
  if (!settings.per_time)
    result.warnings.emplace_back(
        "without the time spent in each class, the slope estimates about Z - K, not Z");
  return concluded(std::move(result), context);
}

}  // namespace shoal
