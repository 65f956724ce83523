#include "host/analyses/attribution/draws.hpp"

#include "host/core/rows.hpp"
#include "kernels/series/moments.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

double uniform_in(const NumberOrRange& range, double share) {
  return std::lerp(range.low, range.high, share);
}

ReplayDraws::Tail tail_within(const std::vector<double>& variates, double least, double most) {
  ReplayDraws::Tail tail;
  for (std::size_t draw = 0; draw < variates.size(); ++draw) {
    if (variates[draw] >= least && variates[draw] <= most) tail.draws.push_back(draw);
  }
  tail.middle = median(column_of(tail.draws, [&](std::size_t draw) { return variates[draw]; }));
  return tail;
}

ReplayDraws::Tails tails_of(ReplayAssumption assumption, const std::vector<double>& variates) {
  return {assumption, tail_within(variates, -infinity, quantile(variates, 0.2)),
          tail_within(variates, quantile(variates, 0.8), infinity)};
}

}  // namespace

ReplayDraws::ReplayDraws(const AttributionSettings& settings, const Team& team) : settings_(settings) {
  // A fixed parameter takes its variate too, so that fixing one leaves the draws of the others as they were.
  constexpr std::size_t lognormal_parameters = 2;
  for (std::vector<double>& column : variates_) column.resize(settings.draws);
  for (std::uint32_t draw = 0; draw < variates_[0].size(); ++draw) {
    kernels::RandomStream stream(settings.seed, kernels::Purpose::attribution, {.replicate = draw});
    for (std::size_t i = 0; i < variates_.size(); ++i)
      variates_[i][draw] = i < lognormal_parameters ? stream.normal() : stream.uniform();
  }
  for (std::size_t i = 0; i < variates_.size(); ++i) {
    team.check_stop();
    const auto assumption = static_cast<ReplayAssumption>(i);
    if (is_drawn(assumption)) tails_.push_back(tails_of(assumption, variates_[i]));
  }
  common_ = make_coefficients(settings.mortality);
}

bool ReplayDraws::is_drawn(ReplayAssumption assumption) const {
  if (assumption == ReplayAssumption::growth) return !settings_.growth;
  return value(assumption, 0, {}) != value(assumption, 1, {});
}

double ReplayDraws::value(ReplayAssumption assumption, double variate,
                          std::optional<double> mortality) const {
  switch (assumption) {
    case ReplayAssumption::mortality: {
      LognormalPrior prior =
          mortality ? LognormalPrior{*mortality, given_mortality_log_sd} : unknown_mortality_prior;
      prior.log_sd = settings_.mortality_sd.value_or(prior.log_sd);
      return prior.at(variate);
    }
    case ReplayAssumption::growth: return mortality_over_growth_prior.at(variate);
    case ReplayAssumption::length: return uniform_in(settings_.length, variate);
    case ReplayAssumption::steepness: return uniform_in(settings_.steepness, variate);
    case ReplayAssumption::earlier_fishing: return uniform_in(settings_.earlier_fishing, variate);
  }
  SHOAL_UNREACHABLE();
}

std::shared_ptr<const kernels::cpu::ReplayCoefficients> ReplayDraws::coefficients(
    std::optional<double> mortality) const {
  return mortality == settings_.mortality ? common_ : make_coefficients(mortality);
}

std::shared_ptr<const kernels::cpu::ReplayCoefficients> ReplayDraws::make_coefficients(
    std::optional<double> mortality) const {
  std::vector<kernels::cpu::ReplayParameters> parameters(settings_.draws);
  for (std::size_t draw = 0; draw < parameters.size(); ++draw) {
    const auto drawn = [&](ReplayAssumption assumption) {
      return value(assumption, variates_[static_cast<std::size_t>(assumption)][draw], mortality);
    };
    const double rate = drawn(ReplayAssumption::mortality);
    parameters[draw] = {.mortality = rate,
                        .growth = settings_.growth.value_or(rate / drawn(ReplayAssumption::growth)),
                        .length = drawn(ReplayAssumption::length),
                        .steepness = drawn(ReplayAssumption::steepness),
                        .earlier_fishing = drawn(ReplayAssumption::earlier_fishing)};
  }
  return std::make_shared<const kernels::cpu::ReplayCoefficients>(parameters);
}

}  // namespace shoal
