#include "host/analyses/attribution/draws.hpp"
#include "host/analyses/attribution/page.hpp"
#include "host/report/stock_names.hpp"

namespace shoal {
namespace {

/// "40% (25% to 60%)". The brackets are left out if both ends read the same.
std::string with_interval(const PriorInterval& interval, TextCell::Format format,
                          const std::string& unit = "", const char* label = "") {
  std::string median = format(interval.median) + unit;
  if (format(interval.lower) == format(interval.upper)) return median;
  return fmt::format("{} ({}{}{})", median, label, interval_ends(interval, format), unit);
}

constexpr const char* interval_label = "90% interval ";

std::string unit_suffix(const StockAttribution& stock) { return stock.unit.empty() ? "" : " " + stock.unit; }

std::string own_assessment_paragraph(const AssessmentAttribution& row, const StockAttribution& stock,
                                     const StockNames& names) {
  const bool has_unit = row.kind == BiomassKind::total && !stock.unit.empty();
  std::string text = fmt::format(
      "By the assessment's own run without fishing, the {} biomass of {} in {}, its lowest from {} to {}, "
      "was {} of what it would have been: {} against {}{}.",
      name_of(row.kind), names.in_full(row.stock), row.low_year, row.first_year, row.last_year,
      whole_percent(row.depletion), rounded_amount(row.low_biomass), rounded_amount(row.low_unfished),
      has_unit ? unit_suffix(stock) : ", in the assessment's unit");
  if (present(row.fishing_share))
    text += fmt::format(" Fishing caused {} of the fall from {}.", whole_percent(row.fishing_share),
                        row.peak_year);
  if (row.collapsed)
    text +=
        fmt::format(" Without fishing it would {} have collapsed.", row.collapsed_unfished ? "still" : "not");
  text += " That run uses the whole assessment model, so prefer it to shoal's replay below.";
  if (row.kind == BiomassKind::spawning)
    text += " The replay is of total biomass, which fishing usually depletes less than the spawners.";
  return text;
}

std::string assessments_paragraph(const AttributionResult& result) {
  const std::vector<AssessmentAttribution>& rows = result.assessments;
  const double share = median(present_values(column_of(rows, &AssessmentAttribution::fishing_share)));
  return fmt::format(
      "The input has the assessment's own run without fishing for {}. In those runs the median depletion at "
      "the low is {}{}.",
      share_in_words(rows.size(), result.stocks.size(), "stock"),
      whole_percent(median(column_of(rows, &AssessmentAttribution::depletion))),
      present(share) ? ", and fishing's median share of the fall is " + whole_percent(share) : "");
}

std::string pooled_paragraph(const PooledAttribution& pooled, double threshold) {
  std::string text = fmt::format(
      "Over the {}, the median minimum was {} of mean biomass. Replayed without fishing, it is {}.",
      counted(pooled.stocks, "stock"), shown_hundredths(pooled.median_minimum),
      with_interval(pooled.unfished_median_minimum, shown_hundredths, "", interval_label));
  if (present(pooled.median_fishing_share.median))
    text += fmt::format(" Fishing's median share of a stock's fall is {}.",
                        with_interval(pooled.median_fishing_share, whole_percent));
  text += fmt::format(" {} collapsed, to under {} of mean biomass",
                      capitalised(share_in_words(pooled.collapses, pooled.stocks, "stock")), threshold);
  if (pooled.collapses == 0) return text + ".";
  text += fmt::format(". The number that fall to the same level is {} without fishing",
                      with_interval(pooled.unfished_collapses, shown_year));
  if (present(pooled.scenario_collapses.median))
    text += fmt::format(", and {} in the scenario", with_interval(pooled.scenario_collapses, shown_year));
  return text + ".";
}

std::string share_sentences(const StockAttribution& stock) {
  if (!present(stock.fishing_share.median))
    return "That is the first year of the record, so there is no fall to attribute.";
  std::string text = fmt::format("Fishing caused {} of the fall, measured on a log scale.",
                                 with_interval(stock.fishing_share, whole_percent));
  if (stock.fishing_share.upper > 1) text += " A share above 100% means that the stock would have risen.";
  if (stock.fishing_share.lower < 0)
    text += " A share below 0 means that fishing had depleted the peak more than the low.";
  return text;
}

std::string stock_paragraph(const StockAttribution& stock, const std::string& subject, double threshold) {
  const std::string unit = unit_suffix(stock);
  const std::string low = fmt::format("{}{} in {}{}", rounded_amount(stock.low_biomass), unit, stock.low_year,
                                      unit.empty() ? ", in the input's unit" : "");
  Names sentences{
      stock.peak_year == stock.low_year
          ? fmt::format("{} was lowest at {}.", subject, low)
          : fmt::format("{} fell from {}{} in {} to {}.", subject, rounded_amount(stock.peak_biomass), unit,
                        stock.peak_year, low),
      fmt::format("Replayed without fishing, it has {} in {}, so the real stock was at {} of that.",
                  with_interval(stock.low_unfished, rounded_amount, unit, interval_label), stock.low_year,
                  with_interval(stock.depletion, whole_percent)),
      share_sentences(stock)};
  const std::string level = fmt::format("{}{}, which is {} of its mean",
                                        rounded_amount(threshold * stock.mean_biomass), unit, threshold);
  sentences.push_back(stock.collapsed ? fmt::format("The chance that it would have collapsed anyway in some "
                                                    "year of the record, to under {}, is {}.",
                                                    level, bounded_percent(stock.without_fishing.chance))
                                      : fmt::format("It did not collapse: it never went under {}.", level));
  if (stock.last_year != stock.low_year)
    sentences.push_back(fmt::format("In {}, its last year, it was at {} of its biomass without fishing.",
                                    stock.last_year, with_interval(stock.last_depletion, whole_percent)));
  return joined(sentences, " ");
}

std::string scenario_paragraph(const StockAttribution& stock, const AttributionResult& result) {
  const ScenarioOutcome& outcome = row_named(result.scenarios, &ScenarioOutcome::stock, stock.stock);
  if (outcome.from_year >= stock.last_year)
    return fmt::format("The scenario starts too late to change its record, which ends in {}.",
                       stock.last_year);
  const AttributionSettings& settings = result.settings;
  const double kept = settings.catch_kept.value_or(0);
  const std::string unit = unit_suffix(stock);
  std::string text = fmt::format(
      "With {} {}, its fishery would have given up {}{} from {} to the start of {}. The stock would have "
      "gained {} by then",
      kept == 0 ? "no catch" : fmt::format("{:.4g}% of the catch", 100 * kept),
      settings.from_year ? fmt::format("from {} on", outcome.from_year)
                         : "in every year, and before the record",
      rounded_amount(outcome.catch_given_up), unit, outcome.from_year, stock.last_year,
      with_interval(outcome.last_gain, rounded_amount, unit));
  if (stock.low_year > outcome.from_year && stock.low_year != stock.last_year)
    text += fmt::format(", and {} at its low", with_interval(outcome.low_gain, rounded_amount, unit));
  if (!stock.collapsed) return text + ".";
  return text + fmt::format(". Its chance of collapse would have been {}.",
                            bounded_percent(outcome.collapse.chance));
}

/// Says how far the stock's answer moves with its main assumption.
std::string dependence_sentence(const StockAttribution& stock, const AttributionResult& result,
                                const StockNames& names) {
  for (const AssumptionEffect& effect : result.assumptions) {
    if (effect.stock != stock.stock || effect.assumption != stock.main_assumption) continue;
    return fmt::format("{} depends most on {}: {} is {} if that is near {}, and {} if it is near {}.",
                       result.pooled ? "The answer for " + names.label(stock.stock) : "It",
                       assumption_words(effect.assumption),
                       effect.has_share() ? "fishing's share" : "the depletion",
                       whole_percent(effect.answer_if_low()), shown_hundredths(effect.low_value),
                       whole_percent(effect.answer_if_high()), shown_hundredths(effect.high_value));
  }
  return result.assumptions.empty() ? "All five parameters were fixed, so it has no interval." : "";
}

std::string commonest_assumption_sentence(const std::vector<StockAttribution>& stocks) {
  std::map<ReplayAssumption, std::size_t> counts;
  for (const StockAttribution& stock : stocks) {
    if (stock.main_assumption) ++counts[*stock.main_assumption];
  }
  if (stocks.size() == 1 || counts.empty()) return "";
  const auto [assumption, count] =
      *std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; });
  return fmt::format("For {}, the assumption that matters most is {}.",
                     share_in_words(count, stocks.size(), "stock"), assumption_words(assumption));
}

