#include "shoal/run.hpp"

#include <ostream>

#include "host/output/pages/figures.hpp"
#include "host/output/pages/fit.hpp"
#include "host/output/presentation.hpp"

namespace shoal {
namespace {

const char* test_verdict(const TestedStatistic& minimum, double significance) {
  if (minimum.p <= significance) return "The real stocks fell lower than natural variability explains.";
  if (minimum.p_opposite <= significance) return "The real stocks fell less far than unfished ones would.";
  return "Natural variability is enough to explain how low the real stocks fell.";
}

Names run_conclusion(const RunResult& result) {
  const ScoringSettings& scoring = result.settings.scoring;
  const TestedStatistic& minimum = result.statistics.at(statistic::median_minimum);
  const double gap = 100 * (1 - minimum.observed / minimum.null_mean);
  Names conclusion{fmt::format(
      "{} Their median minimum is {} of mean biomass, against {} without fishing: {:.0f}% {} (P = {}).",
      test_verdict(minimum, scoring.significance), shown(minimum.observed), shown(minimum.null_mean),
      std::abs(gap), gap >= 0 ? "lower" : "higher", shown_p(minimum.p))};
  const TestedStatistic& collapsed = result.statistics.at(statistic::share_collapsed);
  if (!present(collapsed.observed)) return conclusion;
  const auto stocks = static_cast<double>(result.stocks);
  const std::string how = scoring.definition == "minimum"
                              ? fmt::format("fell below {} of their mean", scoring.threshold)
                              : "by " + scoring.definition;
  conclusion.push_back(fmt::format(
      "{:.0f} of the {:.0f} stocks collapsed ({}), where {:.1f} would without fishing (P = {}).",
      stocks * collapsed.observed, stocks, how, stocks * collapsed.null_mean, shown_p(collapsed.p)));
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
            .notes = {"P is nominal, and tends to be too small; `shoal calibrate` measures by how much."}};
  TextTable table;
  std::map<std::string, Names> unavailable;
  for (const TestedStatistic& row : result.statistics) {
    table.add({{"statistic", row.name},
               {"observed", row.observed},
               {"null mean", row.null_mean},
               {"null SD", row.null_sd},
               {"tail", row.extreme},
               {"P", row.p, shown_p},
               {"error of P", row.p_error, shown_p},
               {"other tail", row.p_opposite, shown_p}});
    if (!row.not_available.empty()) unavailable[row.not_available].push_back(row.name);
  }
  page.tables = {table};
  for (const auto& [reason, names] : unavailable)
    page.notes.push_back(fmt::format("Not available: {} ({}).", listing(names), reason));
  page.notes.push_back(attempts_note(result));
  return page;
}

Page per_stock_page(const RunResult& result) {
  const double significance = result.settings.scoring.significance;
  const auto below = [&](double StockTest::*p) {
    return count_where(result.per_stock, [&](const StockTest& row) { return row.*p <= significance; });
  };
  const std::size_t tested = present_values(column_of(result.per_stock, &StockTest::p)).size();
  TextTable table{.terminal_rows = 60};
  for (const StockTest& row : result.per_stock) {
    table.add({{"stock", row.stock},
               {"years", row.years},
               {"minimum", row.minimum},
               TextCell("null mean", row.null_mean).only_if(row.reason.empty()),
               {"P", row.p, shown_p},
               {"adjusted P", row.p_adjusted, shown_p},
               {"not tested", row.reason}});
  }
  return {.title = fmt::format("Randomization test, one stock at a time: preset {}, {}",
                               name_of(result.settings.null.fit.preset),
                               counted(result.settings.null.replicates, "replicate")),
          .conclusion = {fmt::format("Of {} tested, {} fell lower than their own natural variability "
                                     "explains (P ≤ {}), and {} after the Benjamini-Hochberg adjustment.",
                                     counted(tested, "stock"), below(&StockTest::p), significance,
                                     below(&StockTest::p_adjusted))},
          .tables = {table},
          .notes = {"P is nominal: it takes each stock's fitted null as the truth."}};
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
  out << "series,replicate,slot,beta,sigma,year,biomass\n";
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
                      curves_file(result.curves), left_out_file(result), replicates, series});
}

}  // namespace shoal
