#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

#include "kernels/experiment.hpp"
#include "shoal/context.hpp"

namespace shoal::kernels {

/// What became of an attempt. A rejection is charged to the first check that fails, in this order.
struct Verdict {
  enum : int { density, noise, cv, beta, accepted };
};

/// The number of attempts rejected, by verdict.
using Rejections = std::array<std::uint64_t, Verdict::accepted>;

struct Replicates {
  std::uint64_t first = 0;
  std::uint64_t count = 0;

  [[nodiscard]] std::uint64_t end() const { return first + count; }
  bool operator==(const Replicates&) const = default;
};

/// The reduced results of consecutive replicates.
struct Outcome {
  std::size_t replicates = 0;
  std::vector<float> values;  ///< [row][replicate]; see Rows, or Yield for a harvest that is traced
  Rejections rejected{};
  HarvestTotals harvest;

  bool traced = false;                  ///< set by the caller to get the two lists below
  std::vector<std::uint32_t> attempts;  ///< [slot][replicate]: the attempt accepted, from 0
  std::vector<float> minima;            ///< [slot][replicate]; zero in a harvest experiment

  void reset(const Experiment& experiment, std::size_t count) {
    SHOAL_EXPECT(experiment.is_well_formed());
    replicates = count;
    const int traced_yields = traced ? Yield::row(experiment.harvest.scenario_count(), 0) : 0;
    values.resize(count * (experiment.row_count() + traced_yields));
    harvest.reset(experiment.harvest);
    rejected = {};
    attempts.assign(traced ? count * experiment.null.slots : 0, 0);
    minima.assign(attempts.size(), 0);
  }
  [[nodiscard]] int row_count() const { return static_cast<int>(values.size() / replicates); }
  float& at(int row, std::size_t replicate) {
    SHOAL_EXPECT(replicate < replicates && row * replicates < values.size());
    return values[row * replicates + replicate];
  }
  [[nodiscard]] std::span<const float> row(int index) const {
    return {values.data() + index * replicates, replicates};
  }
};

/// A slot used all its attempts. The host finds out which filter is to blame.
class AttemptsExhausted : public RunError {
 public:
  AttemptsExhausted() : RunError("no simulated series passed the filters") {}
};

inline void check_stop(const std::stop_token& stop) {
  if (stop.stop_requested()) throw Stopped();
}

/// One thread's back end. What a replicate gives never depends on the range that it is asked for in.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Builds tables and plans, reusing those of the last experiment where they fit.
  virtual void load(const Experiment& experiment) = 0;
  /// Throws AttemptsExhausted, or Stopped within a few attempts of a request.
  virtual void simulate(Replicates range, Outcome& outcome) = 0;

  std::stop_token stop;
};

}  // namespace shoal::kernels
