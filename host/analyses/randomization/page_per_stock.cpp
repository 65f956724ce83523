#include "host/analyses/common/analysis.hpp"
#include "host/analyses/common/page_words.hpp"
#include "host/analyses/randomization/page.hpp"
#include "host/analyses/randomization/page_method.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/report/stock_names.hpp"

namespace shoal {
namespace {

RankedP nominal_of(const StockTest& test, const RunSettings& settings) {
  return {test.p, test.reason.empty() ? settings.null.replicates : 0};
}

/// An old fit table does not record the fall. It is then NaN, and the stock is assumed to have fallen.
bool has_fall(const StockTest& test) { return !(test.fall < least_fall); }

std::string minimum_sentence(const StockTest& test, const std::string& name) {
  if (!present(test.fall))
    return fmt::format("At its lowest, {} had {} of its mean biomass.", name, shown(test.minimum));
  const std::string lowest = fmt::format("{} was lowest in {}, at {} of its mean biomass", name,
                                         shown_year(test.minimum_year), shown(test.minimum));
  if (!has_fall(test)) return lowest + ". The minimum does not follow a decline.";
  return fmt::format("{}: a fall of {} from its earlier peak.", lowest, shown_percent(test.fall));
}

std::string one_verdict(const StockTest& test, const RunSettings& settings) {
  const std::string evidence = p_phrase(nominal_of(test, settings), calibrated_p(test.calibrated));
  const std::string range = present(test.null_low)
                                ? fmt::format(" Without fishing, 95% of minima lie from {} to {}.",
                                              shown(test.null_low), shown(test.null_high))
                                : "";
  if (!present(test.best_p())) return "No conclusion can be drawn, since no P could be had." + range;
  if (test.best_p() > settings.scoring.significance) {
    return fmt::format(
        "This does not show that the minimum is lower than the stock's natural variability explains "
        "({}).{} Nor does it show that a fall was natural: the test of one stock has little power.",
        evidence, range);
  }
  if (!has_fall(test)) {
    return fmt::format(
        "The stock rose further from it than its natural variability explains ({}). That is no "
        "evidence of a collapse.{}",
        evidence, range);
  }
  return fmt::format(
      "That is lower than the stock's natural variability explains ({}).{} This holds for one "
      "null, and does not by itself show that fishing was the cause.",
      evidence, range);
}

Names one_stock_conclusion(const StockTest& test, const RunResult& result) {
  const ScoringSettings& scoring = result.settings.scoring;
  Names conclusion{minimum_sentence(test, StockNames(result).in_full(test.stock)),
                   one_verdict(test, result.settings)};
  if (test.p <= scoring.significance && test.best_p() > scoring.significance) {
    conclusion.emplace_back(
        "The two P values disagree. Calibration is cautious about a deep fall, since a minimum cannot go "
        "under zero.");
  }
  if (!present(test.collapsed)) return conclusion;
  const char* met = has_fall(test) ? "met" : "met, by starting low,";
  const char* outcome = test.collapsed > 0 ? met : "did not meet";
  conclusion.push_back(
      fmt::format("It {} the definition of collapse, {}. Of its unfished series, {} meet it in {}.", outcome,
                  definition_words(scoring.definition, scoring.definitions, scoring.threshold),
                  shown_percent(test.null_collapse_probability), counted(test.years, "year")));
  return conclusion;
}

Names several_stocks_conclusion(const std::vector<StockTest>& tests, const RunResult& result) {
  const double significance = result.settings.scoring.significance;
  const StockNames names(result);
  Names lower;
  Names lower_when_adjusted;
  Names risen;
  for (const StockTest& test : tests) {
    if (!(test.best_p() <= significance)) continue;
    (has_fall(test) ? lower : risen).push_back(names.label(test.stock));
    if (has_fall(test) && test.best_p_adjusted() <= significance)
      lower_when_adjusted.push_back(names.label(test.stock));
  }
  constexpr std::size_t most_named = 12;
  const auto named = [](const Names& stocks) {
    return stocks.empty() ? "" : ": " + in_words(stocks, most_named);
  };
  Names conclusion{
      fmt::format("Of {} tested, {} fell lower than {} own natural variability explains ({} ≤ {}){}. Chance "
                  "alone would give about {:.1f}.",
                  counted(tests.size(), "stock"), lower.size(), agreeing(lower.size(), "its", "their"),
                  kind_of_p(result.settings.calibration), significance, named(lower),
                  significance * static_cast<double>(tests.size()))};
  if (!lower.empty()) {
    conclusion.push_back(fmt::format(
        "After the Benjamini-Hochberg adjustment for so many tests, {} {}{}. None of this by "
        "itself shows that fishing was the cause.",
        lower_when_adjusted.size(), agreeing(lower_when_adjusted.size(), "stock remains", "stocks remain"),
        named(lower_when_adjusted)));
  }
  if (!risen.empty()) {
    conclusion.push_back(fmt::format("In {} more the minimum is as low, but does not follow a decline{}.",
                                     risen.size(), named(risen)));
  }
  if (lower.size() + risen.size() < tests.size()) {
    conclusion.emplace_back(
        "A larger P does not show that a fall was natural: the test of one stock has little power.");
  }
  return conclusion;
}

/// The adjustment multiplies the smallest P by the number of tests.
void warn_of_few_to_adjust(Names& conclusion, const RankedP& ranked, std::size_t tests, double significance) {
  if (!ranked.can_reach(significance) || ranked.can_reach(significance / static_cast<double>(tests))) return;
  conclusion.push_back(fmt::format("With {}, no stock alone could survive that adjustment. Raise {}.",
                                   ranked.trials(), option("--" + plural_of(ranked.trial))));
}

Names per_stock_conclusion(const RunResult& result) {
  const std::vector<StockTest> tests = tests_in_order(result);
  if (tests.empty()) return {"No stock could be tested."};
  Names conclusion = tests.size() == 1 ? one_stock_conclusion(tests.front(), result)
                                       : several_stocks_conclusion(tests, result);
  const double significance = result.settings.scoring.significance;
  const RankedP deciding =
      calibrated_p(tests.front().calibrated).value_or(nominal_of(tests.front(), result.settings));
  warn_of_few(conclusion, deciding, significance);
  warn_of_few_to_adjust(conclusion, deciding, tests.size(), significance);
  warn_of_sigma(conclusion, result.sigma, result.settings);
  return conclusion;
}

}  // namespace

std::vector<StockTest> tests_in_order(const RunResult& result) {
  std::vector<StockTest> tests = sorted_by(result.per_stock, &StockTest::rank_key);
  std::erase_if(tests, [](const StockTest& test) { return !test.reason.empty(); });
  return tests;
}

Page per_stock_page(const RunResult& result) {
  constexpr std::size_t most_terminal_stocks = 60;
  const bool has_several = result.per_stock.size() > 1;
  TextTable table{"Minimum biomass over the mean", most_terminal_stocks};
  TextTable untested{"Stocks that could not be tested", TextTable::only_in_report};
  for (const StockTest& row : sorted_by(result.per_stock, &StockTest::rank_key)) {
    if (!row.reason.empty()) {
      untested.add({{"stock", row.stock}, {"minimum", row.minimum}, {"reason", row.reason}});
      continue;
    }
    table.add({{"stock", row.stock},
               TextCell("years", row.years).if_room(),
               {"real", row.minimum},
               {"in", row.minimum_year, shown_year},
               {"fall before it", row.fall, shown_percent},
               {"unfished mean", row.null_mean},
               TextCell("95% from", row.null_low).if_room(),
               TextCell("to", row.null_high).if_room(),
               nominal_of(row, result.settings).cell("nominal P"),
               calibrated_p_cell(row.calibrated),
               TextCell("P adjusted for many tests", row.best_p_adjusted(), shown_p).only_if(has_several)});
  }
  const std::string subject = has_several ? ", one stock at a time"
                                          : " of " + StockNames(result).in_full(result.per_stock.at(0).stock);
  Page page{.title = fmt::format("Randomization test{}: {}, {}", subject, preset_phrase(result.settings),
                                 counted(result.settings.null.replicates, "replicate")),
            .conclusion = per_stock_conclusion(result),
            .tables = {table, untested},
            .notes = {p_note(result.settings.calibration)},
            .method = test_method(result.settings, result.settings.calibration, /*uses_own_fit=*/true)};
  if (!has_several) return page;
  page.method.emplace_back("The adjusted P holds the false discovery rate (Benjamini and Hochberg 1995).");
  std::vector<LeftOut> reasons;
  for (const StockTest& row : result.per_stock) {
    const std::string& reason = with_marks(row.reason, result);
    if (!reason.empty()) reasons.push_back({row.stock, reason.substr(0, reason.find(':'))});
  }
  if (!reasons.empty())
    page.notes.push_back(fmt::format("Not tested: {}. The report and {} give each reason in full.",
                                     reasons_for(reasons), option("--json")));
  return page;
}

}  // namespace shoal
