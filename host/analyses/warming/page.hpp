// The parts of the page of `shoal warming`.
#pragma once

#include "host/report/page.hpp"
#include "shoal/warming.hpp"

namespace shoal {

/// Returns "°C" for the covariate sst, and otherwise "unit of NAME".
std::string covariate_unit(const WarmingSettings& settings);
std::string effect_label(const WarmingSettings& settings);
Style effect_style(const WarmingEffect& effect);

void add_hindcast(Page& page, const Hindcast& hindcast, int period);
void add_hindcast_figures(Figures& figures, const Hindcast& hindcast);

void add_trait_lines(Page& page, const WarmingResult& result);
void add_trait_figures(Figures& figures, const WarmingResult& result);

Figures warming_figures(const WarmingResult& result);

}  // namespace shoal
