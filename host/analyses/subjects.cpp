#include "host/settings/schema.hpp"

#include "host/settings/config.hpp"
#include "shoal/analyses.hpp"

namespace shoal {
namespace {

void add_section(std::vector<KnownSetting>& known, const char* section, const SettingList& list) {
  const Record defaults = list.values();
  for (const SettingList::Bound& bound : list.all()) {
    const std::string_view key = bound.setting.key;
    bool is_new = true;
    for (const KnownSetting& earlier : known) {
      if (earlier.setting.key != key) continue;
      SHOAL_ASSERT(earlier.usual == defaults[key]);
      is_new = false;
    }
    if (is_new) known.push_back({bound.setting, bound.form, defaults[key], section});
  }
}

std::vector<KnownSetting> gather_settings() {
  std::vector<KnownSetting> known;
  add_section(known, "The randomization test (run, fit, sweep, calibrate, power)",
              SettingList(RunSettings()));
  add_section(known, "calibrate", SettingList(CalibrateSettings()));
  add_section(known, "power", SettingList(PowerSettings()));
  add_section(known, "sweep", SettingList(SweepSettings()));
  add_section(known, "history", SettingList(HistorySettings()));
  add_section(known, "risk (biomass is in units of the unfished level)", SettingList(HarvestSettings()));
  add_section(known, "classify", SettingList(ClassifySettings()));
  add_section(known, "regimes", SettingList(RegimeSettings()));
  add_section(known, "warming", SettingList(WarmingSettings()));
  add_section(known, "data-poor orcs and train", SettingList(TrainingSettings()));
  add_section(known, "data-poor scalars", SettingList(ScalarSettings()));
  add_section(known, "data-poor catch-msy", SettingList(CatchMsySettings()));
  add_section(known, "data-poor com-sir, sscom, mprm, ensemble and skill", SettingList(SkillSettings()));
  add_section(known, "data-poor life-history, catch-curve and trend", SettingList(LifeHistorySettings()));
  add_section(known, "data-poor growth, and --samples", SettingList(GrowthSettings()));
  return known;
}

}  // namespace

const std::vector<KnownSetting>& known_settings() {
  static const std::vector<KnownSetting> known = gather_settings();
  return known;
}

}  // namespace shoal
