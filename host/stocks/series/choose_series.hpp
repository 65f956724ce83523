// Which of an assessment's series become its biomass, its catch and its rates.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// The part of a series that has one label.
struct Segment {
  const Description* description;
  const Series* series;
};

/// A series with one segment for each label that it has. The first segment's label is used for the whole.
struct ChosenSeries {
  std::vector<Segment> segments;

  [[nodiscard]] bool empty() const { return segments.empty(); }
  [[nodiscard]] const Label& label() const { return segments.front().description->label; }
  [[nodiscard]] const Meaning& meaning() const { return segments.front().description->meaning; }
  /// How many years have a value.
  [[nodiscard]] std::size_t years() const;
};

struct Choices {
  ChosenSeries biomass;
  ChosenSeries catches;
  ChosenSeries mortality;
  ChosenSeries exploitation;
  ChosenSeries total;     ///< total biomass, if there is any, in which case it is also `biomass`
  ChosenSeries spawning;  ///< spawning stock biomass or spawning output, whether or not it is `biomass`
  ChosenSeries unfished;
  Names notes;     ///< remarks on series that are not used
  Names warnings;  ///< remarks on unused series that could be mistaken for the chosen one
};

/// Prefers total biomass, then spawning stock biomass, then any other mass, then any measure of stock size.
Choices choose_series(const Assessment& assessment, const Collector& collector);

}  // namespace shoal
