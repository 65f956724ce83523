#include "tests/ptx/launch.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <list>

#include "tests/ptx/warp.hpp"

namespace shoal::test::ptx {
namespace {

class RunningBlock {
 public:
  RunningBlock(const Running& running, std::uint32_t index)
      : memory_(running.memory), block_{.index = index} {
    const Launch& launch = running.launch;
    for (const std::size_t bytes : launch.kernel->shared_sizes)
      block_.shared.emplace_back(block_.shared.empty() ? launch.dynamic_shared_bytes : bytes);
    for (std::uint32_t first = 0; first < launch.block_size; first += warp_size)
      warps_.emplace_back(running, block_, first);
    if (launch.is_reversed) warps_.reverse();
  }

  /// Gives each warp a turn. Returns whether any has more to do.
  bool take_turn() {
    for (Warp& warp : warps_) warp.take_turn();
    warps_.remove_if(std::mem_fn(&Warp::has_ended));
    if (std::all_of(warps_.begin(), warps_.end(), std::mem_fn(&Warp::is_at_barrier))) {
      block_.synced = ++memory_.clock;
      for (Warp& warp : warps_) warp.pass_barrier();
      block_.vote = false;
    }
    return !warps_.empty();
  }

 private:
  GlobalMemory& memory_;
  Block block_;
  std::list<Warp> warps_;
};

}  // namespace

void Launch::set_parameters(void* const* arguments) {
  for (std::size_t i = 0; i < kernel->parameter_sizes.size(); ++i) {
    parameters.resize(kernel->parameter_offsets[i] + kernel->parameter_sizes[i]);
    std::memcpy(&parameters[kernel->parameter_offsets[i]], arguments[i], kernel->parameter_sizes[i]);
  }
}

void execute(const Launch& launch, GlobalMemory& memory, Counts& counts) {
  ++counts.launches;
  const Running running{.launch = launch, .memory = memory, .counts = counts, .launched = ++memory.clock};
  std::list<RunningBlock> resident;
  std::uint32_t started = 0;
  while (started < launch.blocks || !resident.empty()) {
    while (started < launch.blocks && resident.size() < launch.resident_blocks)
      resident.emplace(launch.is_reversed ? resident.begin() : resident.end(), running, started++);
    resident.remove_if([](RunningBlock& block) { return !block.take_turn(); });
  }
}

}  // namespace shoal::test::ptx
