// Which harvest rule did best, and how far that can be relied on.
#include "host/analyses/risk/page.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

const RuleOutcome& rule_named(const SteepnessOutcome& outcome, const std::string& name) {
  return row_named(outcome.rules, &RuleOutcome::rule, name);
}

/// "1,200 t", or "0.08 of unfished biomass".
std::string with_unit(const std::string& amount, const RiskResult& result) {
  if (!result.scale) return amount + " of unfished biomass";
  return result.scale->unit.empty() ? amount + " (in the input's unit)" : amount + " " + result.scale->unit;
}

/// "0.1 to 0.3" over the steepnesses, or one value if they agree.
std::string over_steepness(const RiskResult& result,
                           const std::function<double(const SteepnessOutcome&)>& measure,
                           TextCell::Format format) {
  const Values values = column_of(result.by_steepness, measure);
  const std::string low = format(quantile(values, 0));
  const std::string high = format(quantile(values, 1));
  return low == high ? low : fmt::format("{} to {}", low, high);
}

std::string performance(const RiskResult& result, const std::string& name) {
  const auto catches = [&](const SteepnessOutcome& outcome) { return catch_of(rule_named(outcome, name)); };
  const auto risks = [&](const SteepnessOutcome& outcome) { return risk_of(rule_named(outcome, name)); };
  return fmt::format("a mean catch of {} a year, at a risk of {}",
                     with_unit(over_steepness(result, catches, shown), result),
                     over_steepness(result, risks, shown_percent));
}

std::string present_sentence(const RiskResult& result, const StockScale& scale) {
  const double depletion = scale.present_biomass / scale.unfished_biomass;
  const bool is_collapsed = depletion < result.settings.harvest.threshold;
  return fmt::format("In {} the biomass was {}, which is {} of the estimated unfished level{}.",
                     scale.present_year, with_unit(shown(scale.present_biomass), result),
                     shown_percent(depletion),
                     is_collapsed ? " and already below the threshold of collapse" : "");
}

/// Explains why every rule that takes a catch exceeds the risk ceiling at some steepness.
std::string why_none_holds(const RiskResult& result) {
  const double ceiling = result.settings.harvest.ceiling;
  Names over_ceiling;
  for (const SteepnessOutcome& outcome : result.by_steepness) {
    if (outcome.unfished_risk() > ceiling)
      over_ceiling.push_back(
          fmt::format("{} at steepness {}", shown_percent(outcome.unfished_risk()), outcome.steepness));
  }
  if (!over_ceiling.empty())
    return fmt::format("Even without fishing the risk is {}, so no lower rate can help.",
                       in_words(over_ceiling));
  if (!present(result.by_steepness.front().unfished_risk()))
    return "Add a rule with rate 0, to see how much of the risk is natural.";
  if (count_where(result.rules, [](const RuleOutcome& rule) { return rule.rate > 0; }) == 0)
    return "Add a rule with a rate above 0.";
  return "The unfished risk is within that, so a lower rate than those tried might keep to it.";
}

Names choice_sentences(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  const std::string ceiling = shown_percent(harvest.ceiling);
  const std::string levels = in_words(labels_of(result.by_steepness, &SteepnessOutcome::steepness));
  const bool has_several = result.by_steepness.size() > 1;
  if (result.robust_rule) {
    return {
        fmt::format("Of the rules tried that keep the risk of collapse within {} at steepness {}, \"{}\" "
                    "catches most{}: {}.",
                    ceiling, levels, *result.robust_rule, has_several ? " in the worst case" : "",
                    performance(result, *result.robust_rule))};
  }
  Names sentences{fmt::format("Every harvest rule that takes a catch exceeds the risk limit of {} at {}. {}",
                              ceiling, has_several ? "some steepness among " + levels : "steepness " + levels,
                              why_none_holds(result))};
  if (result.added_risk_rule) {
    sentences.push_back(fmt::format(
        "Of the rules that add at most {:g} points to the unfished risk{}, \"{}\" catches most: {}.",
        100 * harvest.added_ceiling, has_several ? " at every steepness" : "", *result.added_risk_rule,
        performance(result, *result.added_risk_rule)));
  }
  return sentences;
}

