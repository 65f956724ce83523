// The cuda back end (docs/gpu.md).
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "kernels/totals.hpp"

namespace shoal::kernels::cuda {

namespace fused {
struct LaunchVariant;
}

/// A call to CUDA failed.
class DeviceError : public RunError {
 public:
  explicit DeviceError(const std::string& failure, bool sticky = false)
      : RunError("on the GPU, " + failure + ". " +
                 (sticky
                      ? "CUDA cannot be used again in this process, so restart R or Python before the next "
                        "job on a GPU. The CPU still works: use --backend cpu."
                      : "Try another --device or --gpu-path, or --backend cpu.")),
        cause(sticky ? failure + "; CUDA cannot be used again in this process, so restart R or Python"
                     : failure),
        is_sticky(sticky) {}

  std::string cause;  ///< the failure as a clause, for a message that gives its own remedy
  bool is_sticky;     ///< every later call to CUDA in this process fails too, on any GPU
};

enum class Path { fused, cufft };
constexpr auto names_of(Path /*any*/) { return std::array{"fused", "cufft"}; }

/// A replicate's values are sorted in shared memory, of which every GPU gives a thread block 48 kB.
constexpr int most_fused_slots = 12000;

/// With up to this many stocks, the fused path reduces each replicate on one thread instead of a warp.
constexpr int most_slots_for_one_thread = 8;

/// Whether the fused path can run a test or a harvest with these settings.
constexpr bool can_fuse(int years, FilterOn filter_on, std::size_t slots) {
  return (years == 150 || years == 200) && filter_on == FilterOn::series && slots <= most_fused_slots;
}

inline bool can_fuse(const Experiment& experiment) {
  const NullSettings& null = experiment.null;
  return can_fuse(null.years, null.filter_on, null.slots);
}

/// Whether this build has the cuda back end. It makes no call to CUDA. Every function below starts the
/// driver, which takes time and leaves any process that is forked afterwards without a GPU.
bool is_built();

struct Availability {
  int devices = 0;
  std::string reason;  ///< why there are none
  bool has_driver = true;
};
Availability availability();

/// Starts the device and loads shoal's kernels onto it. Throws DeviceError, whose cause a user can act on.
void start_device(int device);

std::string device_name(int device);
int multiprocessor_count(int device);

/// Single-precision multiply-adds a second, from the device's size and clock. It does not start the device.
double peak_multiply_adds(int device);

/// Throws DeviceError if the library cannot be loaded.
int cufft_version();

struct Options {
  int device = 0;
  int batch = 0;             ///< attempts that are under way at once; 0 chooses from the device
  std::optional<Path> path;  ///< without one, the fused path wherever it can run
  const fused::LaunchVariant* launch_variant = nullptr;  ///< null for the default
};

/// Replicates to simulate, and what came of them.
struct Request {
  const Experiment* experiment = nullptr;
  Replicates range;
  std::span<const double> observed;  ///< as for totals_of(); empty if no totals are wanted
  std::uint64_t kept = 0;            ///< how many of the replicates need to be in the outcome

  Outcome outcome;
  std::optional<Totals> totals;  ///< of a test, if the device made them; otherwise the outcome has all
  bool is_exhausted = false;     ///< in place of AttemptsExhausted, which would lose the other requests
};

/// Any thread may use or destroy it, one at a time.
class DeviceEngine : public Engine {
 public:
  /// Simulates the requests. Those that the fused path can run share its kernel launches.
  virtual void fulfil(std::span<Request> requests) = 0;

  /// The batch size of the path that last ran.
  [[nodiscard]] virtual int batch() const = 0;
  /// The number of attempts made so far, including those that idle lanes could have made.
  [[nodiscard]] virtual std::uint64_t attempts_made() const = 0;
};

std::unique_ptr<DeviceEngine> make_engine(const Options& options);

}  // namespace shoal::kernels::cuda
