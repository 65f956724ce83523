// The years of a stock that can be replayed, and the life history that is given for it.
#pragma once

#include "host/analyses/common/series.hpp"
#include "shoal/attribution.hpp"

namespace shoal {

struct CatchRecord {
  const Stock* stock = nullptr;
  int first_year = 0;
  std::vector<double> biomass;  ///< total, at the start of each year
  std::vector<double> catches;  ///< in the unit of the biomass; the last may be NaN
  std::optional<double> mortality;
  std::optional<double> spawner_share;

  [[nodiscard]] int last_year() const { return first_year + static_cast<int>(biomass.size()) - 1; }
};

/// The indices of the least biomass, and of the most biomass up to it. The earliest of equal years is taken.
struct Fall {
  explicit Fall(std::span<const double> biomass);

  std::size_t low;
  std::size_t peak;
  double log_size;  ///< ln(peak biomass / low biomass)

  /// Fishing's share of the fall, from the depletion at the peak over that at the low. It is NaN for no fall.
  [[nodiscard]] double fishing_share(double depletion_ratio) const {
    return low == 0 ? missing : std::log(depletion_ratio) / log_size;
  }
};

/// Why the stock cannot be replayed, with a remedy, as marked text. It is empty if the stock can be.
std::string attribution_problem(const Stock& stock, int min_years);

/// The records of the stocks that can be replayed. The others go to `left_out`, and it is an error if no
/// stock is left. Warns of each year of biomass or catch that is not used.
std::vector<CatchRecord> catch_records(const std::vector<Stock>& stocks, const AttributionSettings& settings,
                                       std::vector<LeftOut>& left_out, Names& warnings);

}  // namespace shoal
