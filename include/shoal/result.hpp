// What every result carries beside its own numbers. docs/fields.md defines the fields.
#pragma once

#include "shoal/context.hpp"
#include "shoal/error.hpp"
#include "shoal/output.hpp"
#include "shoal/settings.hpp"
#include "shoal/stocks.hpp"
#include "shoal/version.hpp"

namespace shoal {

/// A stock that could not be read, or that an analysis could not use.
struct LeftOut {
  std::string stock;
  std::string reason;

  SHOAL_FIELDS(stock, reason)
};

// NOLINTBEGIN(readability-redundant-member-init): with {}, a caller may omit a member under -Wextra
/// Where a simulation ran.
struct BackendFacts {
  std::string backend;
  std::string hardware;
  int threads = 0;
  std::string instruction_set;
  std::optional<int> device;  ///< the first of `devices`
  std::string why_not_cuda;   ///< if "auto" fell back to the CPU
  std::optional<int> batch;
  std::string gpu_path;  ///< "fused", "cufft", or "fused and cufft" if a job's tasks needed both
  std::vector<int> devices{};
  std::vector<std::string> gpu_problems{};  ///< why GPUs that are there were passed over

  void list(Fields& fields) {
    fields.if_present("backend", backend);
    fields.if_present("hardware", hardware);
    fields.if_present("threads", threads);
    fields.if_present("instruction_set", instruction_set);
    fields.if_present("device", device);
    fields.if_present("why_not_cuda", why_not_cuda);
    fields.if_present("batch", batch);
    fields.if_present("gpu_path", gpu_path);
    fields.if_present("devices", devices);
    fields.if_present("gpu_problems", gpu_problems);
  }
};
// NOLINTEND(readability-redundant-member-init)

/// Attempts at an unfished series that each filter turned down.
struct Rejected {
  std::uint64_t density = 0;
  std::uint64_t noise = 0;
  std::uint64_t cv = 0;
  std::uint64_t beta = 0;

  SHOAL_FIELDS(density, noise, cv, beta)
};

/// A result also has the `settings` that made it. A number that does not exist is NaN.
struct Result {
  std::string version{shoal::version()};
  std::string input_hash;
  bool embedded_input = false;
  std::vector<LeftOut> left_out;
  std::vector<std::string> warnings;
  BackendFacts ran_on;      ///< empty unless the analysis uses a back end
  TextByName common_names;  ///< by stock, for those that have one

  /// For the R and Python packages: each message that names an option or a command, with those marked.
  std::map<std::string, std::string> marked_messages;
};

}  // namespace shoal
