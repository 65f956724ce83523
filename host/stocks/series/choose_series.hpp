// Which of an assessment's series become its biomass, its catch and its rates.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// The values that bear one label.
struct Piece {
  const Description* description;
  const Series* series;
};

/// One series, in as many pieces as its label changed along the way. The first piece speaks for them all.
struct ChosenSeries {
  std::vector<Piece> pieces;

  [[nodiscard]] bool empty() const { return pieces.empty(); }
  [[nodiscard]] const Label& label() const { return pieces.front().description->label; }
  [[nodiscard]] const Meaning& meaning() const { return pieces.front().description->meaning; }
  /// How many years have a value.
  [[nodiscard]] std::size_t years() const;
};

struct Choices {
  ChosenSeries biomass;
  ChosenSeries catches;
  ChosenSeries mortality;
  ChosenSeries exploitation;
  Names notes;     ///< on what is not used
  Names warnings;  ///< likewise, where it was a rival of what is
};

/// Biomass is total biomass if there is any, else spawning biomass, else any mass, else any size at all.
Choices choose_series(const Assessment& assessment, const Collector& collector);

}  // namespace shoal
