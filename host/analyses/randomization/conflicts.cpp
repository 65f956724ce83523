#include "host/analyses/randomization/conflicts.hpp"

#include "host/analyses/fit/variability.hpp"
#include "host/core/values.hpp"

namespace shoal {
namespace {

/// A setting that only some kinds of noise read.
struct NoiseSetting {
  const char* key;
  bool is_changed;
  bool applies;
  const char* remedy;
};

void check_noise(const NullModel& null) {
  const bool is_spectral = null.noise == Noise::spectral;
  const Interval& beta_limits = null.density.beta;
  const std::array<NoiseSetting, 6> settings{
      {{"synthesis", null.synthesis != Synthesis::independent, is_spectral,
        "Set synthesis = \"independent\""},
       {"filter.noise", std::isfinite(null.filter.noise), is_spectral, "Set filter.noise = inf"},
       {"density.beta", std::isfinite(beta_limits.low) || std::isfinite(beta_limits.high), is_spectral,
        "Set density.beta = [-inf, inf]"},
       {"fixed.beta", null.fixed.beta.has_value(), is_spectral, "Give fixed.phi instead"},
       {"fixed.phi", null.fixed.phi.has_value(), has_phi(null.noise), "Give fixed.beta instead"},
       {"regime_years", null.regime_years != NullModel().regime_years, null.noise == Noise::regime,
        "Drop it"}}};
  Names sentences;
  for (const NoiseSetting& setting : settings) {
    if (!setting.is_changed || setting.applies) continue;
    sentences.push_back(fmt::format("{} = {} does not go with noise = \"{}\". {}, or change the noise.",
                                    setting.key, written(SettingList(null).values()[setting.key]),
                                    name_of(null.noise), setting.remedy));
  }
  if (!sentences.empty()) throw InputError(joined(sentences, " "));
}

}  // namespace

void check_null(const NullModel& null) {
  check_production(null.fit);
  check_noise(null);
}

void refuse_pooled_settings(const RunSettings& settings) {
  const Record given = SettingList(settings).values();
  const Record usual = SettingList(RunSettings()).values();
  for (const char* key : {"fixed.beta", "fixed.phi", "fixed.sigma", "fixed.mortality", "fixed.length",
                          "density.resample", "group", "keep.replicates", "keep.series"}) {
    SHOAL_ASSERT(given.contains(key));
    if (given[key] != usual[key])
      throw input_error("{} does not go with --per-stock. Drop one of them.", key);
  }
}

}  // namespace shoal
