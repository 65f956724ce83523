#pragma once

#include <memory>
#include <mutex>

#include "host/engine/job.hpp"
#include "host/fit/study.hpp"

namespace shoal {

/// `shoal sweep`. Every point has the same seed, and points that differ only in their scoring are one task.
class SweepJob final : public Job {
 public:
  SweepJob(TestInput input, const Config& config, Json plan);

  [[nodiscard]] std::vector<TaskSize> sizes() const override { return sizes_; }
  [[nodiscard]] Task prepare(std::size_t task) const override;
  [[nodiscard]] bool survives_failure(std::size_t /*task*/) const override { return true; }
  [[nodiscard]] Result finish(const Progress& progress) const override;

  /// For --dry-run: the points, with the reason for each that is known not to run.
  [[nodiscard]] Result preview() const;

 private:
  struct Point {
    Json settings;
    std::string reason;  ///< why its settings are not valid
    std::size_t task = 0;
    std::size_t scoring = 0;
  };

  [[nodiscard]] Config config_of(const Point& point) const;
  [[nodiscard]] std::shared_ptr<const Study> study_for(const Config& config) const;

  TestInput input_;
  Config config_;
  Json plan_;
  std::vector<Point> points_;
  std::vector<std::vector<std::size_t>> task_points_;
  std::vector<TaskSize> sizes_;

  mutable std::mutex mutex_;
  mutable std::map<std::string, std::shared_ptr<const Study>> studies_;  ///< by the settings of the fit
};

}  // namespace shoal
