// A stand-in for the CUDA runtime and cuFFT. It hands kernels to tests/ptx, and is stricter than the real
// libraries wherever their behaviour is undefined. Each call finishes its work before it returns. It is
// linked only into test programs.
#pragma once

#include <driver_types.h>

#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <string>

#include "tests/ptx/launch.hpp"

namespace shoal::test {

struct FakeDevice {
  cudaError_t on_choosing = cudaSuccess;
  cudaError_t on_loading = cudaSuccess;  ///< of any kernel
  /// By default it claims an H100's, so that "auto" takes it.
  double peak_multiply_adds = 33.5e12;
  /// Plants a fault in the code that this device runs.
  std::function<std::string(std::string)> edit_ptx;
  std::map<std::string, ptx::Kernel> edited_kernels;
  std::size_t launches = 0;
};

struct StandIn {
  // The machine.
  bool has_driver = true;
  bool has_cufft = true;
  std::vector<FakeDevice> devices = std::vector<FakeDevice>(1);
  int multiprocessors = 2;
  int blocks_per_multiprocessor = 2;
  std::size_t memory = 64U << 20U;
  bool is_reversed = false;  ///< see ptx::Launch

  // Planted faults.
  std::size_t reported_memory = 0;  ///< what cudaMemGetInfo claims, if not the truth
  std::size_t missing_bytes = 0;    ///< from the end of each allocation of `short_allocation` bytes
  std::size_t short_allocation = 0;
  float planted_error = 0;          ///< relative, in one frequency of each of cuFFT's syntheses
  int largest_plan = INT32_MAX;     ///< cuFFT answers a larger batch with CUFFT_INTERNAL_ERROR
  int cufft_status = 0;             ///< what each of cuFFT's syntheses returns
  long calls_before_failure = -1;   ///< counts down over every call that can fail
  long launches_before_crash = -1;  ///< after which every call fails, as it does on a GPU
  std::function<void()> before_launch;

  // What happened.
  std::vector<std::string> reports;           ///< of kernels' faults, and of calls on the wrong device
  std::map<std::string, ptx::Counts> counts;  ///< by mangled name of kernel, or "cuFFT" or "copies"
  cudaError_t crash = cudaSuccess;
  std::size_t bytes_in_use = 0;
  std::size_t allocations = 0;
  std::size_t plans_made = 0;
  std::size_t plans_alive = 0;
  std::set<void*> work_areas;  ///< that transforms have used
  std::size_t syntheses = 0;
  std::size_t bytes_downloaded = 0;
  std::size_t calls = 0;  ///< to the runtime or to cuFFT
  int first_caller = 0;   ///< the process that made the first; as with CUDA, one forked from it gets no GPU
  int last_launch_device = -1;

  /// Of all whose name has this part.
  [[nodiscard]] ptx::Counts counts_of(std::string_view part = "") const;
};

StandIn& stand_in();

/// The mangled names of all the kernels in this program.
std::set<std::string> linked_kernels();

/// For FakeDevice::edit_ptx: changes every `from` to `to`, and throws if there is none.
std::function<std::string(std::string)> replace_in_ptx(const std::string& from, const std::string& to);

/// For the stand-in's own parts.
namespace fake {

/// Set in a program whose Thrust functors run on the host. Nothing sees their writes, so memory is never
/// reported as unset there. What is unset still reads as NaN.
inline bool has_unseen_writes = false;

/// Held through each call, which it counts.
std::unique_lock<std::mutex> lock();
ptx::GlobalMemory& memory();
int current_device();

/// What a call returns: an error if it is not valid, if it is the one to fail, or after a crash.
cudaError_t outcome(bool is_valid = true);
/// Makes it the thread's last error, unless it is none.
cudaError_t remember(cudaError_t status);
/// Reports it if it belongs to another device than the current one.
bool is_stream(cudaStream_t stream);

}  // namespace fake

}  // namespace shoal::test
