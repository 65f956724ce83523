// What the test of all the stocks together showed, and what it did not.
#include "host/analyses/common/page_words.hpp"
#include "host/analyses/randomization/page.hpp"
#include "host/analyses/randomization/page_p_values.hpp"
#include "host/report/stock_names.hpp"

namespace shoal {
namespace {

/// An unfished median minimum under this share of the mean is nothing like a fish stock's.
constexpr double least_plausible_minimum = 1e-3;

enum class Finding { no_p, lower, lower_without_fall, higher, nothing };

Finding finding_of(const RunResult& result) {
  const TestedStatistic& minimum = result.statistics.at(statistic::median_minimum);
  const double significance = result.settings.scoring.significance;
  const bool most_fell = 2 * result.without_fall.size() < result.stocks;
  if (!present(minimum.best_p())) return Finding::no_p;
  if (minimum.best_p() <= significance) return most_fell ? Finding::lower : Finding::lower_without_fall;
  return minimum.best_p_opposite() <= significance ? Finding::higher : Finding::nothing;
}

std::string verdict(Finding finding, const char* subject) {
  switch (finding) {
    case Finding::no_p: return "No conclusion can be drawn, since no P could be had.";
    case Finding::lower: return fmt::format("The {} fell lower than natural variability explains.", subject);
    case Finding::lower_without_fall:
      return fmt::format("The {} had a lower minimum than natural variability explains, but not by falling.",
                         subject);
    case Finding::higher: return fmt::format("The {} stayed higher than unfished ones would.", subject);
    case Finding::nothing:
      return fmt::format("This does not show that the {} fell lower than natural variability explains.",
                         subject);
  }
  SHOAL_UNREACHABLE();
}

/// Returns an empty string if the finding needs no caveat.
std::string caveat(Finding finding) {
  switch (finding) {
    case Finding::lower:
      return fmt::format(
          "This holds for one null, and does not by itself show that fishing was the cause; {} tries others.",
          command_line("sweep", {"nulls"}));
    case Finding::nothing:
      return fmt::format(
          "Nor does it show that any falls were natural: the test misses many effects of fishing, as {} "
          "measures.",
          command_line("power"));
    case Finding::no_p:
    case Finding::lower_without_fall:
    case Finding::higher: return "";
  }
  SHOAL_UNREACHABLE();
}

std::string size_sentence(const RunResult& result) {
  const TestedStatistic& minimum = result.statistics.at(statistic::median_minimum);
  const std::string real =
      fmt::format("{} minimum is {} of mean biomass", agreeing(result.stocks, "Its", "Their median"),
                  shown(minimum.observed));
  if (!(minimum.null_mean >= least_plausible_minimum)) {
    return fmt::format(
        "{}, against under {} without fishing ({}). Such a null is unlike any fish stock; lower σ, or filter "
        "it.",
        real, least_plausible_minimum, p_phrase(minimum));
  }
  const double gap = 100 * (1 - minimum.observed / minimum.null_mean);
  return fmt::format("{}, against {} without fishing: {:.0f}% {} ({}).", real, shown(minimum.null_mean),
                     std::abs(gap), gap >= 0 ? "lower" : "higher", p_phrase(minimum));
}

std::string collapse_sentence(const RunResult& result) {
  const ScoringSettings& scoring = result.settings.scoring;
  const TestedStatistic& collapsed = result.statistics.at(statistic::share_collapsed);
  const std::string definition = definition_words(scoring.definition, scoring.definitions, scoring.threshold);
  if (!present(collapsed.observed))
    return fmt::format("Collapses ({}) could not be counted: {}.", definition, collapsed.not_available);
  const auto stocks = static_cast<double>(result.stocks);
  const std::string count = share_in_words(std::lround(stocks * collapsed.observed), result.stocks, "stock");
  return fmt::format(
      "{} met the definition of collapse, {}, where {:.1f} would on average without fishing ({}).",
      capitalised(count), definition, stocks * collapsed.null_mean, p_phrase(collapsed));
}

void warn_of_rises(Names& conclusion, const RunResult& result) {
  if (result.without_fall.empty()) return;
  const StockNames names(result);
  Names stocks;
  for (const std::string& stock : result.without_fall) stocks.push_back(names.label(stock));
  conclusion.push_back(fmt::format("In {} the minimum does not follow a decline: {}.",
                                   counted(stocks.size(), "stock"), in_words(stocks, 4)));
}

void warn_of_checks(Names& conclusion, const RunResult& result) {
  Names failed;
  for (const NullCheck& check : null_checks) {
    const Curve& curve = result.curves.at(check.measure);
    if (curve.envelope_p <= result.settings.scoring.significance)
      failed.push_back(fmt::format("{} (P = {})", check.words, shown_p(curve.envelope_p)));
  }
  if (failed.empty()) return;
  conclusion.push_back(
      fmt::format("The null fails {} of its {} checks: its series differ from the real ones in their {}. "
                  "Fishing or a wrong null could each cause that.",
                  failed.size(), null_checks.size(), in_words(failed)));
}

}  // namespace

Names run_conclusion(const RunResult& result) {
  const Finding finding = finding_of(result);
  const char* subject = agreeing(result.stocks, "real stock", "real stocks");
  Names conclusion{
      clean_text(joined({verdict(finding, subject), size_sentence(result), caveat(finding)}, " ")),
      collapse_sentence(result)};
  const TestedStatistic& minimum = result.statistics.at(statistic::median_minimum);
  warn_of_few(conclusion, deciding_p(minimum), result.settings.scoring.significance);
  warn_of_sigma(conclusion, result.sigma, result.settings);
  warn_of_checks(conclusion, result);
  warn_of_rises(conclusion, result);
  return conclusion;
}

}  // namespace shoal
