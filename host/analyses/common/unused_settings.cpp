#include "host/analyses/common/unused_settings.hpp"

#include "host/core/rows.hpp"

namespace shoal {
namespace {

UnusedSettings unused_in_scoring(const ScoringSettings& scoring) {
  const std::string& definition = scoring.definition;
  const std::string why = fmt::format("with definition = \"{}\"", definition);
  const bool looks_back = definition.starts_with("process") || definition.starts_with("iucn");
  UnusedSettings unused;
  if (definition != "minimum") unused.push_back({{"threshold"}, why});
  if (definition != "logz") unused.push_back({{"log_z"}, why});
  if (!looks_back) unused.push_back({{"generation_time", "lookback."}, why});
  return unused;
}

}  // namespace

UnusedSettings unused_in_fit(const FitSettings& settings) {
  if (has_mortality(settings.model)) return {};
  return {{{"production.floor", "production.mortality", "production.bandwidth", "production.decay",
            "fixed.mortality"},
           fmt::format("with model = \"{}\"", name_of(settings.model))}};
}

UnusedSettings unused_in_null(const NullModel& null, bool uses_own_fit) {
  UnusedSettings unused = unused_in_fit(null.fit);
  if (uses_own_fit) {
    unused.push_back({{"density.bandwidth", "density.decay", "density.min_stocks", "density.resample",
                       "production.bandwidth", "production.decay", "pool"},
                      "where a stock is simulated from its own fit"});
  } else if (null.fixed.replace_density()) {
    unused.push_back({{"density.", "production.bandwidth", "production.decay", "redraw"},
                      "beside fixed.sigma, which replaces the density"});
  }
  if (null.fixed.length) unused.push_back({{"pool"}, "beside fixed.length"});
  if (null.noise != Noise::regime) unused.push_back({{"regime_years"}, "without noise = \"regime\""});
  return unused;
}

UnusedSettings unused_in_test(const TestSettings& settings, bool uses_own_fit) {
  UnusedSettings unused = unused_in_null(settings.null, uses_own_fit);
  append(unused, unused_in_scoring(settings.scoring));
  return unused;
}

UnusedSettings unused_in_calibration(const CalibrationSettings& settings) {
  if (settings.calibrate) return {};
  return {{{"studies", "study_replicates"}, "without " + option("--calibrate")}};
}

UnusedSettings unused_in_run(const RunSettings& settings) {
  UnusedSettings unused = unused_in_test(settings, settings.per_stock);
  append(unused, unused_in_calibration(settings.calibration));
  if (settings.per_stock)
    unused.push_back(
        {{"curves.", "keep.envelope", "peak.", "recovery_level"}, "with " + option("--per-stock")});
  return unused;
}

UnusedSettings unused_beside_attributes(const std::vector<Stock>& stocks, const Names& keys) {
  UnusedSettings unused;
  for (const std::string& key : keys) {
    const int own = count_where(stocks, [&](const Stock& stock) { return stock.attributes.contains(key); });
    if (own > 0)
      unused.push_back({{key}, fmt::format("on {} with a column of that name", counted(own, "stock"))});
  }
  return unused;
}

}  // namespace shoal
