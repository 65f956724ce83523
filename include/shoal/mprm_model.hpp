// The regression behind mPRM, after Costello et al. (2012), and its training (docs/catch-only.md).
#pragma once

#include "shoal/status_plots.hpp"

namespace shoal {

/// The column of assessed B/Bmsy, by year or for each stock.
constexpr const char* assessed_column = "bbmsy";
constexpr const char* species_group_column = "species_group";

/// In each of these, catch is over its maximum. scaled_catchJ is that of J years before.
inline constexpr std::array mprm_terms{
    "scaled_catch",         "scaled_catch1", "scaled_catch2",     "scaled_catch3", "scaled_catch4",
    "catch_to_rolling_max", "years_back",    "mean_scaled_catch", "time_to_max",   "initial_slope"};

using MprmTerms = std::array<double, mprm_terms.size()>;

struct GroupIntercept {
  std::string species_group;  ///< empty where one intercept serves all
  double intercept = 0;
  int stocks = 0;  ///< behind it

  SHOAL_FIELDS(species_group, intercept, stocks)
};

/// Of ln(B/Bmsy).
struct MprmRegression {
  std::vector<GroupIntercept> intercepts;
  MprmTerms coefficients{};
  double residual_sd = missing;

  SHOAL_FIELDS(intercepts, coefficients, residual_sd)
};

struct MprmModel {
  std::string credit;
  std::size_t rows = 0;     ///< stock-years that it was trained on
  int longest_series = 0;   ///< in years
  StatusSkill skill;        ///< in the last year of each stock, when that stock is left out
  MprmRegression by_group;  ///< without intercepts if no stock had a group
  MprmRegression no_group;
  std::string hash;  ///< of the file that it was read from

  void list(Fields& fields) {
    SHOAL_LIST(fields, credit, rows, longest_series, skill);
    fields.derived("terms", std::vector<std::string>(mprm_terms.begin(), mprm_terms.end()));
    SHOAL_LIST(fields, by_group, no_group);
  }
};

/// A model that training wrote; with no path, the one that ships with shoal.
MprmModel read_mprm_model(const std::string& path = "");

struct MprmTrainingSettings {
  std::string credit;  ///< whose assessments they are; stored in the model

  void list(SettingList& /*settings*/) {}

  /// Adds the columns that the analysis wants of each stock.
  void add_columns(ReadOptions& options) const {
    options.attributes.emplace_back(species_group_column);
    options.covariates.emplace_back(assessed_column);
  }
};

/// One method's estimate for a stock whose status is known.
struct ScoredEstimate {
  std::string stock;
  std::string method;
  int year = 0;
  double assessed = missing;     ///< B/Bmsy, as are the next three
  double b_over_bmsy = missing;  ///< NaN for a method that gives only a class
  double low = missing;
  double high = missing;
  Exploitation status = Exploitation::fully;

  void list(Fields& fields) {
    SHOAL_LIST(fields, stock, method, year, assessed);
    fields.derived("assessed_status", class_of_ratio(assessed));
    SHOAL_LIST(fields, b_over_bmsy, low, high, status);
  }
};

struct MprmTrainingResult : Result {
  MprmTrainingSettings settings;
  MprmModel model;
  std::vector<ScoredEstimate> estimates;  ///< behind the model's skill

  SHOAL_FIELDS(model, estimates, left_out)
};

/// `shoal data-poor train-mprm`.
MprmTrainingResult train_mprm(const Dataset& data, const MprmTrainingSettings& settings = {},
                              const Context& context = {});

Output output_of(const MprmTrainingResult& result);

}  // namespace shoal
