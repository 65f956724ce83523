// A stand-in for the CUDA runtime and cuFFT. It hands kernels to tests/ptx, and is stricter than the real
// libraries wherever their behaviour is undefined. Each call finishes its work before it returns. It is
// linked only into test programs.
#pragma once

#include <driver_types.h>

#include <functional>
#include <map>
#include <mutex>
#include <string>

#include "tests/ptx/launch.hpp"

namespace shoal::test {

struct FakeDevice {
  cudaError_t on_choosing = cudaSuccess;
  cudaError_t on_loading = cudaSuccess;  ///< of any kernel
  /// Plants a fault in the code that this device runs.
  std::function<std::string(std::string)> edit_ptx;
  std::map<std::string, ptx::Kernel> edited_kernels;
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
  std::size_t work_areas = 0;  ///< different ones, among the plans at the last transform
  std::size_t syntheses = 0;
  std::size_t bytes_downloaded = 0;
  int devices_started = 0;
  int last_launch_device = -1;

  /// Of all whose name has this part.
  [[nodiscard]] ptx::Counts counts_of(std::string_view part = "") const;
};

StandIn& stand_in();

/// For the stand-in's own parts.
namespace fake {

/// Held through each call.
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
