#include "host/analyses/attribution/replay.hpp"

#include "host/core/rows.hpp"
#include "host/stats/distributions.hpp"
#include "host/stats/quantiles.hpp"

namespace shoal {
namespace {

using kernels::cpu::CatchHistory;
using kernels::cpu::ReplayTotals;
using Floats = std::vector<float>;

/// The known bias needs both heavy fishing and a low steepness (docs/attribution-methods.md).
constexpr double heavily_fished_depletion = 0.7;
constexpr double high_steepness = 0.8;

PriorInterval mapped(const PriorInterval& interval, const std::function<double(double)>& monotone) {
  const double one_end = monotone(interval.lower);
  const double other_end = monotone(interval.upper);
  return {std::min(one_end, other_end), monotone(interval.median), std::max(one_end, other_end)};
}

/// A replayed history over all the draws. Biomass is over the real stock's mean, and a gain is the biomass
/// above the real one.
struct ReplayedHistory {
  std::vector<PriorInterval> gains;  ///< by year
  Floats peak_gain;                  ///< by draw, as the rest are
  Floats low_gain;
  Floats minimum;
  Floats mean;
};

class Replayer {
 public:
  Replayer(const CatchRecord& record, const ReplayDraws& draws,
           const kernels::cpu::InstructionSet& instruction_set, const Team& team)
      : record_(record),
        fall_(record.biomass),
        scale_(mean(record.biomass)),
        coefficients_(draws.coefficients(record.mortality)),
        instruction_set_(instruction_set),
        team_(team),
        levels_(coefficients_->padded()) {
    for (const double biomass : record.biomass) history_.biomass.push_back(scaled(biomass));
    history_.catches = spared_catch(1, std::nullopt);
    history_.spawner_share = static_cast<float>(record.spawner_share.value_or(1));
    // A pass at a level of 0 adds no offspring, and so gives the mean of N. The method's first two passes
    // follow it, and run() makes the third.
    constexpr int level_passes = 3;
    for (int pass = 0; pass < level_passes; ++pass) {
      const Floats means = mean_biomass(
          replay_catch(history_, history_.catches, *coefficients_, levels_, instruction_set_,
                       [&](std::size_t /*year*/, std::span<const float> /*gains*/) { team_.check_stop(); }));
      std::copy(means.begin(), means.end(), levels_.begin());
    }
  }

  [[nodiscard]] const Fall& fall() const { return fall_; }
  [[nodiscard]] const CatchHistory& whole_catch() const { return history_.catches; }
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] float real_biomass(std::size_t year) const { return history_.biomass[year]; }

  /// A share of each year's catch from `from_year` on. With no year, it includes the earlier fishing.
  [[nodiscard]] CatchHistory spared_catch(double share, std::optional<int> from_year) const {
    constexpr std::size_t opening_years = 3;
    CatchHistory spared{.yearly = Floats(record_.biomass.size())};
    if (!from_year) spared.earlier = scaled(share * mean(std::span(record_.catches).first(opening_years)));
    for (int t = 0; t + 1 < std::ssize(record_.biomass); ++t) {
      if (!from_year || record_.first_year + t >= *from_year)
        spared.yearly[t] = scaled(share * record_.catches[t]);
    }
    return spared;
  }

  [[nodiscard]] ReplayedHistory run(const CatchHistory& spared) const {
    ReplayedHistory replayed;
    const auto take = [&](std::size_t year, std::span<const float> gains) {
      team_.check_stop();
      replayed.gains.push_back(prior_interval(gains));
      if (year == fall_.peak) replayed.peak_gain.assign(gains.begin(), gains.end());
      if (year == fall_.low) replayed.low_gain.assign(gains.begin(), gains.end());
    };
    ReplayTotals totals = replay_catch(history_, spared, *coefficients_, levels_, instruction_set_, take);
    replayed.mean = mean_biomass(totals);
    replayed.minimum = std::move(totals.least_biomass);
    return replayed;
  }

 private:
  [[nodiscard]] float scaled(double amount) const { return static_cast<float>(amount / scale_); }

  [[nodiscard]] Floats mean_biomass(const ReplayTotals& totals) const {
    Floats means = totals.summed_gain;
    const auto years = static_cast<float>(history_.biomass.size());
    for (float& value : means) value = 1 + value / years;
    return means;
  }

