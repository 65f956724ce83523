#include "shoal/growth.hpp"

#include <set>

#include "host/analyses/common/analysis.hpp"
#include "host/core/rows.hpp"
#include "host/stats/distributions.hpp"
#include "host/stats/nonlinear.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

constexpr std::size_t least_fish = 5;
constexpr std::size_t least_ages = 3;

/// Pairs of two measurements, from the fish that have both.
struct Measurements {
  std::vector<double> x;
  std::vector<double> y;

  Measurements(const std::vector<Fish>& all, double Fish::*first, double Fish::*second) {
    for (const Fish& fish : all) {
      if (!present(fish.*first) || !present(fish.*second)) continue;
      x.push_back(fish.*first);
      y.push_back(fish.*second);
    }
  }

  [[nodiscard]] std::size_t distinct_x() const { return std::set<double>(x.begin(), x.end()).size(); }
};

void check_fish(const std::vector<Fish>& all) {
  if (all.empty()) throw InputError("there is no fish. Give a row for each.");
  const auto is_no_size = [](double size) { return size <= 0 || std::isinf(size); };
  for (const Fish& fish : all) {
    const bool has_bad_size =
        is_no_size(fish.length_mm) || is_no_size(fish.weight_g) || is_no_size(fish.ovary_g);
    if (!has_bad_size && !(fish.age < 0) && !std::isinf(fish.age)) continue;
    throw input_error(
        "a fish of age {}, {} mm and {} g, with ovaries of {} g, cannot be. Give sizes above zero, or NaN.",
        fish.age, fish.length_mm, fish.weight_g, fish.ovary_g);
  }
}

/// With K given, length is linear in exp(-K age).
GrowthCurve curve_with_growth(const Measurements& lengths, double growth, bool fits_t0) {
  const std::vector<double> grown =
      column_of(lengths.x, [&](double age) { return -std::expm1(-growth * age); });
  if (!fits_t0) {
    const double products = std::inner_product(grown.begin(), grown.end(), lengths.y.begin(), 0.0);
    return {.max_length_mm = products / std::inner_product(grown.begin(), grown.end(), grown.begin(), 0.0),
            .growth = growth};
  }
  const Line line = least_squares(grown, lengths.y);
  const double max_length = line.at(1);
  return {.max_length_mm = max_length, .growth = growth, .t0 = std::log(line.slope / max_length) / growth};
}

/// The best curve over a grid of K. There is none if the best K is at either end: a line or a step.
std::optional<GrowthCurve> starting_curve(const Measurements& lengths, bool fits_t0) {
  constexpr int steps = 80;
  constexpr Interval reach{0.01, 100};  // the range of K times the oldest age
  const double oldest = quantile(lengths.x, 1);
  std::optional<GrowthCurve> best;
  double least = infinity;
  for (int step = 0; step <= steps; ++step) {
    const double growth =
        reach.low * std::pow(reach.high / reach.low, static_cast<double>(step) / steps) / oldest;
    const GrowthCurve curve = curve_with_growth(lengths, growth, fits_t0);
    double squares = 0;
    for (std::size_t i = 0; i < lengths.x.size(); ++i)
      squares += std::pow(lengths.y[i] - curve.length_at(lengths.x[i]), 2);
    if (!(squares <= least)) continue;
    least = squares;
    best = step == 0 || step == steps ? std::nullopt : std::optional(curve);
  }
  return best;
}

/// Fits the von Bertalanffy curve by least squares on length.
std::optional<GrowthCurve> fit_curve(const Measurements& lengths, bool fits_t0) {
  const std::optional<GrowthCurve> start = starting_curve(lengths, fits_t0);
  if (!start) return std::nullopt;
  std::vector<double> parameters{start->max_length_mm, start->growth};
  if (fits_t0) parameters.push_back(start->t0);
  const auto curve_at = [&](std::span<const double> at) {
    return GrowthCurve{.fits_t0 = fits_t0,
                       .fish = lengths.x.size(),
                       .max_length_mm = at[0],
                       .growth = at[1],
                       .t0 = fits_t0 ? at[2] : 0};
  };
  const auto residuals = [&](std::span<const double> at, std::span<double> out) {
    const GrowthCurve curve = curve_at(at);
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = lengths.y[i] - curve.length_at(lengths.x[i]);
  };
  const NonlinearFit fit = nonlinear_least_squares(residuals, lengths.x.size(), parameters);
  if (!present(fit.errors[0])) return std::nullopt;
  GrowthCurve curve = curve_at(fit.parameters);
  curve.max_length_se = fit.errors[0];
  curve.growth_se = fit.errors[1];
  if (fits_t0) curve.t0_se = fit.errors[2];
  curve.residual_sd = std::sqrt(fit.squares / static_cast<double>(curve.fish - parameters.size()));
  return curve;
}

/// Fits W = a L^b by regressing log weight on log length.
LengthWeight fit_weights(const Measurements& weights) {
  constexpr double millimetres_per_cm = 10;
  const std::vector<double> x =
      column_of(weights.x, [](double mm) { return std::log(mm / millimetres_per_cm); });
  const std::vector<double> y = column_of(weights.y, [](double grams) { return std::log(grams); });
  const Line line = least_squares(x, y);
  const LineErrors errors = standard_errors(line, x, y);
  return {.fish = x.size(),
          .a = std::exp(line.intercept),
          .log_a_se = errors.intercept,
          .b = line.slope,
          .b_se = errors.slope,
          .residual_sd = errors.slope * standard_deviation(x) * std::sqrt(static_cast<double>(x.size() - 1))};
}

