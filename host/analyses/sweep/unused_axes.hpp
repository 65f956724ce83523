// An axis that changes nothing makes a conclusion look robust, so a sweep says when it has one.
#pragma once

#include "host/analyses/common/unused_settings.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

/// The words that follow "has no effect" in the warning about a setting that is also an axis.
constexpr std::string_view because_of_axis = "on a sweep that has it as an axis";

/// Finds the axes and the changed settings that no point of a sweep reads.
class UnusedAtEveryPoint {
 public:
  UnusedAtEveryPoint(const SweepPlan& plan, const SweepSettings& settings);

  void add_point(const TestSettings& point);
  void warn(Names& warnings) const;

 private:
  Names overridden_;  ///< settings that were changed but are also axes
  Names candidates_;  ///< settings that are unused at every point so far
  UnusedSettings of_sweep_;
  UnusedSettings of_last_point_;
};

/// Warns of each setting in `base` that overrides a difference between the presets that an axis compares.
void warn_of_held_settings(const SweepPlan& plan, const Config& base, Names& warnings);

}  // namespace shoal
