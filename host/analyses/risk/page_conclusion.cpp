// Which harvest rule did best, and how far that can be relied on.
#include "host/analyses/risk/page.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

/// What steepness acts on.
const char* renewal(const RiskResult& result) {
  return result.life_table.empty() ? "production" : "recruitment";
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
  const auto risks = [&](const SteepnessOutcome& outcome) {
    return risk_of(rule_named(outcome, name), result);
  };
  return fmt::format("a mean catch of {} a year, at a risk of {}",
                     with_unit(over_steepness(result, catches, shown), result),
                     over_steepness(result, risks, shown_percent));
}

std::string present_sentence(const RiskResult& result) {
  const bool has_year = result.scale && result.scale->present_year != 0;
  const double depletion =
      has_year ? result.scale->present_biomass / result.scale->unfished_biomass : result.depletion;
  const std::string when =
      has_year ? fmt::format("In {} the biomass was", result.scale->present_year) : "The present biomass is";
  const std::string amount =
      result.scale ? with_unit(shown(result.scale->present_biomass), result) + ", which is " : "";
  const bool is_estimated = has_year && !result.settings.harvest.unfished_biomass;
  return fmt::format("{} {}{} of the {}unfished level{}.", when, amount, shown_percent(depletion),
                     is_estimated ? "estimated " : "",
                     depletion < result.threshold() ? " and already below the threshold of collapse" : "");
}

