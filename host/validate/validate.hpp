#pragma once

#include "host/fit/study.hpp"

namespace shoal {

/// `shoal validate`: each back end that can run, or the one that `execution` names, against the reference.
/// Each config gives a case, and one with the production model a second for the harvest rules.
Result validate_backends(const TestInput& input, const std::vector<Config>& configs,
                         const Execution& execution);

/// `shoal bench`: the speed of each such back end, each timed for about `seconds`.
Result bench_backends(const TestInput& input, const Config& config, const Execution& execution,
                      double seconds);

}  // namespace shoal
