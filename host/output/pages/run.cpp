#include "shoal/run.hpp"

#include <ostream>

#include "host/output/pages/figures.hpp"
#include "host/output/pages/fit.hpp"
#include "host/output/pages/p_wording.hpp"
#include "host/output/pages/run_parts.hpp"
#include "host/output/presentation.hpp"

namespace shoal {
namespace {

const char* test_verdict(const TestedStatistic& minimum, double significance) {
  if (!present(minimum.best_p())) return "No conclusion can be drawn, since no P could be had.";
  if (minimum.best_p() <= significance)
    return "The real stocks fell lower than natural variability explains.";
  if (minimum.best_p_opposite() <= significance)
    return "The real stocks fell less far than unfished ones would.";
  return "This does not show that the real stocks fell lower than natural variability explains.";
}

std::string collapse_sentence(const RunResult& result) {
  const ScoringSettings& scoring = result.settings.scoring;
  const TestedStatistic& collapsed = result.statistics.at(statistic::share_collapsed);
  const auto stocks = static_cast<double>(result.stocks);
  const std::string how = scoring.definition == "minimum"
                              ? fmt::format("fell below {} of their mean", scoring.threshold)
                              : "by " + scoring.definition;
  return fmt::format("{:.0f} of the {:.0f} stocks collapsed ({}), where {:.1f} would without fishing ({}).",
                     stocks * collapsed.observed, stocks, how, stocks * collapsed.null_mean,
                     p_phrase(collapsed));
}

Names run_conclusion(const RunResult& result) {
  const double significance = result.settings.scoring.significance;
  const TestedStatistic& minimum = result.statistics.at(statistic::median_minimum);
  const double gap = 100 * (1 - minimum.observed / minimum.null_mean);
  Names conclusion{fmt::format(
      "{} Their median minimum is {} of mean biomass, against {} without fishing: {:.0f}% {} ({}).",
      test_verdict(minimum, significance), shown(minimum.observed), shown(minimum.null_mean), std::abs(gap),
      gap >= 0 ? "lower" : "higher", p_phrase(minimum))};
  if (present(result.statistics.at(statistic::share_collapsed).observed))
    conclusion.push_back(collapse_sentence(result));
  warn_of_sigma(conclusion, result.sigma, result.settings);
  if (minimum.calibrated) warn_of_few(conclusion, minimum.calibrated->studies, "studies", significance);
  if (!minimum.calibrated)
    warn_of_few(conclusion, result.settings.null.replicates, "replicates", significance);
  return conclusion;
}

std::string attempts_note(const RunResult& result) {
  const double attempts = result.attempts_per_series * static_cast<double>(result.settings.null.replicates) *
                          static_cast<double>(result.stocks);
  const Rejected& rejected = result.rejected;
  Names shares;
  for (const auto& [filter, count] :
       {std::pair("the density's limits", rejected.density), std::pair("filter.noise", rejected.noise),
        std::pair("filter.cv", rejected.cv), std::pair("filter.beta", rejected.beta)}) {
    if (count > 0)
      shares.push_back(
          fmt::format("{} rejected {}", filter, shown_percent(static_cast<double>(count) / attempts)));
  }
  return fmt::format("{} attempts for each series{}{}.", shown(result.attempts_per_series),
                     shares.empty() ? "" : ": ", listing(shares));
}

Page pooled_page(const RunResult& result) {
  const NullModel& null = result.settings.null;
  Page page{.title = fmt::format("Randomization test: {} ({} fitted), preset {}, {}",
                                 counted(result.stocks, "stock"), result.fitted_stocks,
                                 name_of(null.fit.preset), counted(null.replicates, "replicate")),
            .conclusion = run_conclusion(result),
            .notes = {p_note(result.settings.calibration)}};
  TextTable table;
  std::map<std::string, Names> unavailable;
  for (const TestedStatistic& row : result.statistics) {
    table.add({{"statistic", row.name},
               {"observed", row.observed},
               {"null mean", row.null_mean},
               {"null SD", row.null_sd},
               {"tail", row.extreme},
               {"P", row.p, shown_p},
               TextCell("error of P", row.p_error, shown_p).only_if(!row.calibrated),
               calibrated_cell("calibrated P", row.calibrated, &Calibrated::calibrated_p),
               {"other tail", row.best_p_opposite(), shown_p},
               calibrated_cell("false positives", row.calibrated, &Calibrated::false_positive_rate,
                               shown_percent)});
    if (!row.not_available.empty()) unavailable[row.not_available].push_back(row.name);
  }
  page.tables = {table};
  for (const auto& [reason, names] : unavailable)
    page.notes.push_back(fmt::format("Not available: {} ({}).", listing(names), reason));
  if (present(result.sigma.simulated)) {
    page.notes.push_back(fmt::format("Mean σ: {} fitted, {} simulated.", shown(result.sigma.fitted),
                                     shown(result.sigma.simulated)));
  }
  page.notes.push_back(attempts_note(result));
  if (result.settings.group) add_groups(page, result);
  return page;
}

OutputFile curves_file(const std::vector<Curve>& curves) {
  return csv_file("curves.csv", !curves.empty(), [&curves](const TakeRow& take) {
    for (const Curve& curve : curves) {
      for (const CurvePoint& point : curve.points) take(row_of({cell("measure", curve.name), point}));
    }
  });
}

// These two can have millions of rows, and their numbers only a float's digits, so they are written directly.

void write_replicates(std::ostream& out, const RunResult& result) {
  out << "replicate," << joined(labels_of(result.statistics, &TestedStatistic::name), ",") << '\n';
  for (std::size_t replicate = 0; replicate < result.kept_replicates.size(); ++replicate) {
    out << replicate;
    for (const float value : result.kept_replicates[replicate])
      out << ',' << (present(value) ? fmt::format("{}", value) : "");
    out << '\n';
  }
}

void write_series(std::ostream& out, const RunResult& result) {
  const char* colour = has_phi(result.settings.null.noise) ? "phi" : "beta";
  out << "series,replicate,slot," << colour << ",sigma,year,biomass\n";
  for (std::size_t i = 0; i < result.kept_series.size(); ++i) {
    const SimulatedSeries& series = result.kept_series[i];
    for (std::size_t t = 0; t < series.biomass.size(); ++t) {
      out << fmt::format("{},{},{},{:.7g},{:.7g},{},{:.7g}\n", i, i / result.stocks, i % result.stocks,
                         series.beta, series.sigma, t + 1, series.biomass[t]);
    }
  }
}

}  // namespace

Output output_of(const RunResult& result) {
  if (result.settings.per_stock) {
    return with_tables(presentation_of("run", result, per_stock_page, run_figures),
                       {csv_file("per_stock.csv", result.per_stock), left_out_file(result)});
  }
  OutputFile replicates{"replicates.csv"};
  OutputFile series{"simulated_series.csv"};
  if (!result.kept_replicates.empty())
    replicates.write = [&result](std::ostream& out) { write_replicates(out, result); };
  if (!result.kept_series.empty()) series.write = [&result](std::ostream& out) { write_series(out, result); };
  return with_tables(presentation_of("run", result, pooled_page, run_figures),
                     {csv_file("statistics.csv", result.statistics, "statistic"), fit_table_file(result.fits),
                      curves_file(result.curves), left_out_file(result), replicates, series,
                      groups_file(result), group_statistics_file(result)});
}

}  // namespace shoal
