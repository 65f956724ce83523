// Jobs of the built program that are stopped, split and resumed.
#pragma once

#include "tests/support/shell.hpp"

namespace shoal::test {

/// Far more than can finish, so that a signal always arrives in time.
constexpr const char* endless = " --replicates 1e9 --checkpoint-every 0 --threads 2 --quiet --resume";

std::uint64_t replicates_done(const std::string& folder);

/// The flag for a size that holds all that is done, with some left to do.
std::string enough_for(const std::string& folder);

/// A line of bash that waits for the file, as long as the last background command lasts.
std::string await_file(const std::string& path);

/// Starts the command, waits for its first checkpoint and `delay` more seconds, and signals it.
Finished interrupt(const std::string& command, const std::string& folder, int signal, double delay = 0);

/// One of each command that can be split.
Names small_jobs(const Scratch& scratch);

}  // namespace shoal::test
