#include "host/analyses/history/history.hpp"

namespace shoal {

std::optional<int> first_year_where(const std::vector<double>& biomass,
                                    const std::function<bool(double)>& reached) {
  const auto found = std::find_if(biomass.begin(), biomass.end(), reached);
  return found == biomass.end() ? std::nullopt : std::optional(static_cast<int>(found - biomass.begin()));
}

HistoryResult history(const Dataset& data, const HistorySettings& settings, const Context& context) {
  auto result = begun<HistoryResult>(settings);
  take_input(data, result);
  const Team team(context);
  std::vector<LeftOut> left_out;
  const std::vector<ScaledStock> stocks =
      scale_stocks(data.stocks, settings.min_years, left_out, result.warnings);
  result.stocks = stocks.size();
  result.frequency = collapse_frequency(stocks, settings, team.part(0, 0.5), result.warnings);
  result.anatomy = collapse_anatomy(stocks, settings);
  team.report(0.6);
  result.composites = collapse_composites(stocks, settings);
  team.report(0.8);
  result.closure = closure_replays(stocks, settings);
  for (const ScaledStock& stock : stocks) {
    StockCourse course{
        .stock = stock.name, .first_year = stock.first_year, .biomass = stock.b, .fishing_rate = stock.f};
    for (int t = 0; t < stock.size(); ++t) course.production.push_back(stock.surplus(t));
    result.series.push_back(std::move(course));
  }
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
