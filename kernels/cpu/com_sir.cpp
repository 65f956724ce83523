#include "kernels/cpu/com_sir.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/com_sir.cpp"
#include <hwy/foreach_target.h>
// This order is Highway's rule.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using DoubleTag = hn::ScalableTag<double>;
using Doubles = hn::Vec<DoubleTag>;
constexpr std::size_t double_lanes = hn::MaxLanes(DoubleTag());

/// The limits of the harvest rate on the scored path, as in the R package datalimited.
constexpr double highest_harvest = 0.99;
constexpr double harvest_floor = 1e-5;

SHOAL_LANE Doubles all(double value) { return hn::Set(DoubleTag(), value); }

/// One parameter of the first draws. Spare lanes repeat the last.
SHOAL_LANE Doubles parameter_of(std::span<const EffortDraw> draws, double EffortDraw::*member) {
  std::array<double, double_lanes> values{};
  for (std::size_t lane = 0; lane < double_lanes; ++lane)
    values[lane] = draws[std::min(lane, draws.size() - 1)].*member;
  return hn::LoadU(DoubleTag(), values.data());
}

SHOAL_LANE void store_from(std::size_t first, Doubles values, std::vector<double>& column) {
  std::array<double, double_lanes> stored{};
  hn::StoreU(values, DoubleTag(), stored.data());
  std::copy_n(stored.begin(), std::min(double_lanes, column.size() - first), &column[first]);
}

struct Fishery {
  Doubles depletion;  ///< B/K
  Doubles harvest;    ///< u
};

struct EffortModel {
  Doubles k, r, x, inverse_a;

  SHOAL_LANE explicit EffortModel(std::span<const EffortDraw> draws)
      : k(parameter_of(draws, &EffortDraw::k)),
        r(parameter_of(draws, &EffortDraw::r)),
        x(parameter_of(draws, &EffortDraw::x)),
        inverse_a(all(1) / parameter_of(draws, &EffortDraw::a)) {}

  [[nodiscard]] SHOAL_LANE Fishery start(double first_catch) const { return {all(1), all(first_catch) / k}; }

  [[nodiscard]] SHOAL_LANE Fishery plain_step(const Fishery& now) const {
    const Doubles growth = hn::MulAdd(r, all(1) - now.depletion, all(1) - now.harvest);
    const Doubles profit = hn::MulSub(now.depletion, inverse_a, all(1));
    return {now.depletion * growth, now.harvest * hn::MulAdd(x, profit, all(1))};
  }

  /// Below its floor the harvest rate is bent, so that it stays positive.
  [[nodiscard]] SHOAL_LANE Fishery scored_step(const Fishery& now) const {
    const Fishery next = plain_step(now);
    const Doubles shortfall = hn::NegMulAdd(next.harvest, all(1 / harvest_floor), all(1));
    const Doubles bent = all(harvest_floor) / hn::MulAdd(shortfall, shortfall, all(1) + shortfall);
    const Doubles capped = hn::Min(next.harvest, all(highest_harvest));
    return {next.depletion, hn::IfThenElse(next.harvest < all(harvest_floor), bent, capped)};
  }
};

SHOAL_LANE hn::Mask<DoubleTag> is_alive(const Fishery& fishery) {
  return hn::And(fishery.depletion > all(0), fishery.harvest >= all(0));
}

std::vector<double> errors_of_draws(std::span<const double> catches, std::span<const EffortDraw> draws) {
  std::vector<double> log_catches;
  for (const double value : catches) log_catches.push_back(std::log(value));
  std::vector<double> errors(draws.size());
  for (std::size_t first = 0; first < draws.size(); first += double_lanes) {
    const EffortModel model(draws.subspan(first));
    Fishery scored = model.start(catches[0]);
    // The plain path only rejects. It runs a year ahead, and so ends a year after the last catch.
    Fishery plain = model.plain_step(scored);
    auto alive = is_alive(plain);
    Doubles squares = all(0);
    for (std::size_t t = 1; t < catches.size(); ++t) {
      plain = model.plain_step(plain);
      scored = model.scored_step(scored);
      alive = hn::And(alive, hn::And(is_alive(plain), is_alive(scored)));
      const Doubles predicted = scored.harvest * scored.depletion * model.k;
      const Doubles error =
          all(log_catches[t]) - hn::Log(DoubleTag(), hn::IfThenElse(alive, predicted, all(1)));
      squares = hn::MulAdd(error, error, squares);
    }
    store_from(first, hn::IfThenElse(alive, squares, all(std::numeric_limits<double>::infinity())), errors);
  }
  return errors;
}

std::vector<std::vector<double>> depletions_of_draws(std::span<const double> catches,
                                                     std::span<const EffortDraw> draws) {
  std::vector<std::vector<double>> years(catches.size(), std::vector<double>(draws.size()));
  for (std::size_t first = 0; first < draws.size(); first += double_lanes) {
    const EffortModel model(draws.subspan(first));
    Fishery fishery = model.start(catches[0]);
    for (std::vector<double>& year : years) {
      store_from(first, fishery.depletion, year);
      fishery = model.scored_step(fishery);
    }
  }
  return years;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(errors_of_draws);
HWY_EXPORT(depletions_of_draws);

std::vector<double> squared_catch_errors(std::span<const double> catches, std::span<const EffortDraw> draws,
                                         const InstructionSet& set) {
  return SHOAL_DISPATCH(errors_of_draws, set)(catches, draws);
}

std::vector<std::vector<double>> scored_depletions(std::span<const double> catches,
                                                   std::span<const EffortDraw> draws,
                                                   const InstructionSet& set) {
  return SHOAL_DISPATCH(depletions_of_draws, set)(catches, draws);
}

}  // namespace shoal::kernels::cpu
#endif
