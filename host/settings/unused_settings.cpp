#include "host/analyses/common/idle_settings.hpp"

#include "host/core/rows.hpp"
#include "host/input/config.hpp"

namespace shoal {
namespace {

IdleList idle_in_scoring(const ScoringSettings& scoring) {
  const std::string& definition = scoring.definition;
  const std::string why = fmt::format("with definition = \"{}\"", definition);
  const bool looks_back = definition.starts_with("process") || definition.starts_with("iucn");
  IdleList idle;
  if (definition != "minimum") idle.push_back({{"threshold"}, why});
  if (definition != "logz") idle.push_back({{"log_z"}, why});
  if (!looks_back) idle.push_back({{"generation_time", "lookback."}, why});
  return idle;
}

}  // namespace

bool Idle::covers(std::string_view key) const {
  return std::any_of(keys.begin(), keys.end(), [&](const std::string& own) {
    return own.ends_with('.') ? key.starts_with(own) : key == own;
  });
}

void append(IdleList& idle, const IdleList& more) { idle.insert(idle.end(), more.begin(), more.end()); }

IdleList idle_in_fit(const FitSettings& settings) {
  if (has_mortality(settings.model)) return {};
  return {{{"production.floor", "production.mortality", "production.bandwidth", "production.decay",
            "fixed.mortality"},
           fmt::format("with model = \"{}\"", name_of(settings.model))}};
}

IdleList idle_in_null(const NullModel& null, bool uses_own_fit) {
  IdleList idle = idle_in_fit(null.fit);
  if (uses_own_fit) {
    idle.push_back({{"density.bandwidth", "density.decay", "density.min_stocks", "density.resample",
                     "production.bandwidth", "production.decay", "pool"},
                    "where a stock is simulated from its own fit"});
  } else if (null.fixed.replace_density()) {
    idle.push_back({{"density.", "production.bandwidth", "production.decay", "redraw"},
                    "beside fixed.sigma, which replaces the density"});
  }
  if (null.fixed.length) idle.push_back({{"pool"}, "beside fixed.length"});
  if (null.noise != Noise::regime) idle.push_back({{"regime_years"}, "without noise = \"regime\""});
  return idle;
}

IdleList idle_in_test(const TestSettings& settings, bool uses_own_fit) {
  IdleList idle = idle_in_null(settings.null, uses_own_fit);
  append(idle, idle_in_scoring(settings.scoring));
  return idle;
}

IdleList idle_in_calibration(const CalibrationSettings& settings) {
  if (settings.calibrate) return {};
  return {{{"studies", "study_replicates"}, "without --calibrate"}};
}

IdleList idle_in_run(const RunSettings& settings) {
  IdleList idle = idle_in_test(settings, settings.per_stock);
  append(idle, idle_in_calibration(settings.calibration));
  if (settings.per_stock)
    idle.push_back({{"curves.", "keep.envelope", "peak.", "recovery_level"}, "with --per-stock"});
  return idle;
}

IdleList idle_beside_attributes(const std::vector<Stock>& stocks, const Names& keys) {
  IdleList idle;
  for (const std::string& key : keys) {
    const int own = count_where(stocks, [&](const Stock& stock) { return stock.attributes.contains(key); });
    if (own > 0)
      idle.push_back({{key}, fmt::format("on {} with a column of that name", counted(own, "stock"))});
  }
  return idle;
}

Record changed_settings(const Record& settings) {
  const Value& preset = settings["preset"];
  const Config usual = preset.is_text() ? Config(preset.text()) : Config();
  Record changed;
  for (const auto& [key, value] : settings) {
    if (value != value_of(usual, key)) changed.set(key, value);
  }
  return changed;
}

std::string idle_warning(const Names& keys, std::string_view why) {
  if (keys.size() == 1) return fmt::format("the setting {} has no effect {}", keys.front(), why);
  return fmt::format("the settings {} have no effect {}", joined(keys, ", "), why);
}

void warn_of_idle_keys(const IdleList& idle, Names keys, Names& warnings) {
  for (const Idle& reason : idle) {
    const auto is_left = [&](const std::string& key) { return !reason.covers(key); };
    const auto covered = std::stable_partition(keys.begin(), keys.end(), is_left);
    if (covered != keys.end()) warnings.push_back(idle_warning({covered, keys.end()}, reason.why));
    keys.erase(covered, keys.end());
  }
}

}  // namespace shoal