  const CatchRecord& record_;
  Fall fall_;
  double scale_;
  std::shared_ptr<const kernels::cpu::ReplayCoefficients> coefficients_;
  const kernels::cpu::InstructionSet& instruction_set_;
  const Team& team_;
  kernels::cpu::FishedHistory history_;
  Floats levels_;
};

/// Also notes which of the pooled draws collapse.
CollapseChance collapse_chance(const ReplayedHistory& replayed, float threshold, std::vector<bool>& pooled) {
  const Floats& minima = replayed.minimum;
  const auto collapses = [threshold](float minimum) { return minimum < threshold; };
  pooled.resize(std::min(minima.size(), most_pooled_draws));
  for (std::size_t i = 0; i < pooled.size(); ++i) pooled[i] = collapses(minima[i]);
  const int count = count_where(minima, collapses);
  const auto [lower, upper] = clopper_pearson_interval(count, minima.size());
  return {count / static_cast<double>(minima.size()), lower, upper};
}

/// Each draw's depletion at the peak over that at the low, from which fishing's share follows.
Floats depletion_ratios(const Replayer& replayer, const ReplayedHistory& unfished) {
  const float peak = replayer.real_biomass(replayer.fall().peak);
  const float low = replayer.real_biomass(replayer.fall().low);
  Floats ratios(unfished.low_gain.size());
  for (std::size_t i = 0; i < ratios.size(); ++i)
    ratios[i] = (1 + unfished.low_gain[i] / low) / (1 + unfished.peak_gain[i] / peak);
  return ratios;
}

double median_in(const ReplayDraws::Tail& tail, const Floats& values) {
  Floats chosen(tail.draws.size());
  for (std::size_t i = 0; i < chosen.size(); ++i) chosen[i] = values[tail.draws[i]];
  return float_quantiles(chosen, std::array{0.5}).front();
}

std::vector<AssumptionEffect> assumption_effects(const CatchRecord& record, const ReplayDraws& draws,
                                                 const Replayer& replayer, const Floats& low_gains,
                                                 const Floats& ratios) {
  const double low = replayer.real_biomass(replayer.fall().low);
  const auto depletion = [&](const ReplayDraws::Tail& tail) {
    return low / (low + median_in(tail, low_gains));
  };
  const auto share = [&](const ReplayDraws::Tail& tail) {
    return replayer.fall().fishing_share(median_in(tail, ratios));
  };
  std::vector<AssumptionEffect> effects;
  effects.reserve(draws.tails().size());
  for (const ReplayDraws::Tails& tails : draws.tails()) {
    effects.push_back({.stock = record.stock->name,
                       .assumption = tails.assumption,
                       .low_value = draws.value(tails.assumption, tails.low.middle, record.mortality),
                       .high_value = draws.value(tails.assumption, tails.high.middle, record.mortality),
                       .depletion_if_low = depletion(tails.low),
                       .depletion_if_high = depletion(tails.high),
                       .fishing_share_if_low = share(tails.low),
                       .fishing_share_if_high = share(tails.high)});
  }
  return effects;
}

/// The parameter that moves the answer most.
std::optional<ReplayAssumption> main_assumption(const std::vector<AssumptionEffect>& effects) {
  std::optional<ReplayAssumption> found;
  double greatest = 0;
  for (const AssumptionEffect& effect : effects) {
    const double change = std::abs(effect.answer_if_high() - effect.answer_if_low());
    if (change > greatest) found = effect.assumption;
    greatest = std::max(greatest, change);
  }
  return found;
}

/// Sets one member of each year to the replayed biomass, in the stock's unit.
void fill_years(const ReplayedHistory& replayed, double scale, PriorInterval AttributedYear::*member,
                std::span<AttributedYear> years) {
  for (std::size_t t = 0; t < years.size(); ++t)
    years[t].*member =
        mapped(replayed.gains[t], [&](double gain) { return years[t].biomass + scale * gain; });
}

StockAttribution stock_attribution(const CatchRecord& record, const Fall& fall,
                                   std::span<const AttributedYear> years) {
  const auto depletion_in = [](const AttributedYear& year) {
    return mapped(year.unfished, [&](double unfished) { return year.biomass / unfished; });
  };
  double depletions = 0;
  double greatest_unfished = 0;
  for (const AttributedYear& year : years) {
    depletions += depletion_in(year).median;
    greatest_unfished = std::max(greatest_unfished, year.unfished.upper);
  }
  return {.stock = record.stock->name,
          .peak_year = years[fall.peak].year,
          .low_year = years[fall.low].year,
          .depletion = depletion_in(years[fall.low]),
          .last_depletion = depletion_in(years.back()),
          .first_year = record.first_year,
          .last_year = record.last_year(),
          .unit = record.stock->biomass_unit,
          .mean_biomass = mean(record.biomass),
          .peak_biomass = years[fall.peak].biomass,
          .low_biomass = years[fall.low].biomass,
          .low_unfished = years[fall.low].unfished,
          .mean_depletion = depletions / static_cast<double>(years.size()),
          .natural_mortality = record.mortality.value_or(missing),
          .spawner_share = record.spawner_share.value_or(missing),
          .extrapolates =
              greatest_unfished > StockAttribution::extrapolation_factor * std::ranges::max(record.biomass)};
}

ScenarioOutcome scenario_outcome(const CatchRecord& record, const Replayer& replayer,
                                 const AttributionSettings& settings, std::span<AttributedYear> years,
                                 PooledDraws& pooled) {
  const double share = 1 - settings.catch_kept.value_or(0);
  const ReplayedHistory replayed = replayer.run(replayer.spared_catch(share, settings.from_year));
  fill_years(replayed, replayer.scale(), &AttributedYear::scenario, years);
  const int from_year = std::max(settings.from_year.value_or(record.first_year), record.first_year);
  double given_up = 0;
  for (int year = from_year; year < record.last_year(); ++year)
    given_up += share * record.catches[year - record.first_year];
  const auto in_unit = [&](double gain) { return replayer.scale() * gain; };
  return {.stock = record.stock->name,
          .from_year = from_year,
          .catch_given_up = given_up,
          .low_gain = mapped(replayed.gains[replayer.fall().low], in_unit),
          .last_gain = mapped(replayed.gains.back(), in_unit),
          .collapse = collapse_chance(replayed, static_cast<float>(settings.threshold),
                                      pooled.collapses_in_scenario)};
}

}  // namespace

