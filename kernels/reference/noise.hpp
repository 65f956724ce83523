#pragma once

#include <vector>

#include "kernels/experiment.hpp"
#include "kernels/stream.hpp"

namespace shoal::kernels::reference {

/// `years` values of the null model's noise, with mean 0 and standard deviation 1.
std::vector<double> make_noise(const NullSettings& null, Address address, const KernelCentre& drawn);

}  // namespace shoal::kernels::reference
