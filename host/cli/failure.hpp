#pragma once

#include "host/engine/cluster/ranks.hpp"

namespace shoal {

constexpr int failed_status = 1;
constexpr int bad_input_status = 2;

/// Whoever read standard output has gone, as `head` does. That is no failure to report.
class OutputClosed : public RunError {
 public:
  OutputClosed() : RunError("") {}
};

/// The exit status and the message for the exception in flight.
Failure current_failure();

/// To standard error. It needs no memory.
void print_failure(const Failure& failure, bool names_rank);

/// Makes a failed write, a closed pipe and a lack of memory errors that can be reported, not sudden ends.
void prepare_for_failures();

}  // namespace shoal
