// A setting that was changed, but that the other settings or the input leave nothing to do, gets a warning.
#pragma once

#include "host/core/text.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// Settings that an analysis will not read.
struct Idle {
  Names keys;       ///< one that ends in a dot stands for all that begin so
  std::string why;  ///< follows "has no effect"

  [[nodiscard]] bool covers(std::string_view key) const;
};

using IdleList = std::vector<Idle>;

void append(IdleList& idle, const IdleList& more);

/// What a null leaves idle. With `uses_own_fit` it is one stock's, in place of a density.
IdleList idle_in_null(const NullModel& null, bool uses_own_fit);
IdleList idle_in_fit(const FitSettings& settings);
IdleList idle_in_test(const TestSettings& settings, bool uses_own_fit = false);
IdleList idle_in_run(const RunSettings& settings);
IdleList idle_in_calibration(const CalibrationSettings& settings);

/// The settings among `keys` for which some stocks have an attribute of the same name.
IdleList idle_beside_attributes(const std::vector<Stock>& stocks, const Names& keys);

/// The settings that differ from those of their preset, or from the defaults if they have none.
Record changed_settings(const Record& settings);

template <class Settings>
Names changed_keys(const Settings& settings) {
  return changed_settings(SettingList(settings).values()).names();
}

/// "the setting a has no effect WHY".
std::string idle_warning(const Names& keys, std::string_view why);

/// Of those of `keys` that are idle, each for the first reason that covers it.
void warn_of_idle_keys(const IdleList& idle, Names keys, Names& warnings);

template <class OwnResult>
void warn_of_idle(const IdleList& idle, OwnResult& result) {
  warn_of_idle_keys(idle, changed_keys(result.settings), result.warnings);
}

}  // namespace shoal
