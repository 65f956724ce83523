#include "host/analyses/common/series.hpp"

namespace shoal {
namespace {

std::vector<double> fishing_rate(const Stock& stock, bool has_exploitation_column, Names& warnings) {
  if (has_exploitation_column) return stock.exploitation;
  std::vector<double> from_mortality;
  from_mortality.reserve(stock.fishing_mortality.size());
  for (const double mortality : stock.fishing_mortality) from_mortality.push_back(1 - std::exp(-mortality));
  if (stock.biomass_kind != BiomassKind::total) return from_mortality;

  std::vector<double> from_catch;
  from_catch.reserve(stock.biomass.size());
  for (std::size_t t = 0; t < stock.biomass.size(); ++t) {
    from_catch.push_back(stock.biomass[t] > 0 ? stock.catches[t] * stock.catch_scale / stock.biomass[t]
                                              : missing);
  }
  const std::vector<double> rates = present_values(from_catch);
  if (rates.empty()) return from_mortality;
  const double highest = *std::max_element(rates.begin(), rates.end());
  if (highest <= 1 || present_values(from_mortality).empty()) return from_catch;
  warnings.push_back(
      stock.name + ": the fishing rate is taken from F, as catch exceeds biomass and their units may differ");
  return from_mortality;
}

}  // namespace

std::string biomass_problem(const Stock& stock, int min_years) {
  const std::vector<double> values = present_values(stock.biomass);
  if (values.empty()) return "no biomass";
  if (std::ssize(values) < min_years) return fmt::format("fewer than {} biomass years", min_years);
  if (std::adjacent_find(values.begin(), values.end(), std::not_equal_to<>()) == values.end()) {
    return "biomass is constant; check that the right column was read, or remove the stock";
  }
  return "";
}

std::string production_problem(const Stock& stock) {
  if (std::string problem = biomass_problem(stock, 2); !problem.empty()) return problem;
  if (stock.biomass_kind != BiomassKind::total) return "no total biomass";
  if (present_values(stock.catches).empty()) return "no catch";
  return present(stock.catch_scale) ? "" : "catch and biomass are in units that cannot be compared";
}

std::vector<const Stock*> usable_stocks(const std::vector<Stock>& stocks,
                                        const std::function<std::string(const Stock&)>& problem,
                                        const std::string& min_years_key, std::vector<LeftOut>& left_out) {
  std::vector<const Stock*> usable;
  for (const Stock& stock : stocks) {
    if (const std::string reason = problem(stock); !reason.empty()) {
      left_out.push_back({stock.name, reason});
    } else {
      usable.push_back(&stock);
    }
  }
  if (!usable.empty()) return usable;
  throw input_error("no stock can be used: {}. {} shows what was read{}.", reasons_for(left_out),
                    command_line("stocks"),
                    min_years_key.empty() ? "" : "; for short series, lower the setting " + min_years_key);
}

ScaledStock scale_stock(const Stock& stock, Names& warnings) {
  ScaledStock scaled{.name = stock.name,
                     .first_year = stock.first_year,
                     .b = stock.biomass,
                     .total_biomass = stock.biomass_kind == BiomassKind::total,
                     .has_exploitation_column = present_values(stock.exploitation).size() >= 2,
                     .attributes = stock.attributes,
                     .mean_biomass = mean(present_values(stock.biomass)),
                     .unit = stock.biomass_unit,
                     .kind = stock.biomass_kind};
  for (double& value : scaled.b) value /= scaled.mean_biomass;
  scaled.f = fishing_rate(stock, scaled.has_exploitation_column, warnings);
  return scaled;
}

double covariate_in(const Stock& stock, const std::string& column, int year) {
  const auto found = stock.covariates.find(column);
  const int t = year - stock.first_year;
  return found != stock.covariates.end() && t >= 0 && t < std::ssize(found->second) ? found->second[t]
                                                                                    : missing;
}

std::vector<double> covariate_values(const Stock& stock, const std::string& column) {
  const auto found = stock.covariates.find(column);
  return found == stock.covariates.end() ? std::vector<double>() : present_values(found->second);
}

bool has_biomass(const std::vector<Stock>& stocks) {
  return std::any_of(stocks.begin(), stocks.end(),
                     [](const Stock& stock) { return stock.biomass_kind != BiomassKind::none; });
}

void require_biomass(const std::vector<Stock>& stocks) {
  if (has_biomass(stocks)) return;
  throw input_error(
      "this analysis needs a biomass series, and no stock in the input has one. For catch-only data use "
      "{} or {}. If there is a biomass column, name it with {}.",
      command_line("data-poor catch-msy"), command_line("data-poor status"),
      option("--column", "biomass", placeholder("NAME")));
}

void note_assessments(const std::vector<Stock>& stocks, Names& warnings) {
  std::vector<std::string> choices;
  for (const Stock& stock : stocks) {
    if (stock.other_assessments.empty()) continue;
    choices.push_back(stock.assessment == stock.name ? stock.name : stock.name + " @ " + stock.assessment);
  }
  if (choices.empty()) return;
  warnings.push_back(fmt::format(
      "where a stock has several assessments, one was used: {}. {} lists the others, and {} chooses",
      listing(choices), command_line("stocks"), option("--assessment")));
}

std::vector<ScaledStock> scale_stocks(const std::vector<Stock>& stocks, int min_years,
                                      std::vector<LeftOut>& left_out, Names& warnings) {
  require_biomass(stocks);
  note_assessments(stocks, warnings);
  std::vector<ScaledStock> scaled;
  for (const Stock* stock : usable_stocks(
           stocks, [&](const Stock& each) { return biomass_problem(each, min_years); }, "min_years",
           left_out)) {
    scaled.push_back(scale_stock(*stock, warnings));
  }
  return scaled;
}

}  // namespace shoal
