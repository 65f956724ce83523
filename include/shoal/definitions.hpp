// What the definitions of collapse need beside a series (docs/collapse-definitions.md).
#pragma once

#include "shoal/settings.hpp"

namespace shoal {

struct DefinitionSettings {
  std::optional<double> generation_time;
  double log_z = setting::default_log_z;
  double lookback_generations = 3;
  int lookback_years = 10;

  void list(SettingList& settings) {
    settings({"generation_time",
              "years in a generation; the process and iucn definitions need it",
              {above_zero, 200},
              "4"},
             generation_time);
    settings(setting::log_z, log_z);
    settings({"lookback.generations",
              "generations in which a peak is sought before a fall, if longer than lookback.years",
              {above_zero, 10}},
             lookback_generations);
    settings({"lookback.years",
              "years in which a peak is sought before a fall, if longer than lookback.generations",
              {1, most_years}},
             lookback_years);
  }
};

}  // namespace shoal
