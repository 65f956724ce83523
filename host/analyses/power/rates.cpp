#include "host/analyses/power/rates.hpp"

#include "host/core/rows.hpp"
#include "host/stats/distributions.hpp"

namespace shoal {
namespace {

std::vector<double> study_column(const std::vector<StudyValue>& studies, double StudyValue::*member) {
  return present_values(column_of(studies, member));
}

/// The most extreme of the unfished worlds' own critical values.
double critical_z(const WorldValues& values, int index, Tail extreme, double significance) {
  double critical = missing;
  for (std::size_t world = 0; world < every_world.size(); ++world) {
    if (every_world[world].fishing != Fishing::none) continue;
    const std::vector<double> z = study_column(values[world][index], &StudyValue::z);
    critical = extreme == Tail::low ? std::fmin(critical, quantile(z, significance))
                                    : std::fmax(critical, quantile(z, 1 - significance));
  }
  return critical;
}

WorldPower world_power(World world, const std::vector<StudyValue>& studies, const TestedStatistic& real,
                       double critical, double significance) {
  const Calibrated nominal = calibrated_by(studies, real, significance);
  const std::vector<double> observed = study_column(studies, &StudyValue::observed);
  const std::vector<double> z = study_column(studies, &StudyValue::z);
  const std::size_t judged = present(critical) ? z.size() : 0;
  const int beyond = count_where(
      z, [&](double each) { return real.extreme == Tail::low ? each < critical : each > critical; });
  const auto [low, high] = clopper_pearson_interval(beyond, judged);
  return {.nature = world.nature,
          .fishing = world.fishing,
          .studies = nominal.studies,
          .mean = mean(observed),
          .sd = standard_deviation(observed),
          .z_mean = mean(z),
          .z_sd = standard_deviation(z),
          .rejection_rate = nominal.false_positive_rate,
          .calibrated_rate = judged > 0 ? beyond / static_cast<double>(judged) : missing,
          .rejection_low = nominal.false_positive_low,
          .rejection_high = nominal.false_positive_high,
          .calibrated_low = low,
          .calibrated_high = high,
          .calibrated_p = world.fishing == Fishing::none ? nominal.calibrated_p : missing};
}

}  // namespace

StatisticPower statistic_power(const WorldValues& values, int index, const TestedStatistic& real,
                               double significance) {
  StatisticPower power{.name = real.name,
                       .observed = real.observed,
                       .z = real.z,
                       .p = real.p,
                       .critical_z = critical_z(values, index, real.extreme, significance),
                       .not_available = real.not_available};
  for (std::size_t world = 0; world < every_world.size(); ++world) {
    power.worlds.push_back(
        world_power(every_world[world], values[world][index], real, power.critical_z, significance));
    power.worst_case_p = std::fmax(power.worst_case_p, power.worlds.back().calibrated_p);
  }
  return power;
}

}  // namespace shoal
