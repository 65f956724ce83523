// The pilot search of tuning, which narrows each rule's ranges to a shortlist (docs/harvest-methods.md).
#pragma once

#include "host/analyses/risk/setup.hpp"

namespace shoal {

struct Shortlist {
  /// [pattern][candidate][open parameter]. A pattern with no open parameter has one empty candidate.
  std::vector<std::vector<std::vector<double>>> candidates;
  std::size_t rules_searched = 0;

  SHOAL_FIELDS(candidates, rules_searched)
};

/// Runs on the CPU, and gives the same list on any number of threads. Without ranges it simulates nothing.
Shortlist pilot_search(const RiskSetup& setup, const Team& team);

/// Throws InputError unless the list, which may come from a file, belongs to these patterns.
void check_shortlist(const Shortlist& shortlist, const std::vector<RulePattern>& patterns);

}  // namespace shoal
