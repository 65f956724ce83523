// Von Bertalanffy's growth curve and the length-weight relation, from samples of fish (docs/data-poor.md).
#pragma once

#include <cmath>

#include "shoal/life_history.hpp"

namespace shoal {

enum class WeightUnit { g, kg, lb };
constexpr auto names_of(WeightUnit /*any*/) { return std::array{"g", "kg", "lb"}; }

struct GrowthSettings {
  bool fit_t0 = false;
  std::optional<std::string> species;
  std::optional<LengthUnit> length_unit;
  std::optional<WeightUnit> weight_unit;

  void list(SettingList& settings) {
    settings({"growth.fit_t0", "use the curve with a fitted t0, not that through the origin"}, fit_t0);
    settings({"growth.species", "the one species of the samples to use", {}, R"("Thymallus nigrescens")"},
             species);
    settings(
        {"growth.length_unit", "unit of the samples' lengths, if the header does not say", {}, R"("mm")"},
        length_unit);
    settings({"growth.weight_unit", "likewise for their weights", {}, R"("g")"}, weight_unit);
  }
};

/// NaN for what was not measured.
struct Fish {
  std::string species;
  double age = missing;  ///< in years
  double length_mm = missing;
  double weight_g = missing;
  double ovary_g = missing;

  SHOAL_ITEMS(species, age, length_mm, weight_g, ovary_g)
};

struct FishSamples {
  std::vector<Fish> fish;
  Source source;
};

/// From a table with a row for each fish. Of the options that choose, `columns` applies, with the roles
/// species, age, length, weight and ovary.
FishSamples read_fish_samples(const TableSource& table, const GrowthSettings& settings = {},
                              const ReadOptions& options = {});

/// Length is L∞ (1 - exp(-K (age - t0))).
struct GrowthCurve {
  std::string species;
  bool fits_t0 = false;
  std::size_t fish = 0;
  double max_length_mm = missing;
  double max_length_se = missing;
  double growth = missing;
  double growth_se = missing;
  double t0 = 0;
  double t0_se = missing;
  double residual_sd = missing;

  [[nodiscard]] double length_at(double age) const {
    return -max_length_mm * std::expm1(-growth * (age - t0));
  }

  void list(Fields& fields) {
    SHOAL_LIST(fields, species, fits_t0, fish, max_length_mm, max_length_se);
    fields("K", growth);
    fields("K_se", growth_se);
    SHOAL_LIST(fields, t0, t0_se, residual_sd);
  }
};

/// Median weight is a L^b, in grams and centimetres.
struct LengthWeight {
  std::string species;
  std::size_t fish = 0;
  double a = missing;
  double log_a_se = missing;
  double b = missing;
  double b_se = missing;
  double residual_sd = missing;  ///< of ln(weight)

  [[nodiscard]] double grams_at(double length_mm) const { return a * std::pow(length_mm / 10, b); }

  SHOAL_FIELDS(species, fish, a, log_a_se, b, b_se, residual_sd)
};

/// What the estimators of mortality take from a species' samples. NaN where they cannot give it.
struct LifeTraits {
  std::string species;
  std::size_t fish = 0;
  double max_age = missing;  ///< the oldest that was seen
  double growth = missing;
  double max_length_mm = missing;
  double max_weight_g = missing;
  double gsi = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, species, fish, max_age);
    fields("K", growth);
    SHOAL_LIST(fields, max_length_mm, max_weight_g, gsi);
  }
};

struct GrowthResult : Result {
  GrowthSettings settings;
  std::vector<LifeTraits> species;
  std::vector<GrowthCurve> curves;
  std::vector<LengthWeight> weights;
  std::vector<Fish> fish;

  SHOAL_FIELDS(species, curves, weights)
  void list_figures(Fields& fields) { fields("fish", fish); }
};

/// `shoal data-poor growth`.
GrowthResult growth(const FishSamples& samples, const GrowthSettings& settings = {},
                    const Context& context = {});

/// The settings, with the traits in place of those that have no value. W∞ is taken only beside a temperature.
LifeHistorySettings with_traits(LifeHistorySettings settings, const LifeTraits& traits);

Output output_of(const GrowthResult& result);

}  // namespace shoal
