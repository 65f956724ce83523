#include "kernels/cuda/engine.hpp"

#include "kernels/cuda/cufft/pipeline.hpp"
#include "kernels/cuda/fused/path.hpp"

namespace shoal::kernels::cuda {
namespace {

/// Sends each request down its path. A path is set up when it is first needed.
class TwoPaths final : public DeviceEngine {
 public:
  explicit TwoPaths(const Options& options) : options_(options), stream_(options.device) {}
  TwoPaths(const TwoPaths&) = delete;
  TwoPaths& operator=(const TwoPaths&) = delete;
  /// The members are released after this, perhaps on a thread that has never chosen a device.
  ~TwoPaths() override { ignore_error(cudaSetDevice(options_.device)); }

  void load(const Experiment& experiment) override { experiment_ = experiment; }

  void simulate(Replicates range, Outcome& outcome) override {
    Request request{.experiment = &experiment_, .range = range, .kept = range.count};
    request.outcome.traced = outcome.traced;
    fulfil({&request, 1});
    if (request.is_exhausted) throw AttemptsExhausted();
    outcome = std::move(request.outcome);
  }

  void fulfil(std::span<Request> requests) override {
    SHOAL_CHECKED(cudaSetDevice(options_.device));
    std::vector<Request*> fusable;
    for (Request& request : requests) {
      SHOAL_EXPECT(options_.path != Path::fused || can_fuse(*request.experiment));
      if (options_.path != Path::cufft && can_fuse(*request.experiment)) {
        fusable.push_back(&request);
        continue;
      }
      if (!pipeline_) pipeline_ = make_pipeline(options_.batch, stream_);
      pipeline_->fulfil(request, stop);
      batch_ = pipeline_->batch();
    }
    if (fusable.empty()) return;
    if (!fused_) fused_.emplace(options_, stream_);
    fused_->fulfil(fusable, stop);
    batch_ = fused_->batch();
  }

  [[nodiscard]] int batch() const override { return batch_; }
  [[nodiscard]] std::uint64_t attempts_made() const override {
    return (fused_ ? fused_->attempts_made() : 0) + (pipeline_ ? pipeline_->attempts_made() : 0);
  }

 private:
  Options options_;
  Stream stream_;
  Experiment experiment_;
  std::optional<fused::FusedPath> fused_;
  std::unique_ptr<CufftPath> pipeline_;
  int batch_ = 0;
};

}  // namespace

std::unique_ptr<DeviceEngine> make_engine(const Options& options) {
  return std::make_unique<TwoPaths>(options);
}

}  // namespace shoal::kernels::cuda
