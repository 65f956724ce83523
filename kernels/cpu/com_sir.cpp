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

  EffortModel() = default;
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

/// Both paths of one vector of draws. The plain path only rejects. It runs a year ahead of the scored one,
/// and so ends a year after the last catch.
struct Trial {
  EffortModel model;
  Fishery scored, plain;
  hn::Mask<DoubleTag> alive;
  Doubles squares;

  SHOAL_LANE void start(std::span<const EffortDraw> draws, double first_catch) {
    model = EffortModel(draws);
    scored = model.start(first_catch);
    plain = model.plain_step(scored);
    alive = is_alive(plain);
    squares = all(0);
  }

  SHOAL_LANE void advance() {
    plain = model.plain_step(plain);
    scored = model.scored_step(scored);
    alive = hn::And(alive, hn::And(is_alive(plain), is_alive(scored)));
  }

  SHOAL_LANE void compare(double log_catch) {
    const Doubles predicted = hn::IfThenElse(alive, scored.harvest * scored.depletion * model.k, all(1));
    const Doubles error = all(log_catch) - hn::Log(DoubleTag(), predicted);
    squares = hn::MulAdd(error, error, squares);
  }
};

std::vector<double> errors_of_draws(std::span<const double> catches, std::span<const EffortDraw> draws) {
  // A year's step waits on a division of the year before, so many vectors take each step together.
  constexpr std::size_t vectors_at_once = 32;
  std::array<Trial, vectors_at_once> storage;
  std::vector<double> errors(draws.size());
  for (std::size_t first = 0; first < draws.size(); first += vectors_at_once * double_lanes) {
    const std::size_t vectors_left = (draws.size() - first + double_lanes - 1) / double_lanes;
    const std::span<Trial> trials = std::span(storage).first(std::min(vectors_at_once, vectors_left));
    for (std::size_t i = 0; i < trials.size(); ++i)
      trials[i].start(draws.subspan(first + i * double_lanes), catches[0]);
    for (const double landed : catches.subspan(1)) {
      const double log_catch = std::log(landed);
      for (Trial& trial : trials) trial.advance();
      for (Trial& trial : trials) trial.compare(log_catch);
    }
    const Doubles rejected = all(std::numeric_limits<double>::infinity());
    for (std::size_t i = 0; i < trials.size(); ++i)
      store_from(first + i * double_lanes, hn::IfThenElse(trials[i].alive, trials[i].squares, rejected),
                 errors);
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
