#include "host/analyses/sweep/sweep.hpp"

#include <mutex>

#include "host/analyses/common/run_job.hpp"
#include "host/analyses/randomization/calibration.hpp"
#include "host/analyses/randomization/experiments.hpp"
#include "host/analyses/randomization/statistics.hpp"
#include "host/analyses/sweep/influence.hpp"
#include "host/analyses/sweep/plan.hpp"
#include "host/analyses/sweep/unused_axes.hpp"
#include "host/core/files.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/settings/config.hpp"
#include "host/stocks/fit_table.hpp"

namespace shoal {
namespace {

/// These bound a thread's table of window scores, and the cache of fits.
constexpr std::size_t most_scorings = 128;
constexpr std::size_t most_cached_fits = 64;

/// Expresses the settings as changes to their preset, so that a point can apply them to another preset.
Config base_config(const SweepSettings& settings) {
  Config config(name_of(settings.null.fit.preset));
  for (const auto& [key, value] : SettingList(settings).values()) {
    const bool is_held = is_among(settings.held, key) || value != value_of(config, key);
    if (is_held && !value.is_none()) assign(config, key, value, "the settings");
  }
  return config;
}

template <class Settings>
std::string key_without(const Settings& settings, const Names& ignored) {
  Record values = SettingList(settings).values();
  for (const std::string& key : ignored) values.erase(key);
  return hash_of(written(values));
}

/// Points with equal keys can share a simulation.
std::string simulation_key(const NullModel& null) { return key_without(null, {"preset", "recovery_level"}); }

/// Points with equal keys differ only in their filters, so they can share their simulated attempts.
std::string attempts_key(const TestSettings& settings) {
  return key_without(settings, {"preset", "filter.cv", "filter.beta", "filter.noise", "sketch"});
}

class SweepJob final : public JobFor<SweepResult> {
 public:
  SweepJob(const TestData& data, const SweepPlan& plan, const SweepSettings& settings, const Team& team)
      : data_(data), initial_(begun<SweepResult>(settings)), base_(base_config(settings)) {
    take_input(data, initial_);
    check_plan(plan);
    initial_.plan = plan;
    std::map<std::string, std::size_t> open_tasks;
    UnusedAtEveryPoint unused(plan, settings);
    for (Record& values : plan_points(plan, settings)) {
      team.check_stop();
      Point& point = points_.emplace_back();
      point.values = std::move(values);
      try {
        const TestSettings own = settings_of(point);
        assign_task(point, own, open_tasks);
        unused.add_point(own);
      } catch (const InputError& error) {
        point.reason = message_of(error);
      }
    }
    if (sizes_.empty())
      throw input_error("no point of the plan can run. The first: {}", points_.front().reason);
    assign_filter_groups();
    unused.warn(initial_.warnings);
    warn_of_held_settings(plan, base_, initial_.warnings);
    if (settings.calibration.calibrate) check_study_count(settings.calibration.studies, points_.size());
    calibration_ = std::make_unique<Calibration>(sizes_, settings.calibration);
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override { return calibration_->sizes(); }
  [[nodiscard]] bool survives_failure(std::size_t /*task*/) const override { return true; }

  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    TestSetup real;
    for (const std::size_t point : task_points_[calibration_->test_of(task)]) {
      team.check_stop();
      const TestSettings own = settings_of(points_[point]);
      if (real.criteria.empty()) real.null = own.null;
      real.criteria.push_back(criteria_of(own));
    }
    real.fits = fits_for(real.null.fit, team);
    return calibration_->test_for(task, real, team).task();
  }

  [[nodiscard]] SweepResult finish(const JobState& state, const Team& team) const override {
    SweepResult result = initial_;
    result.simulations = sizes_.size();
    result.points.reserve(points_.size());
    std::string first_reason;
    const Point* first_that_ran = nullptr;
    for (const Point& point : points_) {
      team.check_stop();
      SweepPoint& row = result.points.emplace_back(finished_point(point, state, team));
      if (!row.reason.empty()) {
        if (++result.failed_points == 1) first_reason = row.reason;
        unmark(row.reason, result);
        continue;
      }
      warn_of_deep_falls(row.statistics, result.warnings);
      if (first_that_ran == nullptr) first_that_ran = &point;
      if (point.scoring == 0) result.series += sizes_[point.task].replicates * row.stocks;
    }
    if (first_that_ran == nullptr)
      throw input_error("no point of the plan could run. The first: {}", first_reason);

    const std::shared_ptr<const FittedData> fits = fits_for(settings_of(*first_that_ran).null.fit, team);
    add_warnings(fits->warnings, result);
    if (result.failed_points > 0) {
      result.warnings.push_back(
          fmt::format("{} could not run; each is recorded with its reason. The first: {}",
                      counted(result.failed_points, "point"), first_reason));
    }
    calibration_->failures(state).warn(result);
    result.from_preset = keys_from_preset();
    result.influence = axis_influence(result);
    leave_out(fits->left_out, result);
    return result;
  }

  [[nodiscard]] SweepPreview preview() const {
    SweepPreview preview;
    static_cast<Result&>(preview) = initial_;
    preview.settings = initial_.settings;
    preview.plan = initial_.plan;
    preview.simulations = sizes_.size();
    for (const Point& point : points_) preview.points.push_back({point.values, point.reason});
    for (PlannedPoint& point : preview.points) unmark(point.reason, preview);
    return preview;
  }

