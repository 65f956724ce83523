#include "shoal/run.hpp"

#include <ostream>

#include "host/analyses/common/page_words.hpp"
#include "host/analyses/fit/page.hpp"
#include "host/analyses/randomization/page.hpp"
#include "host/analyses/randomization/page_method.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

std::string attempts_note(const RunResult& result) {
  const double attempts = result.attempts_per_series * static_cast<double>(result.settings.null.replicates) *
                          static_cast<double>(result.stocks);
  const Rejected& rejected = result.rejected;
  Names shares;
  for (const auto& [filter, count] :
       {std::pair("the density's limits", rejected.density),
        std::pair("the filter on the noise", rejected.noise), std::pair("the filter on the CV", rejected.cv),
        std::pair("the filter on the exponent", rejected.beta)}) {
    if (count > 0)
      shares.push_back(
          fmt::format("{} rejected {}", filter, shown_percent(static_cast<double>(count) / attempts)));
  }
  return fmt::format("A series took {} attempts on average{}{}.", shown(result.attempts_per_series),
                     shares.empty() ? "" : ": ", listing(shares));
}

TextTable statistics_table(const RunResult& result) {
  TextTable table{"The real stocks against unfished ones"};
  for (const TestedStatistic& row : result.statistics) {
    if (!present(row.observed)) continue;
    table.add({{"statistic", statistic_words(row.name)},
               {"real", row.observed},
               {"unfished mean", row.null_mean},
               TextCell("unfished SD", row.null_sd).if_room(),
               {"tests for", Value(row.extreme == Tail::low ? "lower" : "higher")},
               nominal_p(row).cell("nominal P"),
               TextCell("standard error of P", row.p_error, shown_p).only_if(!row.calibrated).if_room(),
               calibrated_p_cell(row.calibrated),
               TextCell("P for the reverse", row.best_p_opposite(), shown_p).if_room(),
               false_positive_cell(row.calibrated).if_room()});
  }
  return table;
}

TextTable collapses_table(const RunResult& result) {
  TextTable table{"The stocks that collapsed", TextTable::only_in_report};
  for (const CollapsedStock& row : collapses_in_order(result)) {
    table.add({{"stock", row.stock},
               {"first collapsed in", row.year, shown_year},
               {"lowest in", row.minimum_year, shown_year},
               {"minimum over the mean", row.minimum},
               {"fall from the earlier peak", row.fall, shown_percent}});
  }
  return table;
}

Page pooled_page(const RunResult& result) {
  Page page{
      .title = fmt::format("Randomization test: {} ({} fitted), {}, {}", counted(result.stocks, "stock"),
                           result.fitted_stocks, preset_phrase(result.settings),
                           counted(result.settings.null.replicates, "replicate")),
      .conclusion = run_conclusion(result),
      .tables = {statistics_table(result), collapses_table(result)},
      .notes = {p_note(result.settings.calibration)},
      .method = test_method(result.settings, result.settings.calibration)};
  std::map<std::string, Names> unavailable;
  for (const TestedStatistic& row : result.statistics) {
    if (!row.not_available.empty()) unavailable[row.not_available].push_back(statistic_words(row.name));
  }
  for (const auto& [reason, names] : unavailable)
    page.notes.push_back(fmt::format("Not tested: {} ({}).", in_words(names), reason));
  if (present(result.sigma.simulated)) {
    page.notes.push_back(fmt::format("Mean σ: {} fitted, {} simulated.", shown(result.sigma.fitted),
                                     shown(result.sigma.simulated)));
  }
  page.method.push_back(attempts_note(result));
  page.method.emplace_back(
      "The checks of the null are global envelope tests (Myllymäki et al. 2017) of whole curves, and are not "
      "calibrated.");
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

// The next two files bypass csv_file(), as they can have millions of rows of single-precision numbers.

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

std::vector<CollapsedStock> collapses_in_order(const RunResult& result) {
  return sorted_by(result.collapsed, [](const CollapsedStock& stock) {
    return std::fmin(std::fmin(stock.year, stock.minimum_year), infinity);
  });
}

Output output_of(const RunResult& result) {
  if (result.settings.per_stock) {
    return with_tables(presentation_of("run", result, per_stock_page, per_stock_figures),
                       {csv_file("per_stock.csv", result.per_stock), left_out_file(result)});
  }
  OutputFile replicates{"replicates.csv"};
  OutputFile series{"simulated_series.csv"};
  if (!result.kept_replicates.empty())
    replicates.write = [&result](std::ostream& out) { write_replicates(out, result); };
  if (!result.kept_series.empty()) series.write = [&result](std::ostream& out) { write_series(out, result); };
  return with_tables(
      presentation_of("run", result, pooled_page, run_figures),
      {csv_file("statistics.csv", result.statistics, "statistic"), fit_table_file(result.fits),
       curves_file(result.curves), csv_file("collapsed.csv", result.collapsed), left_out_file(result),
       replicates, series, groups_file(result), group_statistics_file(result)});
}

}  // namespace shoal
