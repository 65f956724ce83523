#include "host/analyses/randomization/page_method.hpp"

#include "host/analyses/common/page_words.hpp"

namespace shoal {
namespace {

const char* varying_quantity(Population model) {
  switch (model) {
    case Population::growth: return "log growth with the catch added back";
    case Population::production: return "log production";
  }
  SHOAL_UNREACHABLE();
}

std::string parameter_sentence(const NullModel& null, bool uses_own_fit) {
  const FixedParameters& fixed = null.fixed;
  if (fixed.sigma && !uses_own_fit) {
    return fmt::format("Each simulated stock had a fixed standard deviation σ of {} and {} of {}.",
                       *fixed.sigma, fixed.phi ? "an autocorrelation φ" : "a spectral exponent β",
                       fixed.phi.value_or(fixed.beta.value_or(missing)));
  }
  return fmt::format(
      "Each stock's natural variability was fitted as the standard deviation σ and {} of its yearly {}. Each "
      "simulated stock drew these from {}.",
      has_phi(null.noise) ? "the autocorrelation φ" : "the spectral exponent β (Miramontes and Rohani 2002)",
      varying_quantity(null.fit.model),
      uses_own_fit ? "the sampling distribution of the stock's own fit" : "a kernel density of the fits");
}

/// Returns an empty string if the filter lets everything pass.
std::string filter_words(const char* measure, const Interval& limits, double least_possible) {
  const bool has_low = limits.low > least_possible;
  if (!std::isfinite(limits.high)) return has_low ? fmt::format("{} over {}", measure, limits.low) : "";
  return has_low ? fmt::format("{} from {} to {}", measure, limits.low, limits.high)
                 : fmt::format("{} under {}", measure, limits.high);
}

std::string filter_sentence(const NullModel& null) {
  Names filters{filter_words("a CV", null.filter.cv, 0),
                filter_words("an exponent", null.filter.beta, -infinity)};
  std::erase(filters, "");
  if (filters.empty()) return "No series was turned down for its biomass.";
  const bool keeps_sigma = null.redraw == Redraw::colour && !null.fixed.sigma;
  return fmt::format("A series was kept if its biomass{} had {}{}.",
                     null.filter.on == FilterOn::window ? " in the years compared" : "", in_words(filters),
                     keeps_sigma ? "; one that was not kept its σ for the next attempt" : "");
}

}  // namespace

std::string noise_words(const NullModel& null) {
  switch (null.noise) {
    case Noise::spectral: return "1/f^β noise";
    case Noise::ar1: return "AR(1) noise";
    case Noise::regime: return fmt::format("noise with regimes of {:g} years on average", null.regime_years);
  }
  SHOAL_UNREACHABLE();
}

std::string null_method(const NullModel& null, bool uses_own_fit) {
  return fmt::format("{} It then ran unfished for {} under {}. {}", parameter_sentence(null, uses_own_fit),
                     counted(null.years, "year"), noise_words(null), filter_sentence(null));
}

Names test_method(const TestSettings& settings, bool uses_own_fit) {
  const ScoringSettings& scoring = settings.scoring;
  return {fmt::format("This is the randomization test of Essington et al. (2015), with shoal's {}. {}",
                      preset_phrase(settings), null_method(settings.null, uses_own_fit)),
          fmt::format(
              "Each of {} had one simulated series for each real stock, cut to {} and divided by its mean. "
              "A stock counts as collapsed if it ever had {}. The nominal P is the share of the "
              "replicates, with the real data as one more, that are at least as extreme as those data.",
              counted(settings.null.replicates, "replicate"),
              settings.null.fixed.length ? counted(*settings.null.fixed.length, "year") : "a real length",
              definition_words(scoring.definition, scoring.definitions, scoring.threshold))};
}

std::string calibration_method(std::uint64_t studies, std::uint64_t study_replicates) {
  return fmt::format(
      "To calibrate P, {} simulated from the fitted null and treated as real data: fitted afresh, and "
      "tested on {}. The calibrated P is the share of them, with the real data as one more, whose z is at "
      "least as extreme; z is the gap from the unfished mean in unfished standard deviations.",
      counted(studies, "unfished study") + agreeing(studies, " was", " were"),
      counted(study_replicates, "replicate"));
}

Names test_method(const TestSettings& settings, const CalibrationSettings& calibration, bool uses_own_fit) {
  Names method = test_method(settings, uses_own_fit);
  if (calibration.calibrate)
    method.push_back(calibration_method(calibration.studies, calibration.study_replicates));
  return method;
}

}  // namespace shoal
