#pragma once

#include <filesystem>

#include "host/core/text.hpp"

namespace shoal::kit {

struct Process {
  int status = 0;
  bool timed_out = false;
  double seconds = 0;  ///< wall-clock time
  std::string out;
  std::string err;
};

/// Runs a command and all that it starts for at most `limit` seconds. What it prints goes straight to the
/// files `log`.out and `log`.err, so that is kept even if this program is killed.
Process run_process(const Names& command, double limit, const std::filesystem::path& log);

}  // namespace shoal::kit
