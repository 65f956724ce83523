#include "host/inventory/inventory.hpp"

#include "host/classify/classify.hpp"
#include "host/config/config.hpp"
#include "host/data_poor/catch_series.hpp"
#include "host/fit/fit.hpp"
#include "host/io/reader.hpp"
#include "host/regimes/regimes.hpp"
#include "host/warming/warming.hpp"

namespace shoal {
namespace {

Json describe(const Stock& stock) {
  const std::vector<double> biomass = present_values(stock.biomass);
  const std::vector<double>& dated = biomass.empty() ? stock.catches : stock.biomass;
  const auto first = std::find_if(dated.begin(), dated.end(), present);
  const auto year_of = [&](auto position) {
    return first == dated.end() ? Json() : Json(stock.first_year + (position - dated.begin()));
  };
  return {{"stock", stock.name},
          {"first_year", year_of(first)},
          {"last_year",
           year_of(first == dated.end() ? first
                                        : std::find_if(dated.rbegin(), dated.rend(), present).base() - 1)},
          {"biomass_kind", kind_name(stock.biomass_kind)},
          {"n_biomass_years", biomass.size()},
          {"mean_biomass", mean(biomass)},
          {"mean_catch", mean(present_values(stock.catches))},
          {"biomass_unit", stock.biomass_unit},
          {"catch_unit", stock.catch_unit},
          {"catch_scale", stock.catch_scale},
          {"assessment", stock.assessment},
          {"other_assessments", stock.other_assessments}};
}

}  // namespace

Result stock_inventory(const Dataset& data, const Config& config) {
  const FitSettings fit(config);
  Result result;
  Json rows = Json::array();
  for (const Stock& stock : data.stocks) {
    Warnings notes = stock.notes;
    const std::string unusable = biomass_problem(stock, small_integer(config, "min_years"));
    const std::vector<std::pair<std::string, std::string>> problems{
        {"run", unusable},
        {"fit", unusable.empty() ? fit_problem(scale_stock(stock, notes), fit) : unusable},
        {"history", unusable},
        {"classify", classify_problem(stock, config)},
        {"regimes", regimes_problem(stock, config)},
        {"warming", warming_problem(stock, config)},
        {"data-poor", catch_series_problem(stock)}};
    Json row =
        joined(describe(stock), {{"analyses", Json::array()}, {"why_not", Json::object()}, {"notes", notes}});
    for (const auto& [analysis, problem] : problems) {
      if (problem.empty()) {
        row["analyses"].push_back(analysis);
      } else {
        row["why_not"][analysis] = problem;
      }
    }
    rows.push_back(std::move(row));
  }
  Json& layouts = result.summary["layouts"] = Json::array();
  for (const Source& source : data.sources)
    layouts.push_back({{"layout", source.layout}, {"columns", source.columns}});
  result.add_table("stocks", rows);
  if (!has_biomass(data.stocks)) {
    result.warnings.emplace_back(
        "no stock has biomass, which the randomization test needs; `shoal data-poor` works from catch alone");
  }
  return result;
}

}  // namespace shoal
