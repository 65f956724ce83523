#pragma once

#include "host/stocks/series/build_dataset.hpp"
#include "host/stocks/series/choose_series.hpp"

namespace shoal {

struct SeriesValues {
  std::vector<double> values;  ///< for each of the assessment's years
  std::string unit;
};

/// Brings the segments of a series to one unit and one value for each year. Adds its notes and warnings to
/// `stock`, and throws InputError for a bad cell or for units that cannot be joined.
SeriesValues series_values(const ChosenSeries& choice, Measure measure, const Assessment& assessment,
                           Collector& collector, Stock& stock);

}  // namespace shoal
