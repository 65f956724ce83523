// What the test does in worlds whose truth is known, with and without fishing (docs/power.md).
#pragma once

#include "shoal/run.hpp"

namespace shoal {

/// How a simulated stock moves before any catch.
enum class Nature {
  own,         ///< the test's own null
  walk,        ///< a random walk
  gompertz,    ///< density-dependent growth, with AR(1) noise
  production,  ///< constant mortality, and production with AR(1) noise
  regime,      ///< the same, with regime noise
};
constexpr auto names_of(Nature /*any*/) {
  return std::array{"own", "walk", "gompertz", "production", "regime"};
}

enum class Fishing {
  none,
  constant,  ///< a fixed share of the biomass
  sticky,    ///< catches that follow the stock slowly and late
};
constexpr auto names_of(Fishing /*any*/) { return std::array{"none", "constant", "sticky"}; }

/// Each simulated stock draws its own values evenly from these ranges.
struct WorldSettings {
  int years = 200;
  Interval phi{0, 0.6};
  Interval kappa{0.1, 0.4};
  Interval rate{0.1, 0.3};

  void list(SettingList& settings) {
    settings({"power.years", "years that each stock of a simulated world runs for", {32, most_years}}, years);
    settings({"power.phi", "range of the autocorrelation of nature's noise", {0, 0.98}}, phi);
    settings({"power.kappa", "range of the strength of density dependence", {0, 1}}, kappa);
    settings({"power.rate", "range of the harvest rate", {0, 1}}, rate);
  }
};

/// `shoal power` sets 300 studies of 99 replicates unless told otherwise.
struct PowerSettings : TestSettings {
  int studies = setting::default_studies;  ///< in each world
  WorldSettings worlds;

  void list(SettingList& settings) {
    TestSettings::list(settings);
    settings(setting::studies, studies);
    worlds.list(settings);
  }
};

/// One statistic over the studies of one world. Each low and high is an end of an exact 95% interval.
struct WorldPower {
  Nature nature = Nature::own;
  Fishing fishing = Fishing::none;
  std::size_t studies = 0;  ///< in which the statistic has a P
  double mean = missing;    ///< of the studies' observed values
  double sd = missing;
  double z_mean = missing;
  double z_sd = missing;
  double rejection_rate = missing;   ///< by the nominal P
  double calibrated_rate = missing;  ///< by the critical z
  double rejection_low = missing;
  double rejection_high = missing;
  double calibrated_low = missing;
  double calibrated_high = missing;
  double calibrated_p = missing;  ///< of the real stocks, were this world the truth; only if it is unfished

  SHOAL_FIELDS(nature, fishing, studies, mean, sd, z_mean, z_sd, rejection_rate, calibrated_rate,
               rejection_low, rejection_high, calibrated_low, calibrated_high, calibrated_p)
};

struct StatisticPower {
  std::string name;
  double observed = missing;  ///< of the real stocks, as are `z` and the nominal `p`
  double z = missing;
  double p = missing;
  double critical_z =
      missing;  ///< beyond which no unfished world has more than `significance` of its studies
  double worst_case_p = missing;  ///< the largest calibrated P over the unfished worlds
  std::string not_available;
  std::vector<WorldPower> worlds;

  void list(Fields& fields) {
    SHOAL_LIST(fields, observed, z, p, critical_z, worst_case_p);
    fields.if_present("not_available", not_available);
    SHOAL_LIST(fields, worlds);
  }
};

struct PowerResult : Result {
  PowerSettings settings;
  std::size_t stocks = 0;
  std::size_t failed_studies = 0;
  std::uint64_t real_replicates = 0;       ///< in the test of the real stocks
  std::vector<StatisticPower> statistics;  ///< by statistic::Index

  void list(Fields& fields) {
    fields.derived("preset", settings.null.fit.preset);
    fields.derived("studies", settings.studies);
    fields.derived("replicates", settings.null.replicates);
    SHOAL_LIST(fields, stocks, failed_studies, real_replicates);
    if (!statistics.empty()) {
      fields.derived("critical_z", statistics.front().critical_z);
      fields.derived("worst_case_p", statistics.front().worst_case_p);
      fields.derived("worlds", headline_worlds());
    }
    fields("statistics", by_name(statistics));
    fields("left_out", left_out);
  }

  /// The worlds of the first statistic, each with the preset, and with its mean and SD under that statistic's
  /// name.
  [[nodiscard]] std::vector<Record> headline_worlds() const;
};

/// `shoal power`. The data must be series or the embedded tables, since the worlds need both models' fits.
PowerResult power(const TestData& data, const PowerSettings& settings = {}, const Context& context = {});

Output output_of(const PowerResult& result);

}  // namespace shoal
