// A harvest trial as the float back ends read it: tables of floats, and a light view of them.
#pragma once

#include "kernels/experiment.hpp"

namespace shoal::kernels {

/// Every kind of rule in one formula, so that rules of different kinds can run side by side. For an estimate
/// E, the quota is fixed + rate × max(E - reserve, 0) × clamp((E - ramp_start) × slope, 0, 1).
struct RuleCoefficients {
  float fixed = 0;
  float rate = 0;
  float reserve = 0;
  float ramp_start = -1;
  float slope = 1;

  bool has_limits = false;
  float max_rate = 0;  ///< the cap is max_rate × E + cap_offset, and the offset is infinite if there is none
  float cap_offset = 0;
  float waiver_limit = 0;  ///< the change is limited only above this estimate
  float least_ratio = 0;   ///< to last year's quota
  float most_ratio = 0;
  float max_quota = 0;
  float min_quota = 0;
};

/// Beverton and Holt's curve for a steepness h: 4hx / (1 - h + (5h - 1) x).
struct SteepnessCoefficients {
  float rise = 0;
  float offset = 0;
  float saturation = 0;
};

/// The state of an age is its biomass b, not its numbers, which saves a multiplication in the sum over ages.
/// Under a harvest rate u, the age below passes on b × (growth - fished_growth × u).
struct alignas(16) AgeCoefficients {
  float growth = 0;         ///< survival times the ratio of the two weights
  float fished_growth = 0;  ///< that times selectivity
  float exploitable = 0;    ///< s exp(-M/2) of this age
  float maturity = 0;
};

/// The table of rules is padded to a multiple of this, which is the most that run side by side.
constexpr int most_rules_together = 4;

struct HarvestSetup {
  std::uint64_t seed = 0;
  std::uint32_t slot = 0;
  int years = 0;
  int start_year = 0;
  int horizon = 0;
  int lag = 0;
  float observation_sd = 0;
  float observation_phi = 0;
  float observation_bias = 1;
  float inertia = 0;
  float catch_sd = 0;
  float max_take = 0;
  float threshold = 0;
  float start_biomass = 1;
  float last_quota = 0;

  int rule_count = 0;
  int steepness_count = 0;
  int age_count = 0;                ///< 0 for the production model
  int first_adult = 0;              ///< every age from this one up to the plus group is fully mature
  float unfished_recruits = 0;      ///< their biomass
  float per_unfished_spawners = 0;  ///< 1 / S0

  const RuleCoefficients* rules = nullptr;
  const SteepnessCoefficients* steepness = nullptr;
  /// No age lies below the first, so its `growth` and `fished_growth` are what the plus group keeps.
  const AgeCoefficients* ages = nullptr;
  const float* start_biomass_at_age = nullptr;

  /// The values of scratch memory that one rule needs on one series.
  [[nodiscard]] SHOAL_HOST_DEVICE int scratch_size() const { return lag + 1 + age_count; }
};

/// Owns what a HarvestSetup points to.
class HarvestStorage {
 public:
  HarvestStorage() = default;
  explicit HarvestStorage(const Experiment& experiment);

  /// The view for code that runs on the host.
  [[nodiscard]] HarvestSetup setup() const;

  std::vector<RuleCoefficients> rules;
  std::vector<SteepnessCoefficients> steepness;
  std::vector<AgeCoefficients> ages;
  std::vector<float> start_biomass_at_age;

 private:
  void add_ages(const HarvestTrial& trial);

  HarvestSetup setup_;
};

}  // namespace shoal::kernels
