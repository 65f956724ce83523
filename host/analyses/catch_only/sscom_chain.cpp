#include "host/analyses/catch_only/sscom_chain.hpp"

#include <algorithm>
#include <cmath>

namespace shoal {
namespace {

using SscomPriors = std::array<Interval, sscom_parameter::count>;

/// Every prior is uniform, as in the R package datalimited.
SscomPriors sscom_priors(Interval rates) {
  SscomPriors priors;
  priors[sscom_parameter::log_k] = {-4.6, 4.6};
  priors[sscom_parameter::r] = rates;
  priors[sscom_parameter::a] = {0.1, 2};
  priors[sscom_parameter::x] = {0.01, 0.5};
  priors[sscom_parameter::sigma] = {0.01, 1};
  priors[sscom_parameter::log_effort] = {-11.5, 0};
  return priors;
}

/// K starts where MSY is above every catch, so that the path without noise survives.
SscomParameters starting_parameters(const SscomCatches& catches, const SscomPriors& priors,
                                    kernels::RandomStream& random) {
  using namespace sscom_parameter;  // NOLINT(google-build-using-namespace)
  constexpr double highest_log_k = 4.5;
  constexpr double log_k_spread = 2;
  SscomParameters start{};
  for (const int drawn : {r, a, x})
    start[drawn] = std::lerp(priors[drawn].low, priors[drawn].high, random.uniform());
  start[log_k] = std::min(highest_log_k, std::log(4 / start[r]) + log_k_spread * random.uniform());
  start[sigma] = 0.5;
  start[log_effort] =
      std::clamp(catches.logs[0] - start[log_k], priors[log_effort].low, priors[log_effort].high);
  return start;
}

bool is_within(double value, const Interval& limits) { return value >= limits.low && value <= limits.high; }

double density_of(const SscomYear& year) { return year.process_density + year.catch_density; }

bool accepts(double log_ratio, kernels::RandomStream& random) {
  return log_ratio >= 0 || random.uniform() < std::exp(log_ratio);
}

}  // namespace

SscomChain::SscomChain(const SscomCatches& catches, Interval rates, DepletionBound bound,
                       kernels::RandomStream start)
    : catches_(catches),
      bound_(bound),
      priors_(sscom_priors(rates)),
      model_(catches, starting_parameters(catches, priors_, start), bound),
      path_(catches.values.size()),
      proposed_path_(path_.size()),
      year_steps_(path_.size(), {.length = 1}) {
  for (std::size_t t = 1; t < path_.size(); ++t) {
    SscomYear& year = path_[t];
    year.log_b =
        std::clamp(model_.expected_log_b(t, path_[t - 1]), model_.limits().low, model_.limits().high);
    year.b = std::exp(year.log_b);
    model_.complete(t, path_[t - 1], year);
  }
  constexpr double share_of_prior = 0.1;
  for (std::size_t i = 0; i < priors_.size(); ++i)
    steps_given_path_[i].length = share_of_prior * (priors_[i].high - priors_[i].low);
  for (std::size_t i = 0; i < path_parameters.size(); ++i)
    steps_with_path_[i] = steps_given_path_[path_parameters[i]];
}

void SscomChain::sweep(kernels::RandomStream random) {
  for (std::size_t t = 1; t < path_.size(); ++t) move_year(t, random);
  for (int parameter = 0; parameter < sscom_parameter::count; ++parameter) move_given_path(parameter, random);
  for (std::size_t i = 0; i < path_parameters.size(); ++i)
    move_with_path(path_parameters[i], steps_with_path_[i], random);
}

void SscomChain::tune() {
  constexpr double wanted_share = 0.4;
  const auto tune_all = [](auto& steps) {
    for (Step& step : steps) {
      if (step.proposed == 0) continue;
      const double share = static_cast<double>(step.accepted) / step.proposed;
      step = {.length = step.length * std::exp(share - wanted_share)};
    }
  };
  tune_all(year_steps_);
  tune_all(steps_given_path_);
  tune_all(steps_with_path_);
}

// A year's biomass affects only its own densities and those of the next year.
void SscomChain::move_year(std::size_t t, kernels::RandomStream& random) {
  Step& step = year_steps_[t];
  ++step.proposed;
  SscomYear year = path_[t];
  year.log_b += step.length * parameters()[sscom_parameter::sigma] * random.normal();
  if (!is_within(year.log_b, model_.limits())) return;
  year.b = std::exp(year.log_b);
  year.process_density = model_.process_density(year);
  year.catch_density = model_.catch_density(t, path_[t - 1], year);
  double log_ratio = density_of(year) - density_of(path_[t]);

  const bool has_next = t + 1 < path_.size();
  SscomYear next;
  if (has_next) {
    next = path_[t + 1];
    model_.complete(t + 1, year, next);
    log_ratio += density_of(next) - density_of(path_[t + 1]);
  }
  if (!accepts(log_ratio, random)) return;
  ++step.accepted;
  path_[t] = year;
  if (has_next) path_[t + 1] = next;
}

void SscomChain::move_given_path(int parameter, kernels::RandomStream& random) {
  Step& step = steps_given_path_[parameter];
  const std::optional<SscomModel> model = proposal(parameter, step, random);
  if (!model) return;
  const bool shapes_path =
      std::find(path_parameters.begin(), path_parameters.end(), parameter) != path_parameters.end();
  proposed_path_ = path_;
  for (std::size_t t = 1; t < path_.size(); ++t) {
    SscomYear& year = proposed_path_[t];
    if (!is_within(year.log_b, model->limits())) return;
    if (shapes_path) {
      model->complete(t, path_[t - 1], year);
    } else {
      year.catch_density = model->catch_density(t, path_[t - 1], year);
    }
  }
  accept_or_reject(*model, 0, step, random);
}

// Each year keeps its standardised process error, and the biomass path is rebuilt from those errors.
void SscomChain::move_with_path(int parameter, Step& step, kernels::RandomStream& random) {
  const std::optional<SscomModel> model = proposal(parameter, step, random);
  if (!model) return;
  const double stretch = model->parameters()[sscom_parameter::sigma] / parameters()[sscom_parameter::sigma];
  for (std::size_t t = 1; t < path_.size(); ++t) {
    SscomYear& year = proposed_path_[t];
    year.expected_log_b = model->expected_log_b(t, proposed_path_[t - 1]);
    year.log_b = year.expected_log_b + stretch * (path_[t].log_b - path_[t].expected_log_b);
    if (!is_within(year.log_b, model->limits())) return;
    year.b = std::exp(year.log_b);
    year.process_density = model->process_density(year);
    year.catch_density = model->catch_density(t, proposed_path_[t - 1], year);
  }
  accept_or_reject(*model, static_cast<double>(path_.size() - 1) * std::log(stretch), step, random);
}

std::optional<SscomModel> SscomChain::proposal(int parameter, Step& step,
                                               kernels::RandomStream& random) const {
  ++step.proposed;
  SscomParameters moved = parameters();
  const double change = step.length * random.normal();
  moved[parameter] += change;
  // The first catch fixes the product of K and the first effort.
  if (parameter == sscom_parameter::log_k) moved[sscom_parameter::log_effort] -= change;
  for (std::size_t i = 0; i < moved.size(); ++i) {
    if (!is_within(moved[i], priors_[i])) return std::nullopt;
  }
  return SscomModel(catches_, moved, bound_);
}

void SscomChain::accept_or_reject(const SscomModel& model, double log_jacobian, Step& step,
                                  kernels::RandomStream& random) {
  double log_ratio = log_jacobian;
  for (std::size_t t = 1; t < path_.size(); ++t)
    log_ratio += density_of(proposed_path_[t]) - density_of(path_[t]);
  if (!accepts(log_ratio, random)) return;
  ++step.accepted;
  model_ = model;
  std::swap(path_, proposed_path_);
}

}  // namespace shoal
