#include "kernels/reference/operating_models.hpp"

#include <algorithm>

namespace shoal::kernels::reference {
namespace {

/// The share of its unfished production or recruitment that a stock of steepness h has at a share x of its
/// unfished level.
double beverton_holt(double h, double x) { return h == 1 ? 1 : 4 * h * x / (1 - h + (5 * h - 1) * x); }

}  // namespace

double ProductionStock::advance(double production, double intended) {
  const double available = (1 - mortality_) * biomass_ + production * beverton_holt(steepness_, biomass_);
  const double taken = std::min(intended, max_take_ * available);
  biomass_ = available - taken;
  if (steepness_ < 1) biomass_ = std::max(biomass_, least_biomass);
  return taken;
}

AgeStructuredStock::AgeStructuredStock(const HarvestTrial& trial, double steepness)
    : ages_(trial.ages),
      max_take_(trial.settings.max_take),
      steepness_(steepness),
      numbers_(unfished_numbers(trial.ages)),
      unfished_recruits_(numbers_.front()),
      unfished_spawners_(spawning_biomass()) {
  if (!trial.start_numbers.empty()) numbers_ = trial.start_numbers;
  const double scale = trial.settings.start_biomass / biomass();
  for (double& number : numbers_) number *= scale;
}

double AgeStructuredStock::biomass() const {
  double total = 0;
  for (std::size_t age = 0; age < ages_.size(); ++age) total += ages_[age].weight * numbers_[age];
  return total;
}

double AgeStructuredStock::spawning_biomass() const {
  double total = 0;
  for (std::size_t age = 0; age < ages_.size(); ++age)
    total += ages_[age].weight * ages_[age].maturity * numbers_[age];
  return total;
}

double AgeStructuredStock::advance(double deviation, double intended) {
  const double spawners = std::max(spawning_biomass() / unfished_spawners_, least_biomass);
  double exploitable = 0;  // at mid-year
  for (std::size_t age = 0; age < ages_.size(); ++age) {
    const AgeClass& own = ages_[age];
    exploitable += own.weight * own.selectivity * numbers_[age] * std::exp(-own.mortality / 2);
  }
  const double taken = std::min(intended, max_take_ * exploitable);
  const double rate = exploitable > 0 ? taken / exploitable : 0;

  std::vector<double> next(ages_.size());
  for (std::size_t age = 0; age < ages_.size(); ++age) {
    const AgeClass& own = ages_[age];
    next[std::min(age + 1, ages_.size() - 1)] +=
        numbers_[age] * std::exp(-own.mortality) * (1 - own.selectivity * rate);
  }
  next[0] = unfished_recruits_ * deviation * beverton_holt(steepness_, spawners);
  numbers_ = std::move(next);
  return taken;
}

}  // namespace shoal::kernels::reference
