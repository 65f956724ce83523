// What a pass takes to the device, and what it brings back.
#pragma once

#include "kernels/cuda/fused/harvest_pass.hpp"
#include "kernels/cuda/fused/pass.hpp"

namespace shoal::kernels::cuda::fused {

Variant variant_of(const Experiment& experiment);

/// A request that is under way.
struct ActiveRequest {
  /// Empties the request's results.
  explicit ActiveRequest(Request& asked);

  [[nodiscard]] std::uint64_t replicates_left() const {
    return request->is_exhausted ? 0 : request->range.count - done;
  }
  [[nodiscard]] int window_stride() const;
  /// The device memory that one replicate needs.
  [[nodiscard]] std::size_t replicate_bytes() const;

  Request* request;
  SetupStorage storage;
  std::uint64_t done = 0;
};

/// The replicates of one request that go into the next pass.
struct RequestPart {
  ActiveRequest* active = nullptr;
  std::uint64_t replicates = 0;
};

class Buffers {
 public:
  Buffers(int threads, const Stream& stream);

  /// Uploads each part as a Subtask. Throws OutOfDeviceMemory.
  Pass upload(const std::vector<RequestPart>& parts);

  /// Waits for the device.
  Progress progress();

  /// Waits for the device, and adds the results of the last pass to its parts' requests. The rules of a
  /// harvest run now, since only now is it known that every series has an accepted attempt.
  void deliver(const std::vector<RequestPart>& parts, const std::stop_token& stop);

 private:
  /// Where a subtask begins in each array.
  struct Offsets {
    std::size_t tables = 0;
    std::size_t shapes = 0;
    std::size_t scorings = 0;
    std::size_t observed = 0;
    std::size_t items = 0;
    std::size_t segments = 0;
    std::size_t windows = 0;
    std::size_t fields = 0;
    std::size_t rows = 0;
    std::size_t totals = 0;
    std::size_t curve_totals = 0;

    [[nodiscard]] Offsets after(const RequestPart& part) const;
  };

  void upload_setups(const std::vector<RequestPart>& parts);
  [[nodiscard]] Subtask subtask_of(const RequestPart& part, std::size_t index) const;
  void harvest(const RequestPart& part, const Subtask& subtask, const std::stop_token& stop);
  void deliver_rows(const RequestPart& part, const Offsets& at) const;
  void deliver_slots(const RequestPart& part, const Offsets& at) const;

  const Stream& stream_;
  std::vector<Offsets> offsets_;  ///< one for each subtask of the last pass, and one for the end
  WindowTwiddles window_twiddles_;
  HarvestRunner harvest_runner_;

  DeviceArray<BinTwiddles> twiddles_;
  DeviceArray<int> first_twiddles_;
  DeviceArray<SeriesTables> series_tables_;
  DeviceArray<Subtask> subtasks_;
  DeviceArray<float> tables_;
  DeviceArray<Periodogram> shapes_;
  DeviceArray<Scoring> scorings_;
  DeviceArray<double> observed_;

  DeviceArray<Progress> progress_;
  DeviceArray<ResumePoint> resume_points_;
  DeviceArray<WindowLabel> labels_;
  DeviceArray<SlotTrace> traces_;
  DeviceArray<float> windows_, fields_, rows_;

  DeviceArray<SubtaskState> states_;
  DeviceArray<StatisticTotals> totals_;
  DeviceArray<std::uint64_t> curve_totals_;
};

}  // namespace shoal::kernels::cuda::fused
