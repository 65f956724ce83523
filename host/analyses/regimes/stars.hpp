#pragma once

#include <span>
#include <vector>

namespace shoal {

struct Breakpoint {
  int index = 0;             ///< the index of the first value of the new regime
  double rsi = 0;            ///< the regime shift index, signed
  bool provisional = false;  ///< whether it was judged on fewer values than the cut-off length
};

/// The sequential t test of Rodionov (2004), with the choices that docs/regimes.md lists.
class Stars {
 public:
  /// Without `early_start`, testing begins after the first `cutoff` values.
  Stars(int cutoff, double significance, bool early_start);

  [[nodiscard]] std::vector<Breakpoint> find(std::span<const double> values) const;

 private:
  int cutoff_;
  double t_quantile_;
  bool early_start_;
};

}  // namespace shoal