PriorInterval prior_interval(std::span<const float> draws) {
  const std::vector<double> points = float_quantiles(draws, std::array{0.05, 0.5, 0.95});
  return {points[0], points[1], points[2]};
}

std::optional<StockReplay> replay_stock(const CatchRecord& record, const ReplayDraws& draws,
                                        const AttributionSettings& settings,
                                        const kernels::cpu::InstructionSet& instruction_set, const Team& team,
                                        std::span<AttributedYear> years) {
  const Replayer replayer(record, draws, instruction_set, team);
  const Fall& fall = replayer.fall();
  const ReplayedHistory unfished = replayer.run(replayer.whole_catch());
  if (!std::ranges::all_of(unfished.mean, [](float value) { return std::isfinite(value); })) return {};

  for (std::size_t t = 0; t < years.size(); ++t) {
    years[t] = {.stock = record.stock->name,
                .year = record.first_year + static_cast<int>(t),
                .biomass = record.biomass[t],
                .catches = record.catches[t]};
  }
  fill_years(unfished, replayer.scale(), &AttributedYear::unfished, years);
  const Floats ratios = depletion_ratios(replayer, unfished);
  StockReplay result{.stock = stock_attribution(record, fall, years),
                     .assumptions = assumption_effects(record, draws, replayer, unfished.low_gain, ratios)};
  StockAttribution& stock = result.stock;
  PooledDraws& pooled = result.pooled;
  const auto threshold = static_cast<float>(settings.threshold);
  stock.fishing_share =
      mapped(prior_interval(ratios), [&](double ratio) { return fall.fishing_share(ratio); });
  stock.without_fishing = collapse_chance(unfished, threshold, pooled.collapses_unfished);
  stock.collapsed = replayer.real_biomass(fall.low) < threshold;
  stock.main_assumption = main_assumption(result.assumptions);
  stock.may_understate =
      stock.mean_depletion < heavily_fished_depletion && settings.steepness.low < high_steepness;

  pooled.unfished_minimum.resize(pooled.collapses_unfished.size());
  for (std::size_t i = 0; i < pooled.unfished_minimum.size(); ++i)
    pooled.unfished_minimum[i] = unfished.minimum[i] / unfished.mean[i];
  pooled.fishing_share.resize(fall.low == 0 ? 0 : pooled.unfished_minimum.size());
  for (std::size_t i = 0; i < pooled.fishing_share.size(); ++i)
    pooled.fishing_share[i] = static_cast<float>(fall.fishing_share(ratios[i]));

  if (settings.has_scenario()) result.scenario = scenario_outcome(record, replayer, settings, years, pooled);
  return result;
}

}  // namespace shoal
