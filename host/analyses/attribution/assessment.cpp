#include "host/analyses/attribution/assessment.hpp"

#include "host/stocks/stocks.hpp"

namespace shoal {

std::optional<AssessmentAttribution> take_assessment(const Stock& stock, double threshold,
                                                     std::span<AttributedYear> years,
                                                     StocksByMessage& doubts) {
  if (stock.no_fishing.kind == BiomassKind::none) return {};
  std::vector<int> dates;
  std::vector<double> fished;
  std::vector<double> unfished;
  for (AttributedYear& year : years) {
    year.assessment_fished = stock.no_fishing.fished[year.year - stock.first_year];
    year.assessment_unfished = stock.no_fishing.unfished[year.year - stock.first_year];
    if (!(year.assessment_fished > 0 && year.assessment_unfished > 0)) continue;
    dates.push_back(year.year);
    fished.push_back(year.assessment_fished);
    unfished.push_back(year.assessment_unfished);
  }
  const auto doubt = [&](const char* message) { doubts[message].push_back(stock.name); };
  if (dates.empty()) {
    doubt(
        "gives no depletion, because no replayed year has the same quantity with fishing; give the spawning "
        "biomass in a column called SSB");
    return {};
  }
  // Chance can put one year without fishing a little under the fished one, but not the whole series far
  // under.
  if (sum(unfished) < 0.5 * sum(fished)) {
    doubt("is not used, because it is under half of the series with fishing; give both in one unit");
    for (AttributedYear& year : years) year.assessment_fished = year.assessment_unfished = missing;
    return {};
  }
  if (dates.size() < years.size())
    doubt("covers only some of the replayed years, so its peak and low may differ");
  const Fall fall(fished);
  const auto depletion = [&](std::size_t t) { return fished[t] / unfished[t]; };
  const double limit = threshold * mean(fished);
  return AssessmentAttribution{
      .stock = stock.name,
      .kind = stock.no_fishing.kind,
      .first_year = dates.front(),
      .peak_year = dates[fall.peak],
      .low_year = dates[fall.low],
      .low_biomass = fished[fall.low],
      .low_unfished = unfished[fall.low],
      .depletion = depletion(fall.low),
      .last_year = dates.back(),
      .last_depletion = depletion(dates.size() - 1),
      .fishing_share = fall.fishing_share(depletion(fall.peak) / depletion(fall.low)),
      .collapsed = fished[fall.low] < limit,
      .collapsed_unfished = std::ranges::min(unfished) < limit};
}

std::string no_fishing_hash(const std::vector<Stock>& stocks) {
  std::vector<Stock> series;
  for (const Stock& stock : stocks) {
    if (stock.no_fishing.kind == BiomassKind::none) continue;
    series.push_back({.name = stock.name,
                      .first_year = stock.first_year,
                      .biomass_kind = stock.no_fishing.kind,
                      .biomass = stock.no_fishing.unfished,
                      .covariates = {{"fished", stock.no_fishing.fished}}});
  }
  return series.empty() ? "" : content_hash(series);
}

}  // namespace shoal
