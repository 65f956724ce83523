// One attempt at an unfished series, step by step as docs/randomization.md gives it.
#pragma once

#include <vector>

#include "kernels/engine.hpp"
#include "kernels/stream.hpp"

namespace shoal::kernels::reference {

struct Attempt {
  int verdict = Verdict::density;
  std::uint32_t number = 0;
  KernelCentre drawn;
  std::vector<double> production;  ///< production model only
  std::vector<double> levels;      ///< ln biomass under the growth model, biomass under the production model
};

/// `years` values of 1/f^β noise with mean 0 and standard deviation 1.
std::vector<double> synthesise(const NullSettings& null, Address address, double beta);

Attempt make_attempt(const Experiment& experiment, Address address);

/// The slot's first accepted attempt. Adds the attempts before it to `rejected`.
Attempt first_accepted(const Experiment& experiment, std::uint64_t replicate, int slot, Rejections& rejected);

int window_length(const Experiment& experiment, std::uint64_t replicate, int slot);

/// Biomass in the last `length` years, divided by its mean.
std::vector<double> last_years(const NullSettings& null, const Attempt& attempt, int length);

}  // namespace shoal::kernels::reference
