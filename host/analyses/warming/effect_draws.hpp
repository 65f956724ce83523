#pragma once

#include <Eigen/Core>

#include "host/analyses/warming/fit.hpp"
#include "shoal/warming.hpp"

namespace shoal {

/// Draws of every stock's effect, [draw][stock]: first independent, then joint, from the same normals.
std::array<Eigen::ArrayXXf, 2> draw_effects(const WarmingFit& fit, const WarmingSettings& settings,
                                            const Team& team);

}  // namespace shoal