/// Names the stocks that pass the test: "this stock", or "3 of the 12 stocks". It is empty if none does.
std::string stocks_where(const AttributionResult& result, bool (*test)(const StockAttribution&)) {
  const int count = count_where(result.stocks, test);
  if (count == 0) return "";
  return result.pooled ? share_in_words(count, result.stocks.size(), "stock") : "this stock";
}

std::string mortality_paragraph(const AttributionResult& result) {
  const std::string stocks =
      stocks_where(result, [](const StockAttribution& row) { return !present(row.natural_mortality); });
  if (stocks.empty()) return "";
  return fmt::format(
      "For {}, natural mortality M was not given, so it was drawn around {} a year. That is too low for most "
      "forage fish, and too low an M overstates the effect of fishing. Give it with {}, or in a column "
      "called {} or named with {}.",
      stocks, unknown_mortality_prior.median, option("--mortality"), AttributionSettings::mortality_column,
      option("--column", AttributionSettings::mortality_column, placeholder("NAME")));
}

std::string bias_paragraph(const AttributionResult& result) {
  const std::string stocks =
      stocks_where(result, [](const StockAttribution& row) { return row.may_understate; });
  if (stocks.empty()) return "";
  return fmt::format(
      "The method has a known bias that may apply to {}. It understates the effect of fishing on a stock "
      "that was fished hard throughout its record and has a low steepness. In trials, the true depletion was "
      "then as little as half of the estimate, and most of that bias went when the true values of both {} "
      "and {} were given.",
      stocks, option("--steepness"), option("--spawner-share"));
}

