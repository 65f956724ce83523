// An axis that changes nothing makes a conclusion look robust, so a sweep says when it has one.
#pragma once

#include "host/analyses/common/unused_settings.hpp"
#include "shoal/sweep.hpp"

namespace shoal {

/// Follows "has no effect", for a setting that was given beside the axis that varies it.
constexpr std::string_view because_of_axis = "on a sweep that has it as an axis";

/// Finds the axes and the changed settings that no point of a sweep reads.
class UnusedThroughout {
 public:
  UnusedThroughout(const SweepPlan& plan, const SweepSettings& settings);

  void add_point(const TestSettings& point);
  void warn(Names& warnings) const;

 private:
  Names overridden_;  ///< changed, but an axis too
  Names candidates_;  ///< unused at every point so far
  UnusedSettings of_sweep_;
  UnusedSettings of_last_point_;
};

/// Warns if `base` holds settings fixed in which the presets of an axis differ.
void warn_of_held_settings(const SweepPlan& plan, const Config& base, Names& warnings);

}  // namespace shoal
