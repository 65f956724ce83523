// What the test gives for groups of the stocks (docs/randomization.md).
#pragma once

#include "shoal/statistics.hpp"

namespace shoal {

/// One group of the stocks against the null that was fitted to it alone.
struct TestedGroup {
  std::string group;
  std::size_t stocks = 0;
  std::size_t fitted_stocks = 0;
  double effect = missing;     ///< ln of the observed median minimum, less the null mean of that logarithm
  double effect_sd = missing;  ///< under the null
  double attempts_per_series = missing;
  MeanSigmas sigma;
  std::vector<TestedStatistic> statistics;  ///< by statistic::Index

  void list(Fields& fields) {
    SHOAL_LIST(fields, group, stocks, fitted_stocks, effect, effect_sd, attempts_per_series);
    sigma.list(fields);
    fields("statistics", by_name(statistics));
  }
};

struct LeftOutGroup {
  std::string group;
  std::string reason;

  SHOAL_FIELDS(group, reason)
};

/// Whether the groups' effects differ: Q is the sum of their squared gaps from their weighted mean, in null
/// SDs.
struct GroupDifference {
  double q = missing;
  double p = missing;  ///< nominal
  double p_error = missing;
  std::uint64_t replicates = 0;
  double calibrated_p = missing;  ///< if that was asked for
  std::size_t studies = 0;        ///< in which every group could be tested
  std::string not_available;

  void list(Fields& fields) {
    SHOAL_LIST(fields, q, p, p_error, replicates);
    fields.if_present("calibrated_p", calibrated_p);
    fields.if_present("studies", studies);
    fields.if_present("not_available", not_available);
  }
};

}  // namespace shoal
