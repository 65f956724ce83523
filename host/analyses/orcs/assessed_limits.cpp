#include <set>

#include "host/analyses/common/catch_series.hpp"
#include "host/analyses/common/scoring.hpp"
#include "host/analyses/orcs/orcs.hpp"
#include "host/stocks/labels/units.hpp"

namespace shoal {
namespace {

/// The exploitation rate at MSY, from the column umsy or else from the Baranov catch equation.
double rate_at_msy(const Stock& stock, int year) {
  if (const double given = covariate_in(stock, "umsy", year); present(given)) return given;
  const double fishing = covariate_in(stock, "fmsy", year);
  const double natural = covariate_in(stock, "natural_mortality", year);
  if (fishing < 0 || natural < 0) return missing;
  return fishing / (fishing + natural) * -std::expm1(-fishing - natural);
}

/// The assessed overfishing limit (OFL), in the unit of the catch.
double assessed_ofl(const Stock& stock, int year) {
  if (const double given = covariate_in(stock, "ofl", year); present(given)) return given;
  if (stock.biomass_kind != BiomassKind::total) return missing;
  return rate_at_msy(stock, year) * stock.biomass[year - stock.first_year] / stock.catch_scale;
}

std::string limit_problem(const Stock& stock, int min_years) {
  if (std::string problem = catch_series_problem(stock); !problem.empty()) return problem;
  const CatchSeries series = catch_series(stock);
  if (std::ssize(series.values) < min_years) return fmt::format("fewer than {} years of catch", min_years);
  const int year = series.last_year();
  if (!(covariate_in(stock, assessed_column, year) >= 0))
    return fmt::format("no {} in the last year of catch; give it, or end earlier with {}", assessed_column,
                       option("--to"));
  if (rate_at_msy(stock, year) > 1) return "umsy is above 1; give it as a share of the biomass";
  if (assessed_ofl(stock, year) > 0) return "";
  return "no limit in the last year of catch; give a column ofl, or total biomass with umsy, or with fmsy "
         "and natural_mortality";
}

/// Whether the catches must be converted to tonnes, because a regression across stocks needs one unit.
bool needs_tonnes(const std::vector<const Stock*>& stocks) {
  std::set<std::string> units;
  for (const Stock* stock : stocks) units.insert(stock->catch_unit);
  if (units.size() == 1) return false;
  for (const Stock* stock : stocks) {
    if (tonnes_per(stock->catch_unit)) continue;
    throw input_error(
        "the catches are in several units, and that of {}, {}, is no mass. Give them one unit, or use {}.",
        stock->name, in_quotes(stock->catch_unit), option("--exclude"));
  }
  return true;
}

}  // namespace

std::vector<AssessedStock> assessed_limits(const std::vector<Stock>& stocks, const OrcsClasses& classes,
                                           ScalarsResult& result) {
  require_assessed_status(stocks);
  std::vector<LeftOut> left_out;
  const auto problem = [&](const Stock& stock) { return limit_problem(stock, result.settings.min_years); };
  const std::vector<const Stock*> usable = usable_stocks(stocks, problem, "scalars.min_years", left_out);
  leave_out(left_out, result);
  const bool in_tonnes = needs_tonnes(usable);
  result.unit = in_tonnes ? "t" : usable.front()->catch_unit;

  std::vector<AssessedStock> assessed;
  for (const Stock* stock : usable) {
    const double scale = in_tonnes ? tonnes_per(stock->catch_unit).value_or(missing) : 1;
    CatchSeries series = catch_series(*stock);
    for (double& value : series.values) value *= scale;
    const int year = series.last_year();
    AssessedStock& row = assessed.emplace_back(
        AssessedStock{.limit = {.stock = stock->name,
                                .year = year,
                                .status = class_of_ratio(covariate_in(*stock, assessed_column, year)),
                                .ofl = scale * assessed_ofl(*stock, year)},
                      .statistics = catch_statistics(series.values)});
    if (const OrcsStock* scored = classes.of(*stock)) {
      const ClassProbabilities& p = scored->probabilities;
      row.limit.predicted = p.likeliest;
      row.probabilities = {p.p_under, p.p_fully, p.p_over};
    }
  }
  return assessed;
}

}  // namespace shoal
