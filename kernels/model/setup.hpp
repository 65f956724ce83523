// An experiment as the float back ends read it: flat tables that can be sent to a device in one copy,
// and a light view of them.
#pragma once

#include <vector>

#include "kernels/experiment.hpp"

namespace shoal::kernels {

/// The periodogram of series of one length. Offsets are into Setup::tables.
struct Periodogram {
  int length = 0;
  int size = 0;          ///< padded length
  int tapered = 0;       ///< the number of values tapered at each end
  int taper = 0;         ///< offset of their weights
  int slope = 0;         ///< offset of the weights that turn log2 power at k = 1 .. size/2 into the exponent
  float slope_norm = 0;  ///< the sum of those weights' absolute values
};

/// The layout of what is kept of each window until its replicate is reduced: the measures; then for each
/// scoring the recovery field and two bit sets over the last `tail` years; and last the σ that its series
/// drew.
struct Fields {
  int scorings = 0;
  int tail = 0;  ///< the shortest window length

  [[nodiscard]] SHOAL_HOST_DEVICE int words() const { return (tail + 31) / 32; }
  /// -1 if the window never collapsed, 0 if it never recovered, else the years that it took.
  [[nodiscard]] SHOAL_HOST_DEVICE int recovery(int scoring) const {
    return Measure::count + scoring * (1 + 2 * words());
  }
  [[nodiscard]] SHOAL_HOST_DEVICE int collapsed_years(int scoring) const { return recovery(scoring) + 1; }
  [[nodiscard]] SHOAL_HOST_DEVICE int years_below(int scoring) const {
    return recovery(scoring) + 1 + words();
  }
  [[nodiscard]] SHOAL_HOST_DEVICE int sigma() const { return recovery(scorings); }
  [[nodiscard]] SHOAL_HOST_DEVICE int count() const { return sigma() + 1; }
};

struct Setup {
  NullSettings null;
  Rows rows;
  Fields fields;
  Periodogram whole;  ///< of all the simulated years; its size is the n of the synthesis
  int centre_count = 0;
  int pool_size = 0;
  /// In a harvest the one window is the whole series. A GPU writes production there, and M in place of σ.
  bool harvests = false;
  bool draws_mortality = false;

  // Offsets into `tables`.
  int colours = 0;
  int sigmas = 0;
  int mortalities = 0;
  int pool = 0;  ///< for each pool entry, the index of its length in `windows`
  int log2_frequencies = 0;
  int ramp = 0;  ///< 0, 1, 2, ..: a load is cheaper than converting the year
  int curve_grids = 0;

  const float* tables = nullptr;
  const Periodogram* windows = nullptr;  ///< one for each distinct length, shortest first
  const Scoring* scorings = nullptr;
};

/// Owns what a Setup points to.
class SetupStorage {
 public:
  SetupStorage() = default;
  explicit SetupStorage(const Experiment& experiment);

  /// The view for code that runs on the host.
  [[nodiscard]] Setup setup() const;

  std::vector<float> tables;
  std::vector<Periodogram> windows;
  std::vector<Scoring> scorings;

 private:
  template <class Entry>
  int add_table(std::size_t count, Entry entry);
  Periodogram add_periodogram(int length, double taper, const std::vector<double>& log2_of);

  Setup setup_;
};

}  // namespace shoal::kernels
