// What a pass takes to the device, and what it brings back.
#pragma once

#include "kernels/cuda/device.hpp"
#include "kernels/cuda/fused/pass.hpp"

namespace shoal::kernels::cuda::fused {

Variant variant_of(const NullSettings& null);

/// A request that is under way.
struct Order {
  /// Empties the request's results.
  explicit Order(Request& asked);

  [[nodiscard]] std::uint64_t replicates_left() const {
    return request->is_exhausted ? 0 : request->range.count - done;
  }
  [[nodiscard]] int window_stride() const;
  /// Of device memory.
  [[nodiscard]] std::size_t replicate_bytes() const;

  Request* request;
  SetupStorage storage;
  std::uint64_t done = 0;
};

/// An order's next replicates.
struct Part {
  Order* order = nullptr;
  std::uint64_t replicates = 0;
};

class Buffers {
 public:
  Buffers(int seats, const Stream& stream);

  /// Each part becomes a piece. Throws OutOfDeviceMemory.
  Pass upload(const std::vector<Part>& parts);

  /// Waits for the device.
  Progress progress();

  /// Waits for the device, and adds the results of the last pass to its parts' requests.
  void deliver(const std::vector<Part>& parts);

 private:
  /// Where a piece begins in each array.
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

    [[nodiscard]] Offsets after(const Part& part) const;
  };

  void upload_setups(const std::vector<Part>& parts);
  [[nodiscard]] Piece piece_of(const Part& part, std::size_t index) const;
  void deliver_rows(const Part& part, const Offsets& at) const;
  void deliver_slots(const Part& part, const Offsets& at) const;

  const Stream& stream_;
  std::vector<Offsets> offsets_;  ///< of the last pass's pieces, and of their end
  WindowWaves window_waves_;

  DeviceArray<Waves> waves_;
  DeviceArray<int> first_waves_;
  DeviceArray<SeriesTables> series_tables_;
  DeviceArray<Piece> pieces_;
  DeviceArray<float> tables_;
  DeviceArray<Periodogram> shapes_;
  DeviceArray<Scoring> scorings_;
  DeviceArray<double> observed_;

  DeviceArray<Progress> progress_;
  DeviceArray<Bookmark> bookmarks_;
  DeviceArray<WindowLabel> labels_;
  DeviceArray<SlotTrace> traces_;
  DeviceArray<float> windows_, fields_, rows_;

  DeviceArray<PieceState> states_;
  DeviceArray<StatisticTotals> totals_;
  DeviceArray<std::uint64_t> curve_totals_;
};

}  // namespace shoal::kernels::cuda::fused
