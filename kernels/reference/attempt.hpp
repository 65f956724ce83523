// One attempt at an unfished series, step by step as docs/randomization.md describes it.
#pragma once

#include <optional>
#include <vector>

#include "kernels/engine.hpp"
#include "kernels/reference/population.hpp"
#include "kernels/stream.hpp"

namespace shoal::kernels::reference {

struct Attempt {
  int verdict = Verdict::density;
  std::uint32_t number = 0;
  KernelCentre drawn;
  Trajectory trajectory;
};

/// Returns nothing if every draw falls outside the density's limits.
std::optional<KernelCentre> draw_parameters(const Experiment& experiment, Address address);

Attempt make_attempt(const Experiment& experiment, Address address);

/// The slot's first accepted attempt. Adds the attempts before it to `rejected`.
Attempt first_accepted(const Experiment& experiment, std::uint64_t replicate, int slot, Rejections& rejected,
                       const std::stop_token& stop = {});

int window_length(const Experiment& experiment, std::uint64_t replicate, int slot);

}  // namespace shoal::kernels::reference
