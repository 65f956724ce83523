// A stand-in for the CUDA runtime and cuFFT, so that the .cu sources can run on the host. It is stricter than
// the real libraries wherever their behaviour is undefined. It is linked only into a test program.
#pragma once

#include <cstddef>
#include <string>

namespace shoal::test {

struct StandIn {
  int devices = 1;
  bool has_cufft = true;
  std::size_t memory = 64U << 20U;
  std::size_t reported_memory = 0;  ///< what cudaMemGetInfo claims, if not the truth
  float planted_error = 0;          ///< relative, in one frequency of each synthesis
  long calls_before_failure = -1;   ///< counts down over every call that can fail

  std::size_t bytes_in_use = 0;
  std::size_t allocations = 0;
  std::size_t plans_made = 0;
  std::size_t plans_alive = 0;
  std::size_t syntheses = 0;
  std::size_t bytes_downloaded = 0;
  int current_device = -1;
};

StandIn& stand_in();

}  // namespace shoal::test
