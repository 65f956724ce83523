// Yield from life history, and the tests of lengths and catch rates that go with it (Free et al. 2015).
#pragma once

#include "host/io/document.hpp"
#include "host/io/result.hpp"

namespace shoal {

/// `shoal data-poor life-history`: natural mortality by each estimator that has its inputs, and what follows
/// from it.
Result life_history_yield(const Config& config);

struct LengthClass {
  double lower = 0;  ///< mm, as is `upper`
  double upper = 0;
  double count = 0;
};

/// From a table of classes (lower, upper, count) or of single fish (length).
std::vector<LengthClass> read_length_classes(Document& document, const ReadOptions& options,
                                             const Config& config);

/// `shoal data-poor catch-curve`: total mortality from the length-converted catch curve.
Result catch_curve(const std::vector<LengthClass>& classes, const Config& config);

struct TrendSample {
  std::string species;
  std::string response;
  std::vector<double> years;
  std::vector<double> values;
  std::vector<std::string> sites;
};

/// One for each species and response.
std::vector<TrendSample> read_trend_samples(Document& document, const ReadOptions& options,
                                            const Config& config);

/// `shoal data-poor trend`: a linear trend with a random intercept for each site, by maximum likelihood.
Result trend_tests(const std::vector<TrendSample>& samples);

/// A setting such as "307 mm", in millimetres; and one such as "15 kg", in kilograms.
double length_setting(const Config& config, const std::string& key);
double mass_setting(const Config& config, const std::string& key);

}  // namespace shoal
