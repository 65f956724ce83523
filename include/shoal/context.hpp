#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "shoal/error.hpp"
#include "shoal/execution.hpp"

namespace shoal {

struct Warning {
  std::string message;
};

/// The work ended early because the context's stop token asked it to.
class Stopped : public RunError {
 public:
  Stopped() : RunError("the work was stopped") {}
};

/// How to run an analysis, never what to compute. The library keeps nothing between calls: it starts its
/// threads for each call and joins them before it returns. So calls may run at once, and after a fork.
struct Context {
  Execution execution;
  std::string instruction_set;  ///< of the cpu back end, such as "AVX2"; empty for the best

  /// A request ends the analysis within a second, with the exception Stopped.
  std::stop_token stop;

  /// Gets the share of the work that is done, which never falls and ends at 1.
  /// Like `warn`, it is called only on the caller's thread, and may throw.
  std::function<void(double)> progress;

  /// Gets each of the result's warnings before the analysis returns.
  std::function<void(const Warning&)> warn;
};

}  // namespace shoal
