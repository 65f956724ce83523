#include "host/analyses/catch_only/sscom_model.hpp"

#include <numbers>

#include "host/stats/distributions.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

constexpr double least_depletion = 0.001;
constexpr double least_expected_depletion = 1e-12;
const double log_highest_effort = std::log(0.99);

/// Beyond this many standard deviations, 1 minus the tail probability rounds to 1.
constexpr double negligible_tail = 8.3;

double upper_tail(double z) { return z > negligible_tail ? 0 : std::erfc(z / std::numbers::sqrt2) / 2; }

/// Returns ln(1 - Φ(z)). Where erfc would underflow, it uses the asymptotic series of the Mills ratio, which
/// is accurate to 1e-10 there.
double log_upper_tail(double z) {
  constexpr double underflow = 35;
  if (z < underflow) return std::log(std::erfc(z / std::numbers::sqrt2) / 2);
  const double w = 1 / (z * z);
  return -z * z / 2 - half_log_two_pi - std::log(z) + std::log1p(w * (-1 + w * (3 - 15 * w)));
}

}  // namespace

double log_normal_mass(double low, double high) {
  if (low < -negligible_tail && high > negligible_tail) return 0;
  if (high < 0) return log_normal_mass(-high, -low);
  if (low < 0) return std::log1p(-upper_tail(-low) - upper_tail(high));
  const double beyond_low = log_upper_tail(low);
  return beyond_low + std::log1p(-std::exp(log_upper_tail(high) - beyond_low));
}

SscomCatches::SscomCatches(const std::vector<double>& catches) {
  const double highest = quantile(catches, 1);
  for (const double value : catches) {
    values.push_back(value / highest);
    logs.push_back(std::log(values.back()));
  }
}

SscomModel::SscomModel(const SscomCatches& catches, const SscomParameters& parameters, DepletionBound bound)
    : catches_(&catches),
      parameters_(parameters),
      limits_{
          std::log(least_depletion),
          std::numbers::ln2 + (bound == DepletionBound::published ? parameters[sscom_parameter::log_k] : 0)},
      inverse_k_(std::exp(-parameters[sscom_parameter::log_k])),
      inverse_sigma_(1 / parameters[sscom_parameter::sigma]),
      log_normaliser_(half_log_two_pi + std::log(parameters[sscom_parameter::sigma])),
      log_equilibrium_(std::log(parameters[sscom_parameter::a] / 2)) {}

double SscomModel::normal_density(double deviation) const {
  const double z = deviation * inverse_sigma_;
  return -z * z / 2 - log_normaliser_;
}

double SscomModel::expected_log_b(std::size_t t, const SscomYear& before) const {
  const double growth = parameters_[sscom_parameter::r] * before.b * (1 - before.b);
  const double caught = catches_->values[t - 1] * inverse_k_;
  return std::log(std::max(before.b + growth - caught, least_expected_depletion));
}

double SscomModel::process_density(const SscomYear& year) const {
  const double low = (limits_.low - year.expected_log_b) * inverse_sigma_;
  const double high = (limits_.high - year.expected_log_b) * inverse_sigma_;
  return normal_density(year.log_b - year.expected_log_b) - log_normal_mass(low, high);
}

double SscomModel::catch_density(std::size_t t, const SscomYear& before, const SscomYear& year) const {
  const double log_k = parameters_[sscom_parameter::log_k];
  // Effort is the share of the stock that was caught; only in the first year is it a parameter.
  const double log_effort_before =
      t == 1 ? parameters_[sscom_parameter::log_effort]
             : std::min(catches_->logs[t - 1] - log_k - before.log_b, log_highest_effort);
  const double log_effort =
      log_effort_before + parameters_[sscom_parameter::x] * (before.log_b - log_equilibrium_);
  return normal_density(catches_->logs[t] - (log_effort + log_k + year.log_b));
}

void SscomModel::complete(std::size_t t, const SscomYear& before, SscomYear& year) const {
  year.expected_log_b = expected_log_b(t, before);
  year.process_density = process_density(year);
  year.catch_density = catch_density(t, before, year);
}

}  // namespace shoal
