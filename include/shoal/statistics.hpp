// The statistics of the randomization test, as its results give them. docs/fields.md defines the fields.
#pragma once

#include "shoal/fields.hpp"
#include "shoal/statistic_index.hpp"

namespace shoal {

enum class Tail { low, high };
constexpr auto names_of(Tail /*any*/) { return std::array{"low", "high"}; }

/// What studies that were never fished make of a test. Each error is a Monte Carlo standard error.
struct Calibrated {
  double calibrated_p = missing;  ///< the share of the studies whose z is as extreme
  double calibrated_p_opposite = missing;
  double calibrated_p_error = missing;
  double false_positive_rate = missing;  ///< of the nominal P
  double false_positive_low = missing;   ///< of its exact 95% interval
  double false_positive_high = missing;
  std::size_t studies = 0;  ///< in which the statistic has a P

  SHOAL_FIELDS(calibrated_p, calibrated_p_opposite, calibrated_p_error, false_positive_rate,
               false_positive_low, false_positive_high, studies)

  /// Among the fields of the row that has it.
  static void list_if_any(Fields& fields, std::optional<Calibrated>& calibrated) {
    if (fields.is_reading() && fields.has("calibrated_p")) calibrated.emplace();
    if (calibrated) calibrated->list(fields);
  }
};

/// The mean σ of the fitted stocks, and of the simulated series that passed the filters.
struct MeanSigmas {
  double fitted = missing;
  double simulated = missing;

  void list(Fields& fields) {
    fields.if_stored("fitted_sigma", fitted);
    fields.if_stored("simulated_sigma", simulated);
  }
};

/// A statistic of the real stocks against its null distribution. Each error is a Monte Carlo standard error.
struct TestedStatistic {
  std::string name;
  double observed = missing;
  double null_mean = missing;
  double null_sd = missing;
  double p = missing;  ///< in the `extreme` tail
  double p_opposite = missing;
  double z = missing;
  Tail extreme = Tail::low;
  std::uint64_t replicates = 0;  ///< in which the statistic exists
  double null_mean_error = missing;
  double null_sd_error = missing;
  double p_error = missing;
  double p_opposite_error = missing;
  std::string not_available;  ///< the reason, if there is no P
  std::optional<Calibrated> calibrated;

  /// The P that a conclusion should rest on: the calibrated one, if that was asked for.
  [[nodiscard]] double best_p() const { return calibrated ? calibrated->calibrated_p : p; }
  [[nodiscard]] double best_p_opposite() const {
    return calibrated ? calibrated->calibrated_p_opposite : p_opposite;
  }

  void list(Fields& fields) {
    SHOAL_LIST(fields, observed, null_mean, null_sd, p, p_opposite, z, extreme, replicates, null_mean_error,
               null_sd_error, p_error, p_opposite_error);
    Calibrated::list_if_any(fields, calibrated);
    fields.if_present("not_available", not_available);
  }
};

}  // namespace shoal
