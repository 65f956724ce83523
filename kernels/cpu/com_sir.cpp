#include "kernels/cpu/com_sir.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "kernels/cpu/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/com_sir.cpp"
#include <hwy/foreach_target.h>

#include "kernels/model/draws-inl.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

using DoubleTag = hn::ScalableTag<double>;
using Doubles = hn::Vec<DoubleTag>;
constexpr std::size_t double_lanes = hn::MaxLanes(DoubleTag());

/// The limits of the harvest rate on the scored path, as in the R package datalimited.
constexpr double highest_harvest = 0.99;
constexpr double harvest_floor = 1e-5;

SHOAL_LANE Doubles all(double value) { return hn::Set(DoubleTag(), value); }

/// Returns ln x to an absolute error of 2e-11 for a positive normal number, and a finite value for any other.
/// Highway's logarithm is exact to the last bit, but would take most of the run time.
SHOAL_LANE Doubles natural_log(Doubles x) {
  const hn::RebindToUnsigned<DoubleTag> tag;
  const auto bits_of = [&](double value) SHOAL_LANE_LAMBDA { return hn::BitCast(tag, all(value)); };
  constexpr int mantissa_bits = 52;
  constexpr double exponent_bias = 1023;
  // x is m 2^e, with m between √½ and √2.
  const auto shifted = hn::BitCast(tag, x) + (bits_of(1) - bits_of(std::numbers::sqrt2 / 2));
  const auto fraction = hn::And(shifted, hn::Set(tag, (std::uint64_t{1} << mantissa_bits) - 1));
  const Doubles m = hn::BitCast(DoubleTag(), fraction + bits_of(std::numbers::sqrt2 / 2));
  // An integer n in the low bits of the double 2^52 gives 2^52 + n, which converts the exponent.
  const Doubles e =
      hn::BitCast(DoubleTag(), hn::Or(hn::ShiftRight<mantissa_bits>(shifted), bits_of(0x1p52))) -
      all(0x1p52 + exponent_bias);
  // ln m = 2 (s + s³/3 + s⁵/5 + ..), where |s| < 0.172.
  const Doubles s = (m - all(1)) / (m + all(1));
  const Doubles square = s * s;
  Doubles series = all(2.0 / 11);
  HWY_UNROLL(5)
  for (int power = 9; power > 0; power -= 2) series = hn::MulAdd(series, square, all(2.0 / power));
  return hn::MulAdd(e, all(std::numbers::ln2), s * series);
}

/// Loads one parameter of the first draws into a vector. Spare lanes repeat the last draw.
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

// Single precision is enough for sampling from the prior.
std::vector<EffortDraw> draws_numbered(const EffortPrior& prior, std::span<const std::uint32_t> numbers) {
  constexpr float log2_highest_capacity = 6.643856F;  // 100 times the highest catch
  constexpr float least_effort_response = 1e-6F;
  const auto between = [](Bits word, double low, double high) SHOAL_LANE_LAMBDA {
    return mul_add(unit_uniform(word), setting(high - low), setting(low));
  };
  std::vector<EffortDraw> draws(numbers.size());
  for (std::size_t first = 0; first < numbers.size(); first += lanes) {
    const std::size_t used = std::min<std::size_t>(lanes, numbers.size() - first);
    std::array<std::uint32_t, lanes> own{};
    std::copy_n(&numbers[first], used, own.begin());
    const Words words = random_words(prior.seed, {load_bits(own.data()), 0U, 0U}, Purpose::com_sir_prior, 0);
    Real k = power_of_2(between(words.x, 0, log2_highest_capacity));
    Real r = between(words.y, prior.r.low, prior.r.high);
    Real a = unit_uniform(words.z);
    Real x = between(words.w, least_effort_response, 1);
    for (std::size_t lane = 0; lane < used; ++lane)
      draws[first + lane] = {prior.highest_catch * floats(&k)[lane], floats(&r)[lane], floats(&a)[lane],
                             floats(&x)[lane]};
  }
  return draws;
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

  /// Below its floor the harvest rate follows a smooth curve that keeps it positive. That is rare in the
  /// lanes of `matters`, so the curve is computed only if one of them needs it.
  [[nodiscard]] SHOAL_LANE Fishery scored_step(const Fishery& now, hn::Mask<DoubleTag> matters) const {
    const Fishery next = plain_step(now);
    const Doubles capped = hn::Min(next.harvest, all(highest_harvest));
    const auto is_low = hn::And(matters, next.harvest < all(harvest_floor));
    if (hn::AllFalse(DoubleTag(), is_low)) return {next.depletion, capped};
    const Doubles shortfall = hn::NegMulAdd(next.harvest, all(1 / harvest_floor), all(1));
    const Doubles bent = all(harvest_floor) / hn::MulAdd(shortfall, shortfall, all(1) + shortfall);
    return {next.depletion, hn::IfThenElse(is_low, bent, capped)};
  }
};

SHOAL_LANE hn::Mask<DoubleTag> is_alive(const Fishery& fishery) {
  return hn::And(fishery.depletion > all(0), fishery.harvest >= all(0));
}

/// The two paths of one vector of draws. The scored path has limits on its harvest rate and predicts the
/// catches. The plain path has none and serves only to reject draws. It runs a year ahead of the scored one,
/// and so ends a year after the last catch.
struct DrawPaths {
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
    scored = model.scored_step(scored, alive);
    alive = hn::And(alive, hn::And(is_alive(plain), is_alive(scored)));
  }

  SHOAL_LANE void compare(double log_catch) {
    const Doubles predicted = scored.harvest * scored.depletion * model.k;
    const Doubles error = all(log_catch) - natural_log(predicted);
    squares = hn::MulAdd(error, error, squares);
  }
};

std::vector<double> errors_of_draws(std::span<const double> catches, std::span<const EffortDraw> draws) {
  // A year's step waits on that of the year before, so many vectors take each step together.
  constexpr std::size_t vectors_at_once = 32;
  std::array<DrawPaths, vectors_at_once> storage;
  std::vector<double> errors(draws.size());
  for (std::size_t first = 0; first < draws.size(); first += vectors_at_once * double_lanes) {
    const std::size_t vectors_left = (draws.size() - first + double_lanes - 1) / double_lanes;
    const std::span<DrawPaths> vectors = std::span(storage).first(std::min(vectors_at_once, vectors_left));
    for (std::size_t i = 0; i < vectors.size(); ++i)
      vectors[i].start(draws.subspan(first + i * double_lanes), catches[0]);
    for (const double landed : catches.subspan(1)) {
      const double log_catch = std::log(landed);
      for (DrawPaths& paths : vectors) paths.advance();
      for (DrawPaths& paths : vectors) paths.compare(log_catch);
    }
    const Doubles rejected = all(std::numeric_limits<double>::infinity());
    for (std::size_t i = 0; i < vectors.size(); ++i)
      store_from(first + i * double_lanes, hn::IfThenElse(vectors[i].alive, vectors[i].squares, rejected),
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
      fishery = model.scored_step(fishery, is_alive(fishery));
    }
  }
  return years;
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#if HWY_ONCE
namespace shoal::kernels::cpu {

HWY_EXPORT(draws_numbered);
HWY_EXPORT(errors_of_draws);
HWY_EXPORT(depletions_of_draws);

std::vector<EffortDraw> effort_draws(const EffortPrior& prior, std::span<const std::uint32_t> numbers,
                                     const InstructionSet& set) {
  return SHOAL_DISPATCH(draws_numbered, set)(prior, numbers);
}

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
