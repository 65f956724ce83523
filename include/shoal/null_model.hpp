// How unfished populations are simulated from the fitted stocks (docs/randomization.md).
#pragma once

#include "shoal/fit.hpp"

namespace shoal {

enum class Pool { all, total_biomass };
constexpr auto names_of(Pool /*any*/) { return std::array{"all", "total_biomass"}; }

/// An attempt at a series is kept only if it passes these.
struct Filters {
  Interval cv{0.1, 1.25};
  Interval beta{0.5, 3.5};
  double noise = infinity;
  FilterOn on = FilterOn::series;
};

/// The kernel density of the fitted parameters, from which each series draws its own.
struct Density {
  double bandwidth = 1;
  double decay = 1.0 / 6;
  Interval beta;
  Interval sigma{0, infinity};
  int min_stocks = 5;
  bool resample = false;
  double mortality_bandwidth = 1.06;
  double mortality_decay = 0.2;
};

struct FixedParameters {
  std::optional<double> beta;
  std::optional<double> sigma;
  std::optional<double> mortality;
  std::optional<int> length;
  std::optional<double> phi;  ///< in place of `beta`, for noise that has it

  [[nodiscard]] bool replace_density() const { return beta || phi || sigma || mortality; }
};

struct NullModel {
  FitSettings fit;
  std::uint64_t seed = setting::default_seed;
  std::uint64_t replicates = 1000;
  int years = 200;
  Noise noise = Noise::spectral;
  double regime_years = 15;
  Synthesis synthesis = Synthesis::independent;
  Filters filter;
  Redraw redraw = Redraw::all;
  int max_attempts = 20000;
  Pool pool = Pool::all;
  Density density;
  FixedParameters fixed;
  bool sketch = true;

  void list(SettingList& settings) {
    fit.list_preset(settings);
    settings(setting::seed, seed);
    settings({"replicates", "simulated sets of stocks; in risk, simulated series", {1, 4e9}}, replicates);
    fit.list_model(settings);
    settings({"years", "years simulated for each series", {32, most_years}}, years);
    settings({"noise", "the kind of yearly variation"}, noise);
    settings({"regime_years", "mean length of a regime, in regime noise", {2, most_years}}, regime_years);
    settings(
        {"synthesis", "how spectral noise takes its phases; mirrored pairs them as the authors' script does"},
        synthesis);
    settings(
        {"filter.cv", "a simulated series is kept if the CV of its biomass is in this range", {0, infinity}},
        filter.cv);
    settings({"filter.beta",
              "a simulated series is kept if the spectral exponent of its biomass is in this range",
              {-infinity, infinity}},
             filter.beta);
    settings({"filter.noise",
              "largest gap between the noise's exponent and the drawn one",
              {above_zero, infinity}},
             filter.noise);
    settings({"filter.on", "the years that filter.cv and filter.beta judge"}, filter.on);
    settings({"redraw", "what a rejected series draws again; colour keeps its sigma"}, redraw);
    settings({"max_attempts", "attempts at one series before the filters are declared impassable", {1, 1e8}},
             max_attempts);
    settings(
        {"sketch", "drop an attempt early if a rough version of it is far over the upper end of filter.cv"},
        sketch);
    settings({"pool", "the stocks whose lengths the simulated series are cut to"}, pool);
    settings(
        {"density.bandwidth", "factor in the kernel bandwidth, which is this x SD x count^-decay", {0, 100}},
        density.bandwidth);
    settings({"density.decay", "power of the count of stocks by which the kernel bandwidth shrinks", {0, 1}},
             density.decay);
    settings({"density.beta", "limits of the drawn spectral exponent", {-infinity, infinity}}, density.beta);
    settings({"density.sigma", "limits of the drawn standard deviation", {0, infinity}}, density.sigma);
    settings({"density.min_stocks", "fitted stocks that the density needs", {2, 1e6}}, density.min_stocks);
    settings({"density.resample", "resample the fitted stocks for each replicate"}, density.resample);
    fit.list_production(settings);
    settings({"production.bandwidth", "as density.bandwidth, for the density of natural mortality", {0, 100}},
             density.mortality_bandwidth);
    settings({"production.decay", "as density.decay, for the density of natural mortality", {0, 1}},
             density.mortality_decay);
    settings({"fixed.beta",
              "one spectral exponent for all series; with fixed.sigma it replaces the density",
              {0, 10},
              "1"},
             fixed.beta);
    settings({"fixed.phi",
              "one autocorrelation for all series, in place of fixed.beta under ar1 or regime noise",
              {0, 0.98},
              "0.3"},
             fixed.phi);
    settings({"fixed.sigma",
              "one standard deviation of the noise for all series, in log units a year",
              {1e-3, 10},
              "0.2"},
             fixed.sigma);
    settings({"fixed.mortality",
              "one natural mortality for the production model; it may stand alone in risk on one stock",
              {above_zero, 1},
              "0.4"},
             fixed.mortality);
    settings({"fixed.length",
              "one length in years for all series, in place of the real lengths",
              {8, most_years},
              "50"},
             fixed.length);
    fit.list_method(settings);
  }
};

}  // namespace shoal
