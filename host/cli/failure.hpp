#pragma once

#include "host/engine/cluster/ranks.hpp"

namespace shoal {

constexpr int failed_status = 1;
constexpr int bad_input_status = 2;

/// The reader of standard output has closed the pipe, as `head` does. The program ends without a message.
class OutputClosed : public RunError {
 public:
  OutputClosed() : RunError("") {}
};

/// Returns the exit status and the message for the exception that is being handled.
Failure current_failure();

/// Prints to standard error. It allocates no memory, unless the failure is bad input.
void print_failure(const Failure& failure, bool names_rank);

/// Turns a failed write, a closed pipe and a lack of memory into reported errors, in place of crashes.
void prepare_for_failures();

}  // namespace shoal
