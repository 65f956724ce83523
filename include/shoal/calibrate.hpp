// How often the test rejects studies that were never fished, and a P that allows for it
// (docs/calibration.md).
#pragma once

#include "shoal/run.hpp"

namespace shoal {

/// `shoal calibrate` sets 999 replicates unless told otherwise, so that P can be exactly 0.05.
struct CalibrateSettings : TestSettings {
  int studies = setting::default_studies;

  void list(SettingList& settings) {
    TestSettings::list(settings);
    settings(setting::studies, studies);
  }
};

struct CalibratedStatistic {
  std::string name;
  double observed = missing;
  double null_mean = missing;
  double null_sd = missing;
  double z = missing;
  double p = missing;             ///< nominal
  double calibrated_p = missing;  ///< the share of the studies whose z is as extreme
  double calibrated_p_error = missing;
  double false_positive_rate = missing;
  double false_positive_low = missing;  ///< of its exact 95% interval
  double false_positive_high = missing;
  std::size_t studies = 0;  ///< in which the statistic has a P
  std::string not_available;

  void list(Fields& fields) {
    SHOAL_LIST(fields, observed, null_mean, null_sd, z, p, calibrated_p, calibrated_p_error,
               false_positive_rate, false_positive_low, false_positive_high, studies);
    fields.if_present("not_available", not_available);
  }
};

/// One statistic of one unfished study.
struct StudyTest {
  std::size_t study = 0;
  std::string statistic;
  double observed = missing;
  double z = missing;
  double p = missing;

  SHOAL_FIELDS(study, statistic, observed, z, p)
};

struct CalibrateResult : Result {
  CalibrateSettings settings;
  std::size_t studies = 0;  ///< that could be tested
  std::size_t failed_studies = 0;
  std::size_t stocks = 0;
  std::vector<CalibratedStatistic> statistics;  ///< by statistic::Index
  std::vector<StudyTest> study_tests;
  std::vector<Named<std::vector<double>>>
      p_shares;  ///< of each statistic: the studies' P values in equal bins

  void list(Fields& fields) {
    fields.derived("preset", settings.null.fit.preset);
    SHOAL_LIST(fields, studies, failed_studies);
    fields.derived("replicates", settings.null.replicates);
    fields("stocks", stocks);
    fields("statistics", by_name(statistics));
    fields("left_out", left_out);
  }
  void list_figures(Fields& fields) { fields("p_shares", by_name(p_shares)); }
};

/// `shoal calibrate`.
CalibrateResult calibrate(const TestData& data, const CalibrateSettings& settings = {},
                          const Context& context = {});

Output output_of(const CalibrateResult& result);

}  // namespace shoal