/// Fits one species, and adds it to the result.
class SpeciesFit {
 public:
  SpeciesFit(const std::string& species, const std::vector<Fish>& fish, GrowthResult& result)
      : fish_(fish), result_(result), traits_{.species = species, .fish = fish.size()} {}

  void add() {
    traits_.max_age = quantile(present_values(column_of(fish_, &Fish::age)), 1);
    traits_.gsi =
        mean(present_values(column_of(fish_, [](const Fish& fish) { return fish.ovary_g / fish.weight_g; })));
    add_curves();
    add_weights();
    result_.species.push_back(traits_);
  }

 private:
  void warn(const std::string& message) {
    result_.warnings.push_back(traits_.species.empty() ? message : traits_.species + ": " + message);
  }

  void add_curves() {
    const Measurements lengths(fish_, &Fish::age, &Fish::length_mm);
    if (lengths.x.empty()) return;
    if (lengths.x.size() < least_fish || lengths.distinct_x() < least_ages)
      return warn(
          fmt::format("a growth curve needs {} measured fish of {} ages; add fish", least_fish, least_ages));
    for (const bool fits_t0 : {false, true}) {
      std::optional<GrowthCurve> curve = fit_curve(lengths, fits_t0);
      if (!curve) continue;
      curve->species = traits_.species;
      result_.curves.push_back(*curve);
      if (fits_t0 && !result_.settings.fit_t0) warn_of_origin(*curve);
      if (fits_t0 == result_.settings.fit_t0) use(*curve, quantile(lengths.y, 1));
    }
    if (!present(traits_.growth))
      warn(
          "length does not rise with age and level off, so there is no growth curve to use; check the "
          "columns, or add younger and older fish");
  }

  void warn_of_origin(const GrowthCurve& free) {
    constexpr double clear_evidence = 0.01;
    const double p = student_p(free.t0 / free.t0_se, static_cast<double>(free.fish) - 3);
    if (!(p < clear_evidence)) return;
    warn(fmt::format(
        "the curve through the origin, which is used, fits worse than one with t0 = {:.3g} (P = {:.2g}); "
        "to use that, set growth.fit_t0 = true",
        free.t0, p));
  }

  void use(const GrowthCurve& curve, double longest_mm) {
    constexpr double far_beyond = 1.5;
    traits_.growth = curve.growth;
    traits_.max_length_mm = curve.max_length_mm;
    if (curve.max_length_mm <= far_beyond * longest_mm) return;
    warn(
        fmt::format("the asymptotic length is {:.1f} times that of the longest fish, so it and K are "
                    "extrapolated; add older fish",
                    curve.max_length_mm / longest_mm));
  }

  void add_weights() {
    constexpr Interval usual_exponents{2, 4};
    const Measurements weights(fish_, &Fish::length_mm, &Fish::weight_g);
    if (weights.x.empty()) return;
    if (weights.x.size() < least_fish || weights.distinct_x() < 2)
      return warn(fmt::format(
          "a length-weight relation needs {} weighed fish that differ in length; add fish", least_fish));
    LengthWeight& relation = result_.weights.emplace_back(fit_weights(weights));
    relation.species = traits_.species;
    traits_.max_weight_g = relation.grams_at(traits_.max_length_mm);
    if (relation.b < usual_exponents.low || relation.b > usual_exponents.high)
      warn(fmt::format("weight goes as length to the power {:.2f}, and not near 3; check both columns",
                       relation.b));
  }

  const std::vector<Fish>& fish_;
  GrowthResult& result_;
  LifeTraits traits_;
};

std::map<std::string, std::vector<Fish>> by_species(const std::vector<Fish>& all,
                                                    const std::optional<std::string>& wanted) {
  std::map<std::string, std::vector<Fish>> chosen;
  std::set<std::string> names;
  for (const Fish& fish : all) {
    names.insert(fish.species);
    if (!wanted || folded(fish.species) == folded(*wanted))
      chosen[wanted.value_or(fish.species)].push_back(fish);
  }
  if (!chosen.empty()) return chosen;
  throw input_error("the samples have no fish of the species {}. They have: {}.",
                    in_quotes(wanted.value_or("")), listing({names.begin(), names.end()}));
}

}  // namespace

GrowthResult growth(const FishSamples& samples, const GrowthSettings& settings, const Context& context) {
  auto result = begun<GrowthResult>(settings);
  check_fish(samples.fish);
  result.input_hash = table_hash(samples.source, samples.fish);
  const Team team(context);
  for (const auto& [species, fish] : by_species(samples.fish, settings.species)) {
    team.check_stop();
    SpeciesFit(species, fish, result).add();
    for (const Fish& each : fish) result.fish.emplace_back(each).species = species;
  }
  if (result.curves.empty() && result.weights.empty()) {
    throw input_error("nothing can be fitted: {}.", result.warnings.empty()
                                                        ? "no fish has a length beside its age or weight"
                                                        : listing(result.warnings));
  }
  return concluded(std::move(result), context);
}

LifeHistorySettings with_traits(LifeHistorySettings settings, const LifeTraits& traits) {
  if (!settings.max_age && traits.max_age > 0) settings.max_age = traits.max_age;
  if (!settings.gsi && present(traits.gsi)) settings.gsi = traits.gsi;
  if (!settings.growth && present(traits.growth)) settings.growth = traits.growth;
  if (!settings.max_length && present(traits.max_length_mm))
    settings.max_length = fmt::format("{} mm", traits.max_length_mm);
  if (!settings.max_weight && settings.temperature && present(traits.max_weight_g))
    settings.max_weight = fmt::format("{} g", traits.max_weight_g);
  return settings;
}

}  // namespace shoal