/// Explains why every rule that takes a catch exceeds the risk ceiling at some steepness.
std::string why_none_holds(const RiskResult& result) {
  const double ceiling = result.settings.harvest.ceiling;
  const RiskMeasure measure = result.settings.harvest.measure;
  Names over_ceiling;
  for (const SteepnessOutcome& outcome : result.by_steepness) {
    if (outcome.unfished_risk(measure) > ceiling)
      over_ceiling.push_back(fmt::format("{} at steepness {}", shown_percent(outcome.unfished_risk(measure)),
                                         outcome.steepness));
  }
  if (!over_ceiling.empty())
    return fmt::format("Even without fishing the risk is {}, so no lower rate can help.",
                       in_words(over_ceiling));
  if (!present(result.by_steepness.front().unfished_risk(measure)))
    return "Add a rule with rate 0, to see how much of the risk is natural.";
  if (count_where(result.rules, [](const RuleOutcome& rule) { return rule.rate > 0 || rule.quota > 0; }) == 0)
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

Names tuning_sentences(const RiskResult& result, const TunedRule& tuned) {
  const HarvestSettings& harvest = result.settings.harvest;
  const bool has_several = result.by_steepness.size() > 1;
  Names sentences{fmt::format(
      "Of {} searched, \"{}\" catches most{} while keeping the risk of collapse within {} at steepness {}. "
      "On fresh series it gives {}.",
      counted(tuned.rules_searched, "rule"), tuned.rule, has_several ? " in the worst case" : "",
      shown_percent(harvest.ceiling), in_words(labels_of(result.by_steepness, &SteepnessOutcome::steepness)),
      performance(result, tuned.rule))};
  if (tuned.exceeds_ceiling) {
    sentences.push_back(
        fmt::format("That risk, {:.2f}%, is over the ceiling by more than its standard error. Raise {}, or "
                    "lower the ceiling a little.",
                    100 * tuned.risk(harvest.measure), option("--replicates")));
  }
  if (!tuned.at_range_end.empty()) {
    sentences.push_back(
        fmt::format("Its {} {} at the end of the range searched, so a rule beyond that may do better.",
                    in_words(tuned.at_range_end), agreeing(tuned.at_range_end.size(), "lies", "lie")));
  }
  if (result.recommended_rule && result.recommended_rule != tuned.rule) {
    sentences.push_back(fmt::format("The listed rule \"{}\" does better than any that was searched, with {}.",
                                    *result.recommended_rule, performance(result, *result.recommended_rule)));
  }
  return sentences;
}

std::string closure_sentence(const RiskResult& result, const std::string& name) {
  const auto closed = [&](const SteepnessOutcome& outcome) {
    return rule_named(outcome, name).share_closed.mean;
  };
  const auto longest = [&](const SteepnessOutcome& outcome) {
    return rule_named(outcome, name).longest_closure.mean;
  };
  constexpr double least_shown_share = 0.001;
  const double most_closed = quantile(column_of(result.by_steepness, closed), 1);
  if (most_closed < least_shown_share)
    return most_closed == 0 ? "never closes the fishery" : "almost never closes the fishery";
  std::string share =
      fmt::format("closes the fishery in {} of years", over_steepness(result, closed, shown_percent));
  if (!present(longest(result.by_steepness.front()))) return share;
  const TextCell::Format in_tenths = [](const Value& years) { return fmt::format("{:.1f}", years.number()); };
  return fmt::format("{}, and its longest closure averages {} years", share,
                     over_steepness(result, longest, in_tenths));
}

/// What the rule costs, and the quota that it sets now.
Names consequence_sentences(const RiskResult& result, const std::string& name) {
  const double unit = result.unfished_biomass();
  const bool is_recommended = result.tuned || result.robust_rule;
  std::string cost =
      fmt::format("{} {}.", is_recommended ? fmt::format("The recommended rule, \"{}\",", name) : "That rule",
                  closure_sentence(result, name));
  if (result.catch_given_up == 0) {
    cost += " It gives up no catch, since no rule tried catches more.";
  } else if (!result.frontier.empty()) {
    const WorstCase& boldest = result.frontier.back();
    cost += fmt::format(
        " {} gives up {} of the most that any rule tried catches, which is {} a year under \"{}\", at a risk "
        "of {}.",
        result.by_steepness.size() > 1 ? "In the worst case it" : "It", shown_percent(result.catch_given_up),
        with_unit(shown(boldest.mean_catch * unit), result), boldest.rule, shown_percent(boldest.risk));
  }
  Names sentences{cost};
  const RuleOutcome& rule = rule_named(result.by_steepness.front(), name);
  if (!present(rule.next_quota)) return sentences;
  const bool lacks_last_quota = present(rule.max_change) && !result.settings.harvest.last_quota;
  sentences.push_back(fmt::format(
      "With the present biomass as the estimate, it {}{}.",
      rule.next_quota == 0 ? "closes the fishery next year"
                           : "sets next year's quota at " + with_unit(shown(rule.next_quota * unit), result),
      lacks_last_quota ? ", before max_change, which needs the setting risk.last_quota" : ""));
  return sentences;
}

/// Returns an empty string unless the first steepness alone would favour a riskier rule.
std::string first_steepness_sentence(const RiskResult& result) {
  if (result.by_steepness.size() == 1 || !result.best_rule || result.best_rule == result.robust_rule)
    return "";
  const SteepnessOutcome& first = result.by_steepness.front();
  const std::string& best = *result.best_rule;
  if (catch_of(rule_named(first, best)) == 0) return "";
  const auto safety = [&](const SteepnessOutcome& outcome) {
    return -risk_of(rule_named(outcome, best), result);
  };
  const SteepnessOutcome& worst =
      result.by_steepness[rising_order(column_of(result.by_steepness, safety)).front()];
  if (&worst == &first) return "";
  return fmt::format("At steepness {} alone the best is \"{}\", with a risk of {}; at {} that is {}.",
                     first.steepness, best, shown_percent(risk_of(rule_named(first, best), result)),
                     worst.steepness, shown_percent(risk_of(rule_named(worst, best), result)));
}

void warn_of_choice(Names& conclusion, const RiskResult& result, const std::string& name) {
  const RuleOutcome& chosen = rule_named(result.by_steepness.front(), name);
  const auto is_bolder = [&](const RuleOutcome& rule) {
    return rule.kind == chosen.kind && (rule.rate > chosen.rate || rule.quota > chosen.quota);
  };
  if (count_where(result.rules, is_bolder) == 0)
    conclusion.push_back(
        fmt::format("The {} of \"{}\" is the highest tried of its kind, so a higher one may do better.",
                    present(chosen.rate) ? "rate" : "quota", name));
}

void warn_of_collapsed_start(Names& conclusion, const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  if (!harvest.projection || !(result.depletion < result.threshold()) ||
      harvest.measure == RiskMeasure::mean_year)
    return;
  conclusion.push_back(
      fmt::format("Since the stock starts below the threshold, its first years set this risk whatever the "
                  "rule. To tell the rules apart, use {}, or judge the long run without {}.",
                  option("--measure", "mean_year"), option("--project")));
}

void warn_of_noise(Names& conclusion, const RiskResult& result) {
  // A share from n series has a standard error of up to 1 / (2 √n).
  constexpr double tolerated_error = 0.02;
  const std::uint64_t series = result.settings.null.replicates;
  const double error = 0.5 / std::sqrt(static_cast<double>(series));
  // With this many series, the bias in a risk near 5% is under half a point.
  constexpr std::uint64_t enough_for_worst_year = 10000;
  if (result.settings.harvest.measure == RiskMeasure::worst_year && series < enough_for_worst_year) {
    conclusion.push_back(
        fmt::format("With only {}, the worst year's risk is overestimated, as the greatest of many noisy "
                    "values is. Raise {}.",
                    counted(series, "series"), option("--replicates")));
  }
  if (error <= tolerated_error) return;
  conclusion.push_back(
      fmt::format("With only {}, a risk has a standard error of up to {:.0f} points. Raise {}.",
                  counted(series, "series"), 100 * error, option("--replicates")));
}

std::string start_caveat(const RiskResult& result) {
  if (result.settings.harvest.projection) {
    return fmt::format(
        "The projection takes the present biomass and the unfished level as exact, and {} as "
        "typical of the whole record, not of its last years.",
        renewal(result));
  }
  const std::string project = option("--project", placeholder("YEARS"));
  const std::string caveat = "This is the long run, and ignores present biomass";
  if (present(result.depletion) || result.scale.value_or(StockScale()).present_year != 0)
    return fmt::format("{}; {} starts from that.", caveat, project);
  return fmt::format("{}. Give that by {}{} to get next year's quota, and add {} to start from it.", caveat,
                     result.life_table.empty() ? "one stock's series or by " : "",
                     option("--depletion", placeholder("SHARE")), project);
}

std::string steepness_caveat(const RiskResult& result) {
  if (quantile(column_of(result.by_steepness, &SteepnessOutcome::steepness), 0) == 1) {
    return fmt::format("At steepness 1, {} is independent of biomass, which favours high rates; try {}.",
                       renewal(result), option("--steepness", "1,0.7,0.4"));
  }
  return fmt::format(
      "Steepness is assumed, not fitted: at 1, {0} is independent of biomass, and the lower it is, the more "
      "{0} falls with biomass.",
      renewal(result));
}

}  // namespace

Names risk_conclusion(const RiskResult& result) {
  const HarvestSettings& harvest = result.settings.harvest;
  Names conclusion;
  const auto add = [&](const Names& sentences) {
    conclusion.insert(conclusion.end(), sentences.begin(), sentences.end());
  };
  if (harvest.projection) conclusion.push_back(present_sentence(result));
  if (harvest.tune && !result.tuned)
    conclusion.emplace_back("Tuning found no rule in the ranges that takes a catch within the ceiling.");
  add(result.tuned ? tuning_sentences(result, *result.tuned) : choice_sentences(result));
  const std::optional<std::string> featured = featured_rule(result);
  if (featured) add(consequence_sentences(result, *featured));
  if (const std::string sentence = first_steepness_sentence(result); !sentence.empty() && !harvest.tune)
    conclusion.push_back(sentence);
  if (featured && !harvest.tune) warn_of_choice(conclusion, result, *featured);
  warn_of_collapsed_start(conclusion, result);
  warn_of_noise(conclusion, result);
  conclusion.push_back(fmt::format("{} {}", steepness_caveat(result), start_caveat(result)));
  return conclusion;
}

}  // namespace shoal