std::string extrapolation_paragraph(const AttributionResult& result) {
  const std::string stocks =
      stocks_where(result, [](const StockAttribution& row) { return row.extrapolates; });
  if (stocks.empty()) return "";
  return fmt::format(
      "For {}, the interval passes {} times the greatest biomass on record, because the model has no limit "
      "of food or space. Do not rely on the amounts without fishing. Check the unit of the catch, and narrow "
      "M and the steepness if you can.",
      stocks, StockAttribution::extrapolation_factor);
}

}  // namespace

Names attribution_conclusion(const AttributionResult& result) {
  const StockNames names(result);
  const StockAttribution& stock = leading_stock(result);
  const double threshold = result.settings.threshold;
  const AssessmentAttribution* assessed =
      find_row(result.assessments, &AssessmentAttribution::stock, stock.stock);
  Names paragraphs;
  if (result.assessments.size() > 1) paragraphs.push_back(assessments_paragraph(result));
  if (assessed != nullptr) paragraphs.push_back(own_assessment_paragraph(*assessed, stock, names));
  std::string subject = names.in_full(stock.stock);
  if (result.pooled) {
    paragraphs.push_back(pooled_paragraph(*result.pooled, threshold));
    subject.insert(0, "As an example, ");
  }
  paragraphs.push_back(stock_paragraph(stock, subject, threshold));
  if (!result.scenarios.empty()) paragraphs.push_back(scenario_paragraph(stock, result));
  paragraphs.push_back(clean_text(fmt::format(
      "The replay is a model's answer, from total biomass and catch alone, and not an observation. {} {}",
      dependence_sentence(stock, result, names), commonest_assumption_sentence(result.stocks))));
  paragraphs.push_back(mortality_paragraph(result));
  paragraphs.push_back(bias_paragraph(result));
  paragraphs.push_back(extrapolation_paragraph(result));
  std::erase(paragraphs, "");
  return paragraphs;
}

}  // namespace shoal
