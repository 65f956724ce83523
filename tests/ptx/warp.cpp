#include "tests/ptx/warp.hpp"

#include <bit>
#include <climits>
#include <cstring>

namespace shoal::test::ptx {
namespace {

/// Short enough that warps which share a queue each get a fair part of it, as they would on a GPU.
constexpr int instructions_in_a_turn = 2000;
constexpr std::uint32_t whole_warp = ~0U;

bool holds(std::uint32_t mask, int lane) { return (mask >> lane & 1U) != 0; }

/// Values of 1, 2, 4 or 8 bytes.
std::uint64_t load_value(const std::byte* place, int bytes, bool is_signed) {
  std::uint64_t value = 0;
  // A copy of a known size is one instruction, and nearly all are words.
  bytes == 4 ? std::memcpy(&value, place, 4) : std::memcpy(&value, place, bytes);
  const int spare_bits = 64 - 8 * bytes;
  return is_signed ? static_cast<std::int64_t>(value << spare_bits) >> spare_bits : value;
}

void store_value(std::byte* place, int bytes, std::uint64_t value) {
  bytes == 4 ? std::memcpy(place, &value, 4) : std::memcpy(place, &value, bytes);
}

}  // namespace

Warp::Warp(const Running& running, Block& block, std::uint32_t first_thread)
    : running_(running), kernel_(*running.launch.kernel), block_(block), registers_(kernel_.registers) {
  const Launch& launch = running.launch;
  const std::uint32_t block_first = block.index * launch.block_size;
  accessor_ = {.warp_first = block_first + first_thread,
               .block_first = block_first,
               .block_size = launch.block_size,
               .launched = running.launched};
  registers_[Special::block_size].fill(launch.block_size);
  registers_[Special::block].fill(block.index);
  registers_[Special::grid_size].fill(launch.blocks);
  for (int lane = 0; lane < warp_size; ++lane) {
    const Mask own = 1U << lane;
    registers_[Special::thread][lane] = first_thread + lane;
    registers_[Special::lane][lane] = lane;
    registers_[Special::lanes_below][lane] = own - 1;
    registers_[Special::lanes_to][lane] = (own - 1) | own;
    registers_[Special::lanes_from][lane] = ~(own - 1);
    if (first_thread + lane < launch.block_size) live_ |= own;
  }
  regroup(0);
}

void Warp::write(Operand operand, const Lanes& values, Mask lanes) {
  Lanes& target = registers_[operand.index];
  for (std::uint64_t lane = 0; lane < warp_size; ++lane) {
    const std::uint64_t chosen = 0 - (std::uint64_t{lanes} >> lane & 1U);
    target[lane] = (values[lane] & chosen) | (target[lane] & ~chosen);
  }
}

Warp::Mask Warp::where_true(Operand predicate) const {
  const Lanes& values = read(predicate);
  std::uint64_t mask = 0;
  for (std::uint64_t lane = 0; lane < warp_size; ++lane) mask |= (values[lane] & 1U) << lane;
  return static_cast<Mask>(mask);
}

void Warp::regroup(int next, Mask jumping, int target) {
  const bool stay_together = active_ == live_ && parked_ == 0 && (jumping == 0 || jumping == active_);
  if (stay_together) {
    place_ = jumping == 0 ? next : target;
    meeting_ = INT_MAX;
    return;
  }
  place_ = INT_MAX;
  for (int lane = 0; lane < warp_size; ++lane) {
    if (holds(active_, lane)) places_[lane] = holds(jumping, lane) ? target : next;
    if (holds(live_ & ~parked_, lane)) place_ = std::min(place_, places_[lane]);
  }
  if (live_ != 0 && place_ == INT_MAX)
    throw Fault("a deadlock: lanes of a warp wait at different instructions");
  active_ = 0;
  meeting_ = INT_MAX;
  for (int lane = 0; lane < warp_size; ++lane) {
    if (!holds(live_, lane)) continue;
    if (places_[lane] == place_) active_ |= 1U << lane;
    if (places_[lane] > place_) meeting_ = std::min(meeting_, places_[lane]);
  }
  parked_ &= ~active_;
}

Warp::Mask Warp::members_of(const Instruction& instruction) const {
  if (instruction.action == Action::sync_block) return live_;
  Mask members = 0;
  for (int lane = 0; lane < warp_size; ++lane) {
    if (!holds(active_, lane)) continue;
    const auto named = static_cast<Mask>(read(instruction.sources.back())[lane]);
    if (!holds(named, lane)) throw Fault("a lane is not in its own mask");
    members |= named;
  }
  return members & live_;
}

void Warp::take_turn() {
  for (int issued = 0; issued < instructions_in_a_turn && live_ != 0 && !is_at_barrier_; ++issued) {
    const Instruction& instruction = kernel_.code[place_];
    try {
      if (!step(instruction)) return;
    } catch (const Fault& fault) {
      throw Fault(std::string(fault.what()) + ", in thread " + std::to_string(accessor_.thread) +
                  " at line " + std::to_string(instruction.line) + " of the PTX");
    }
  }
}

bool Warp::step(const Instruction& instruction) {
  const Action action = instruction.action;
  const bool is_collective = action == Action::shuffle || action == Action::vote ||
                             action == Action::sync_warp || action == Action::sync_block;
  if (is_collective && (members_of(instruction) & ~active_) != 0) {
    parked_ |= active_;
    regroup(place_);
    return true;
  }
  running_.counts.instructions += warp_size;
  running_.counts.active_instructions += std::popcount(active_);
  Mask lanes = active_;
  if (instruction.is_guarded)
    lanes &= instruction.guard_is_negated ? ~where_true(instruction.guard) : where_true(instruction.guard);

  switch (action) {
    case Action::arithmetic: calculate(instruction, lanes); break;
    case Action::unpack: unpack(instruction, lanes); break;
    case Action::load:
    case Action::store:
    case Action::atomic: access_memory(instruction, lanes); break;
    case Action::shuffle: shuffle(instruction, lanes); break;
    case Action::vote: vote(instruction, lanes); break;
    case Action::branch: regroup(place_ + 1, lanes, instruction.target); return true;
    case Action::exit:
      live_ &= ~lanes;
      active_ &= ~lanes;
      parked_ = 0;  // They may have been waiting for these.
      regroup(place_ + 1);
      return true;
    case Action::sync_warp:
      if (lanes != live_) throw Fault("a __syncwarp of part of a warp, which is not modelled");
      accessor_.warp_synced = ++running_.memory.clock;
      break;
    case Action::sync_block:
      if (instruction.mode == Mode::any && (where_true(instruction.sources.back()) & lanes) != 0)
        block_.vote = true;
      is_at_barrier_ = true;
      return false;
    case Action::yield:
    case Action::nothing: break;
  }
  if (++place_ == meeting_) regroup(place_);
  return action != Action::yield;
}

void Warp::pass_barrier() {
  Lanes votes;
  votes.fill(block_.vote ? 1 : 0);
  for (const Operand result : kernel_.code[place_].results) write(result, votes, active_);
  accessor_.block_synced = block_.synced;
  is_at_barrier_ = false;
  ++place_;
}

void Warp::calculate(const Instruction& instruction, Mask lanes) {
  const std::vector<Operand>& from = instruction.sources;
  Lanes values;
  Lanes& result = lanes == whole_warp ? registers_[instruction.results[0].index] : values;
  instruction.arithmetic(result, read(from[0]), read(from[1]), read(from[2]));
  if (lanes != whole_warp) write(instruction.results[0], values, lanes);
}

void Warp::unpack(const Instruction& instruction, Mask lanes) {
  Lanes values = read(instruction.sources[0]);
  write(instruction.results[0], values, lanes);
  for (std::uint64_t& value : values) value >>= 32U;
  write(instruction.results[1], values, lanes);
}

void Warp::shuffle(const Instruction& instruction, Mask lanes) {
  const std::vector<Operand>& from = instruction.sources;
  Lanes values{};
  Lanes is_within{};
  for (int lane = 0; lane < warp_size; ++lane) {
    if (!holds(lanes, lane)) continue;
    const int step = static_cast<int>(read(from[1])[lane] % warp_size);
    // The third operand packs the bits that number a lane's segment, and the last lane within one.
    const int segment_bits = static_cast<int>((read(from[2])[lane] >> 8U) % warp_size);
    const int first = lane & segment_bits;
    const int limit = first | (static_cast<int>(read(from[2])[lane] % warp_size) & ~segment_bits);
    int source = first | (step & ~segment_bits);
    if (instruction.mode == Mode::up) source = lane - step;
    if (instruction.mode == Mode::down) source = lane + step;
    if (instruction.mode == Mode::butterfly) source = lane ^ step;
    is_within[lane] = (instruction.mode == Mode::up ? source >= limit : source <= limit) ? 1 : 0;
    if (is_within[lane] == 0) source = lane;
    // What an inactive lane gives is undefined. As a float, this is NaN.
    values[lane] = holds(lanes, source) ? read(from[0])[source] : ~0U;
  }
  write(instruction.results[0], values, lanes);
  if (instruction.results.size() > 1) write(instruction.results[1], is_within, lanes);
}

void Warp::vote(const Instruction& instruction, Mask lanes) {
  const Mask ayes = where_true(instruction.sources[0]);
  Lanes values;
  for (int lane = 0; lane < warp_size; ++lane) {
    const Mask voters = lanes & read(instruction.sources[1])[lane];
    values[lane] = ayes & voters;
    if (instruction.mode == Mode::any) values[lane] = (ayes & voters) != 0 ? 1 : 0;
    if (instruction.mode == Mode::all) values[lane] = (ayes & voters) == voters ? 1 : 0;
  }
  write(instruction.results[0], values, lanes);
}

std::byte* Warp::locate(const Instruction& instruction, std::uint64_t address, std::size_t bytes) {
  const Launch& launch = running_.launch;
  const Access access{.reads = instruction.action != Action::store,
                      .writes = instruction.action != Action::load,
                      .is_strong = instruction.is_strong};
  if (instruction.space == Space::parameter) {
    if (access.writes || address + bytes > launch.parameters.size()) throw Fault("a parameter out of bounds");
    return const_cast<std::byte*>(&launch.parameters[address]);
  }
  if (instruction.space == Space::shared) {
    const std::uint64_t variable = static_cast<std::uint32_t>(address) / shared_spacing - 1;
    if (variable >= block_.shared.size()) throw Fault("an access out of bounds");
    block_.shared[variable].check(address % shared_spacing, bytes, access, accessor_);
    return block_.shared[variable].data() + address % shared_spacing;
  }
  auto* const place = reinterpret_cast<std::byte*>(address);
  Region* const region = running_.memory.find(place, bytes);
  if (region == nullptr) throw Fault("an access out of bounds");
  const bool was_read = region->check(place - region->data(), bytes, access, accessor_);
  Counts& counts = running_.counts;
  (region->is_table && was_read ? counts.reread_table_bytes : counts.bytes) +=
      instruction.action == Action::atomic ? 2 * bytes : bytes;
  return place;
}

void Warp::access_memory(const Instruction& instruction, Mask lanes) {
  const bool stores = instruction.action == Action::store;
  const std::size_t count = stores ? instruction.sources.size() - 1 : instruction.results.size();
  const int size = instruction.value_bytes;
  const Lanes& addresses = read(instruction.sources[0]);
  accessor_.now = running_.memory.clock;
  if (instruction.space == Space::parameter && instruction.sources[0].is_constant) {
    const std::byte* const place = locate(instruction, addresses[0] + instruction.offset, count * size);
    for (std::size_t i = 0; i < count; ++i) {
      Lanes values;
      values.fill(load_value(place + i * size, size, instruction.is_signed));
      write(instruction.results[i], values, lanes);
    }
    return;
  }
  for (int turn = 0; turn < warp_size; ++turn) {
    const int lane = running_.launch.is_reversed ? warp_size - 1 - turn : turn;
    if (!holds(lanes, lane)) continue;
    accessor_.thread = accessor_.warp_first + lane;
    std::byte* const place = locate(instruction, addresses[lane] + instruction.offset, count * size);
    if (instruction.action == Action::atomic) {
      Lanes values{};
      const std::uint64_t old = values[lane] = load_value(place, size, instruction.is_signed);
      instruction.arithmetic(values, values, read(instruction.sources[1]), values);
      store_value(place, size, values[lane]);
      registers_[instruction.results[0].index][lane] = old;
      continue;
    }
    for (std::size_t i = 0; i < count; ++i) {
      if (stores) {
        store_value(place + i * size, size, read(instruction.sources[1 + i])[lane]);
      } else {
        registers_[instruction.results[i].index][lane] =
            load_value(place + i * size, size, instruction.is_signed);
      }
    }
  }
}

}  // namespace shoal::test::ptx
