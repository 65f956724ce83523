// Builds the operating model of a harvest trial from the input and the settings.
#pragma once

#include "host/analyses/risk/rules.hpp"
#include "host/core/parallel.hpp"
#include "kernels/reference/harvest.hpp"

namespace shoal {

struct RiskSetup {
  RiskResult initial;              ///< all that is known before the simulation
  kernels::Experiment experiment;  ///< without its rules
  std::vector<RulePattern> patterns;
  /// The present biomass, which is NaN if it is not known, and the quota that is now in force.
  kernels::reference::Advice present;
};

/// Harvest control rules need a population model that has an unfished biomass.
bool can_harvest(Population population);

/// The production model of the pooled stocks, or of the stock's own fit if the input has only one. With
/// life-history settings it is the age-structured model, and the data must hold no series of the user's.
RiskSetup set_up_risk(const TestData& data, const RiskSettings& settings, const Team& team);

/// The age-structured model.
RiskSetup set_up_risk(const AgeData& data, const RiskSettings& settings);

/// The error for series that were given beside an age-structured stock.
InputError series_beside_ages();

}  // namespace shoal
