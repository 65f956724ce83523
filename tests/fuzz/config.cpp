// Fuzzes configs, plans and the values of --set, from parsing to the settings that they give.
#include "host/settings/config.hpp"

#include "host/analyses/sweep/plan.hpp"
#include "shoal/analyses.hpp"
#include "tests/fuzz/fuzz.hpp"

namespace {

template <class... Settings>
void try_settings(const shoal::Config& config) {
  (shoal::settings_from<Settings>(config), ...);
}

}  // namespace

void try_input(const std::string& bytes) {
  shoal::Config config;
  if (bytes.starts_with("--set ")) {
    config.set(bytes.substr(bytes.find(' ') + 1));
  } else if (shoal::contains(bytes, "[axes]") || shoal::contains(bytes, "[ranges]")) {
    const shoal::SweepPlan plan = shoal::read_plan(as_file("plan.toml", bytes), config);
    shoal::plan_points(plan, shoal::settings_from<shoal::SweepSettings>(config));
  } else {
    config.load(as_file("config.toml", bytes));
  }
  try_settings<shoal::RunSettings, shoal::CalibrateSettings, shoal::RiskSettings, shoal::HistorySettings,
               shoal::ClassifySettings, shoal::RegimeSettings, shoal::WarmingSettings, shoal::OrcsSettings,
               shoal::TrainingSettings, shoal::CatchMsySettings, shoal::LifeHistorySettings>(config);
}