 private:
  struct Point {
    Record values;
    std::string reason;  ///< why its settings are not valid
    std::size_t task = 0;
    std::size_t scoring = 0;
    std::string attempts_key;
  };

  [[nodiscard]] TestSettings settings_of(const Point& point) const {
    Config own = base_;
    for (const auto& [key, value] : point.values) assign(own, key, value, "the plan");
    auto settings = settings_from<TestSettings>(own);
    // Under an axis of noises, regime_years applies only to the points that have regime noise.
    if (point.values.contains("noise") && settings.null.noise != Noise::regime)
      settings.null.regime_years = NullModel().regime_years;
    return settings;
  }

  /// Adds the latest point to the task that has its simulation, if that has room, or else to a new one.
  void assign_task(Point& point, const TestSettings& own, std::map<std::string, std::size_t>& open_tasks) {
    make_scoring(own);
    check_null(own.null);
    const auto [open, is_new] = open_tasks.try_emplace(simulation_key(own.null));
    if (is_new || task_points_[open->second].size() == most_scorings) {
      open->second = task_points_.size();
      task_points_.emplace_back();
      sizes_.emplace_back();
    }
    point.attempts_key = attempts_key(own);
    point.task = open->second;
    point.scoring = task_points_[point.task].size();
    task_points_[point.task].push_back(points_.size() - 1);
    const std::size_t stocks = data_.tables.empty() ? data_.stocks.size() : data_.tables.front().rows.size();
    sizes_[point.task] = test_size(own.null, stocks, point.scoring + 1);
  }

  /// Two tasks are in the same filter group if their corresponding points differ only in their filters.
  void assign_filter_groups() {
    std::map<std::string, std::size_t> filter_groups;
    for (std::size_t task = 0; task < sizes_.size(); ++task) {
      std::string keys;
      for (const std::size_t point : task_points_[task]) keys += points_[point].attempts_key;
      sizes_[task].filter_group =
          filter_groups.try_emplace(hash_of(keys), filter_groups.size() + 1).first->second;
    }
  }

  [[nodiscard]] std::shared_ptr<const FittedData> fits_for(const FitSettings& settings,
                                                           const Team& team) const {
    const std::string key = written(fit_values(settings));
    {
      const std::lock_guard lock(mutex_);
      if (const auto cached = cached_fits_.find(key); cached != cached_fits_.end()) return cached->second;
    }
    auto fits = std::make_shared<const FittedData>(fit_data(data_, settings, team));
    const std::lock_guard lock(mutex_);
    if (cached_fits_.size() == most_cached_fits) cached_fits_.clear();
    return cached_fits_[key] = fits;
  }

  [[nodiscard]] SweepPoint finished_point(const Point& point, const JobState& state, const Team& team) const {
    const std::string& reason = point.reason.empty() ? state.at(point.task).failure : point.reason;
    if (!reason.empty()) return {.settings = point.values, .reason = reason};
    const TaskState& done = state.at(point.task);
    const TestFacts& facts = facts_of(done);
    const std::uint64_t series = sizes_[point.task].replicates * facts.stocks;
    const Value& own_significance = point.values["significance"];
    const double significance =
        own_significance.is_none() ? initial_.settings.scoring.significance : own_significance.number();
    return {.settings = point.values,
            .stocks = facts.stocks,
            .fitted_stocks = facts.fitted_stocks,
            .attempts_per_series = attempts_per_series(done.tally.rejected, series),
            .statistics = calibration_->statistics(state, point.task, point.scoring, significance, team),
            .sigma = {.fitted = facts.fitted_sigma, .simulated = done.tally.sigma.mean()}};
  }

  [[nodiscard]] Names keys_from_preset() const {
    if (!initial_.plan.axes.contains("preset")) return {};
    Names keys = keys_of<TestSettings>();
    std::erase_if(keys, [&](const std::string& key) { return !is_in_presets(key) || base_.is_given(key); });
    return keys;
  }

  const TestData& data_;
  SweepResult initial_;
  Config base_;
  std::vector<Point> points_;
  std::vector<std::vector<std::size_t>> task_points_;
  std::vector<TaskSize> sizes_;  ///< the sizes of the tests of the real stocks
  std::unique_ptr<Calibration> calibration_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, std::shared_ptr<const FittedData>> cached_fits_;  ///< keyed by FitSettings
};

}  // namespace

std::unique_ptr<JobFor<SweepResult>> make_sweep_job(const TestData& data, const SweepPlan& plan,
                                                    const SweepSettings& settings, const Team& team) {
  return std::make_unique<SweepJob>(data, plan, settings, team);
}

SweepResult sweep(const TestData& data, const SweepPlan& plan, const SweepSettings& settings,
                  const Context& context) {
  return run_job(SweepJob(data, plan, settings, Team(context)), context);
}

SweepPreview preview_sweep(const TestData& data, const SweepPlan& plan, const SweepSettings& settings,
                           const Context& context) {
  const Team team(context);
  const SweepJob job(data, plan, settings, team);
  const Backend backend(context, Demand::of(job.sizes()));
  SweepPreview preview = job.preview();
  preview.ran_on = backend.describe();
  preview.estimated_seconds = estimate_seconds(job, backend, team);
  return concluded(std::move(preview), context);
}

}  // namespace shoal
