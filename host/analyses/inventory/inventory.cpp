#include "shoal/inventory.hpp"

#include "host/analyses/attribution/record.hpp"
#include "host/analyses/classify/classify.hpp"
#include "host/analyses/common/catch_series.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/fit/variability.hpp"
#include "host/analyses/regimes/regimes.hpp"
#include "host/analyses/warming/warming.hpp"
#include "host/stocks/plausibility.hpp"

namespace shoal {
namespace {

StockDescription describe(const Stock& stock) {
  const std::vector<double> biomass = present_values(stock.biomass);
  StockDescription row{.stock = stock.name,
                       .biomass_kind = stock.biomass_kind,
                       .n_biomass_years = biomass.size(),
                       .mean_biomass = mean(biomass),
                       .mean_catch = mean(present_values(stock.catches)),
                       .biomass_unit = stock.biomass_unit,
                       .catch_unit = stock.catch_unit,
                       .catch_scale = stock.catch_scale,
                       .assessment = stock.assessment,
                       .other_assessments = stock.other_assessments,
                       .notes = stock.notes,
                       .no_fishing_kind = stock.no_fishing.kind,
                       .mean_no_fishing = mean(present_values(stock.no_fishing.unfished))};
  for (std::string& doubt : plausibility_warnings(stock)) row.notes.push_back(std::move(doubt));
  const std::vector<double>& dated = biomass.empty() ? stock.catches : stock.biomass;
  for (int t = 0; t < std::ssize(dated); ++t) {
    if (!present(dated[t])) continue;
    row.last_year = stock.first_year + t;
    if (!row.first_year) row.first_year = row.last_year;
  }
  return row;
}

void add_analyses(const Stock& stock, const InventorySettings& settings, StockDescription& row) {
  const auto add = [&](const char* analysis, const std::string& problem) {
    if (problem.empty()) {
      row.analyses.emplace_back(analysis);
    } else {
      row.why_not.push_back({analysis, problem});
    }
  };
  const std::string unusable = biomass_problem(stock, settings.fit.min_years);
  add("run", unusable);
  add("fit", unusable.empty() ? fit_problem(scale_stock(stock, row.notes), settings.fit) : unusable);
  add("history", unusable);
  add("attribute", attribution_problem(stock, AttributionSettings().min_years));
  add("classify", classify_problem(stock, settings.classify));
  add("regimes", regimes_problem(stock, settings.regimes));
  add("warming", warming_problem(stock, settings.warming));
  add("data-poor", catch_series_problem(stock));
}

/// The inventory accepts the settings of every analysis, so that one file serves them all, but reads few.
UnusedKeys unused_in_inventory(const InventorySettings& settings) {
  const Names read{"preset",         "min_years",          "fit.stocks",
                   "fit.min_years",  "classify.min_years", "regimes.min_years",
                   "regimes.cutoff", "warming.min_years",  "covariate"};
  Names keys = SettingList(settings).values().names();
  std::erase_if(keys, [&](const std::string& key) { return is_among(read, key); });
  return {keys, "on what a stock qualifies for"};
}

}  // namespace

InventoryResult inventory(const Dataset& data, const InventorySettings& settings, const Context& context) {
  auto result = begun<InventoryResult>(settings);
  check_production(settings.fit);
  warn_of_unused({unused_in_inventory(settings)}, result);
  take_input(data, result);
  for (const Source& source : data.sources) {
    result.layouts.push_back({source.layout, source.columns, source.unused_columns, source.used_rows});
    for (const Source::UnusedRows& rows : source.unused_rows)
      result.layouts.back().unused_rows.push_back({rows});
    for (const std::string& name : source.unused_columns) {
      if (!is_among(result.unused_columns, name)) result.unused_columns.push_back(name);
    }
  }
  result.stocks.resize(data.stocks.size());
  Team(context).for_each(data.stocks.size(), [&](std::size_t i) {
    result.stocks[i] = describe(data.stocks[i]);
    add_analyses(data.stocks[i], settings, result.stocks[i]);
  });
  for (StockDescription& row : result.stocks) {
    for (std::string& note : row.notes) unmark(note, result);
    for (auto& [analysis, reason] : row.why_not) unmark(reason, result);
  }
  if (!has_biomass(data.stocks)) {
    result.warnings.push_back("no stock has biomass, which the randomization test needs; " +
                              command_line("data-poor") + " works from catch alone");
  }
  return concluded(std::move(result), context);
}

}  // namespace shoal
