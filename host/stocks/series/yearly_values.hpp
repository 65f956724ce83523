// Reduces the readings of one series to one value for each year.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// How the parts of a year are combined into its value.
enum class Measure {
  amount,  ///< a catch, which is summed over every dimension
  mass,    ///< a biomass, which adds up over areas but is averaged over time
  level,   ///< an index or a covariate, which is only averaged over time
  rate     ///< a fishing rate, which must be equal in every part
};

struct RawSeries {
  std::string name;
  Measure measure = Measure::level;
  std::vector<Reading> readings;
};

/// The values over the assessment's years. Repeated rows count once, and rows that disagree are an error
/// unless they are parts of a year. How parts were combined is added to the stock's notes and warnings.
std::vector<double> yearly_values(RawSeries series, const Assessment& assessment, Collector& collector,
                                  Stock& stock);

}  // namespace shoal
