#include "host/analyses/catch_only/mprm.hpp"

#include "host/core/rows.hpp"

namespace shoal {
namespace {

constexpr int most_stocks_in_small_group = 2;

double initial_slope(const std::vector<double>& scaled) {
  std::array<double, least_modelled_years> years{};
  std::iota(years.begin(), years.end(), 0);
  return least_squares(years, std::span(scaled).first(least_modelled_years)).slope;
}

std::string known_groups(const MprmModel& model) {
  Names names;
  for (const GroupIntercept& group : model.by_group.intercepts)
    names.push_back(in_quotes(group.species_group));
  return listing(names, names.size());
}

}  // namespace

void check_regressions(const MprmModel& model) {
  if (model.no_group.intercepts.size() != 1)
    throw InputError("the regression without groups needs one intercept");
  for (const MprmRegression* regression : {&model.by_group, &model.no_group}) {
    if (regression->intercepts.empty()) continue;
    double total = sum(regression->coefficients) + regression->residual_sd;
    for (const GroupIntercept& group : regression->intercepts) total += group.intercept;
    if (!std::isfinite(total) || regression->residual_sd < 0) throw InputError("a regression lacks a number");
  }
}

std::vector<MprmTerms> mprm_terms_of(const std::vector<double>& catches) {
  const auto peak = std::max_element(catches.begin(), catches.end());
  const std::vector<double> c = column_of(catches, [&](double value) { return value / *peak; });
  const auto time_to_max = static_cast<double>(peak - catches.begin() + 1);
  const double mean_catch = mean(c);
  const double slope = initial_slope(c);
  std::vector<MprmTerms> years;
  double highest_so_far = 0;
  for (std::size_t t = 0; t < c.size(); ++t) {
    highest_so_far = std::max(highest_so_far, c[t]);
    if (t < mprm_lags) continue;
    const auto years_back = static_cast<double>(c.size() - t);
    years.push_back({c[t], c[t - 1], c[t - 2], c[t - 3], c[t - 4], c[t] / highest_so_far, years_back,
                     mean_catch, time_to_max, slope});
  }
  return years;
}

Spread mprm_prediction(const MprmRegression& regression, double intercept, const MprmTerms& terms) {
  constexpr double z_of_95_percent = 1.96;
  const double fit =
      std::inner_product(terms.begin(), terms.end(), regression.coefficients.begin(), intercept);
  const double half_width = z_of_95_percent * regression.residual_sd;
  return {std::exp(fit - half_width), std::exp(fit), std::exp(fit + half_width)};
}

std::string species_group_of(const Stock& stock, const std::optional<std::string>& fallback) {
  const auto column = stock.attributes.find(species_group_column);
  return column == stock.attributes.end() ? fallback.value_or("") : column->second;
}

const GroupIntercept* find_group(const MprmRegression& regression, const std::string& name) {
  const std::string key = key_of(name);
  for (const GroupIntercept& group : regression.intercepts) {
    if (key_of(group.species_group) == key) return &group;
  }
  return nullptr;
}

StockEstimate mprm_estimate(const Stock& stock, const MprmModel& model, const MprmSettings& settings) {
  constexpr CatchOnlyMethod method = CatchOnlyMethod::mprm;
  if (std::string problem = catch_only_problem(stock, method); !problem.empty()) return {problem};
  const GroupIntercept* group = find_group(model.by_group, species_group_of(stock, settings.species_group));
  const MprmRegression& regression = group != nullptr ? model.by_group : model.no_group;
  const double intercept = group != nullptr ? group->intercept : model.no_group.intercepts.at(0).intercept;
  Posterior posterior{.b_over_bmsy = std::vector<Spread>(mprm_lags)};
  for (const MprmTerms& terms : mprm_terms_of(modelled_catches(stock).values))
    posterior.b_over_bmsy.push_back(mprm_prediction(regression, intercept, terms));
  StockEstimate estimate = estimate_from(posterior, stock, method);
  if (group != nullptr) estimate.status.species_group = group->species_group;
  return estimate;
}

void warn_of_mprm(const std::vector<Stock>& stocks, const MprmModel& model, const MprmSettings& settings,
                  Names& warnings) {
  Names absent;
  Names unknown;
  Names in_small_group;
  Names too_long;
  for (const Stock& stock : stocks) {
    if (!catch_only_problem(stock, CatchOnlyMethod::mprm).empty()) continue;
    if (std::ssize(modelled_catches(stock).values) > model.longest_series) too_long.push_back(stock.name);
    const std::string name = species_group_of(stock, settings.species_group);
    const GroupIntercept* group = find_group(model.by_group, name);
    if (name.empty()) {
      absent.push_back(stock.name);
    } else if (group == nullptr) {
      unknown.push_back(fmt::format("{} ({})", stock.name, in_quotes(name)));
    } else if (group->stocks <= most_stocks_in_small_group) {
      in_small_group.push_back(fmt::format("{} ({})", stock.name, group->species_group));
    }
  }
  const bool has_groups = !model.by_group.intercepts.empty();
  if (!absent.empty() && has_groups) {
    warnings.push_back(fmt::format(
        "there is no species group for {}, so mPRM used one intercept for all species; give it with {} or a "
        "column species_group",
        counted(absent.size(), "stock"), option("--species-group")));
  }
  if (!unknown.empty()) {
    warnings.push_back(fmt::format(
        "mPRM does not know the species group of {}, and used one intercept for all species. {}",
        listing(unknown),
        has_groups ? "Give one of " + known_groups(model) : "Train the model on stocks with groups"));
  }
  if (!in_small_group.empty()) {
    warnings.push_back(
        fmt::format("mPRM's intercept rests on one or two assessed stocks for {}; compare it with the result "
                    "without a species group",
                    listing(in_small_group)));
  }
  if (!too_long.empty()) {
    warnings.push_back(
        fmt::format("two of mPRM's terms count years, and it was trained on {} at most, so it extrapolates "
                    "for {}; start later with {}",
                    model.longest_series, listing(too_long), option("--from")));
  }
}

}  // namespace shoal
