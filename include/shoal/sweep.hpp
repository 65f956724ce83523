// The test over a grid or a sample of its settings (docs/sweeps.md).
#pragma once

#include "shoal/run.hpp"

namespace shoal {

/// Both are by the key of a setting of the test. The points are the full grid of the axes, times a Latin
/// hypercube over any ranges.
struct SweepPlan {
  Record axes;    ///< a list of values for each
  Record ranges;  ///< [low, high] for each; or for a setting such as filter.cv, one such pair for each end

  /// The keys of both.
  [[nodiscard]] std::vector<std::string> varied() const;

  SHOAL_FIELDS(axes, ranges)
  bool operator==(const SweepPlan&) const = default;
};

/// Reads a TOML plan, or one that ships with shoal, such as "choices". Its other settings go into `config`.
SweepPlan read_plan(const std::string& path, Config& config);

struct SweepSettings : TestSettings {
  int samples = 100;
  CalibrationSettings calibration;

  /// Under an axis of presets, a setting follows the preset unless it differs from the base preset's value,
  /// or its key is here.
  std::vector<std::string> held;

  void list(SettingList& settings) {
    TestSettings::list(settings);
    settings({"samples", "points of a Latin hypercube over a plan's [ranges]", {1, 1e5}}, samples);
    calibration.list(settings);
  }
  void note_given(const Config& config);
};

struct SweepPoint {
  Record settings;  ///< its value on each axis
  std::size_t stocks = 0;
  std::size_t fitted_stocks = 0;
  double attempts_per_series = missing;
  std::vector<TestedStatistic> statistics;  ///< by statistic::Index; empty if it did not run
  std::string reason;                       ///< why it could not
  MeanSigmas sigma;

  void list(Fields& fields) {
    fields("settings", settings);
    if (fields.is_reading() ? fields.has("stocks") : !statistics.empty()) {
      SHOAL_LIST(fields, stocks, fitted_stocks, attempts_per_series);
      sigma.list(fields);
      fields("statistics", by_name(statistics));
    } else {
      fields.derived("statistics", Value());
      fields("reason", reason);
    }
  }
};

/// How far an axis moves one statistic. A range is the gap between the means of its highest and lowest level.
struct AxisEffect {
  double z_range = missing;
  double z_variance_share = missing;  ///< that the levels explain
  double null_range = missing;
  double calibrated_p_range = missing;  ///< in a calibrated sweep

  void list(Fields& fields, const std::string& statistic) {
    fields(statistic + "_z_range", z_range);
    fields(statistic + "_z_variance_share", z_variance_share);
    fields(statistic + "_null_range", null_range);
    fields.if_present(statistic + "_calibrated_p_range", calibrated_p_range);
  }
};

struct AxisInfluence {
  std::string axis;
  AxisEffect median_minimum;
  AxisEffect share_collapsed;

  void list(Fields& fields) {
    fields("axis", axis);
    median_minimum.list(fields, "median_minimum");
    share_collapsed.list(fields, "share_collapsed");
  }
};

struct SweepResult : Result {
  SweepSettings settings;
  SweepPlan plan;
  std::size_t simulations = 0;  ///< points that differ only in their scoring share one
  std::uint64_t series = 0;
  std::size_t failed_points = 0;
  std::vector<std::string> from_preset;  ///< the settings that followed an axis of presets
  std::vector<AxisInfluence> influence;  ///< the most influential axis first
  std::vector<SweepPoint> points;

  void list(Fields& fields) {
    SHOAL_LIST(fields, plan, simulations, series, failed_points);
    fields.if_present("from_preset", from_preset);
    SHOAL_LIST(fields, influence, left_out, points);
  }
};

/// `shoal sweep`. Every point has the same seed.
SweepResult sweep(const TestData& data, const SweepPlan& plan, const SweepSettings& settings = {},
                  const Context& context = {});

struct PlannedPoint {
  Record settings;
  std::string reason;  ///< if it is known not to run

  void list(Fields& fields) {
    fields("settings", settings);
    fields.if_present("reason", reason);
  }
};

struct SweepPreview : Result {
  SweepSettings settings;
  SweepPlan plan;
  std::size_t simulations = 0;
  std::vector<PlannedPoint> points;
  double estimated_seconds = missing;  ///< from a timed sample

  void list(Fields& fields) {
    fields.derived("dry_run", true);
    SHOAL_LIST(fields, plan, simulations, points);
  }

  /// What differs from run to run.
  void list_run(Fields& fields) { fields("estimated_seconds", estimated_seconds); }
};

/// `shoal sweep --dry-run`.
SweepPreview preview_sweep(const TestData& data, const SweepPlan& plan, const SweepSettings& settings = {},
                           const Context& context = {});

Output output_of(const SweepResult& result);
Output output_of(const SweepPreview& result);

}  // namespace shoal