/// Returns an empty string unless the first steepness alone would favour a riskier rule.
std::string first_steepness_sentence(const RiskResult& result) {
  if (result.by_steepness.size() == 1 || !result.best_rule || result.best_rule == result.robust_rule)
    return "";
  const SteepnessOutcome& first = result.by_steepness.front();
  const std::string& best = *result.best_rule;
  if (catch_of(rule_named(first, best)) == 0) return "";
  const auto safety = [&](const SteepnessOutcome& outcome) { return -risk_of(rule_named(outcome, best)); };
  const SteepnessOutcome& worst =
      result.by_steepness[rising_order(column_of(result.by_steepness, safety)).front()];
  if (&worst == &first) return "";
  return fmt::format("At steepness {} alone the best is \"{}\", with a risk of {}; at {} that is {}.",
                     first.steepness, best, shown_percent(risk_of(rule_named(first, best))), worst.steepness,
                     shown_percent(risk_of(rule_named(worst, best))));
}

void warn_of_choice(Names& conclusion, const RiskResult& result, const std::string& name) {
  const RuleOutcome& chosen = rule_named(result.by_steepness.front(), name);
  const auto is_bolder = [&](const RuleOutcome& rule) {
    return rule.kind == chosen.kind && rule.rate > chosen.rate;
  };
  if (count_where(result.rules, is_bolder) == 0)
    conclusion.push_back(fmt::format(
        "The rate of \"{}\" is the highest tried of its kind, so a higher one may do better.", name));
}

void warn_of_noise(Names& conclusion, const RiskResult& result) {
  // A share from n series has a standard error of up to 1 / (2 √n).
  constexpr double tolerated_error = 0.02;
  const std::uint64_t series = result.settings.null.replicates;
  const double error = 0.5 / std::sqrt(static_cast<double>(series));
  if (error <= tolerated_error) return;
  conclusion.push_back(
      fmt::format("With only {}, a risk has a standard error of up to {:.0f} points. Raise {}.",
                  counted(series, "series"), 100 * error, option("--replicates")));
}

std::string start_caveat(const RiskResult& result) {
  if (result.settings.harvest.projection) {
    return "The projection takes the present biomass and the unfished level as exact, and production as "
           "typical of the whole record, not of its last years.";
  }
  return fmt::format("This is the long run, and ignores present biomass; {}{} starts from that.",
                     result.scale ? "" : "for the series of one stock, ",
                     option("--project", placeholder("YEARS")));
}

}  // namespace

Names risk_conclusion(const RiskResult& result) {
  Names conclusion = choice_sentences(result);
  if (result.scale && result.settings.harvest.projection)
    conclusion.insert(conclusion.begin(), present_sentence(result, *result.scale));
  if (const std::string sentence = first_steepness_sentence(result); !sentence.empty())
    conclusion.push_back(sentence);
  if (const auto& chosen = result.robust_rule ? result.robust_rule : result.added_risk_rule)
    warn_of_choice(conclusion, result, *chosen);
  warn_of_noise(conclusion, result);
  const bool has_only_one = quantile(column_of(result.by_steepness, &SteepnessOutcome::steepness), 0) == 1;
  const std::string steepness =
      has_only_one
          ? fmt::format(
                "At steepness 1, production is independent of biomass, which favours high rates; try {}.",
                option("--steepness", "1,0.7,0.4"))
          : "Steepness is assumed, not fitted: at 1, production is independent of biomass, and the lower it "
            "is, the more production falls with biomass.";
  conclusion.push_back(fmt::format("{} {}", steepness, start_caveat(result)));
  return conclusion;
}

}  // namespace shoal
