#include "shoal/attribution.hpp"

#include "host/analyses/attribution/assessment.hpp"
#include "host/analyses/attribution/pool.hpp"
#include "host/analyses/common/stock_groups.hpp"
#include "host/stocks/stocks.hpp"

namespace shoal {
namespace {

using Replays = std::vector<std::optional<StockReplay>>;

/// Each thread holds all the draws of one stock, so without a limit the memory would grow with the cores.
Team replay_team(Context context) {
  constexpr int most_threads = 16;
  context.execution.threads = std::min(thread_count(context.execution.threads), most_threads);
  return Team(context);
}

/// The indices of each group's records, by its name.
using RecordGroups = std::map<std::string, std::vector<std::size_t>>;

RecordGroups record_groups(const std::vector<CatchRecord>& records, AttributionResult& result) {
  if (!result.settings.group) return {};
  const auto stock_of = [](const CatchRecord& record) -> const Stock& { return *record.stock; };
  return group_rows(records, *result.settings.group, result.warnings, stock_of);
}

/// Replays every record, and gives the result the years and the assessments of those that succeed.
Replays replay_records(const std::vector<CatchRecord>& records, const Context& context, const Team& team,
                       AttributionResult& result) {
  const AttributionSettings& settings = result.settings;
  const kernels::cpu::InstructionSet instruction_set =
      kernels::cpu::find_instruction_set(context.instruction_set);
  const ReplayDraws draws(settings, team);
  std::vector<std::size_t> starts(records.size() + 1);
  for (std::size_t i = 0; i < records.size(); ++i) starts[i + 1] = starts[i] + records[i].biomass.size();
  result.years.resize(starts.back());
  const auto years_of = [&](std::size_t i) {
    return std::span(result.years).subspan(starts[i], starts[i + 1] - starts[i]);
  };
  Replays replays(records.size());
  team.for_each(records.size(), [&](std::size_t i) {
    replays[i] = replay_stock(records[i], draws, settings, instruction_set, team, years_of(i));
  });
  StocksByMessage doubts;
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (!replays[i]) continue;
    if (auto own = take_assessment(*records[i].stock, settings.threshold, years_of(i), doubts))
      result.assessments.push_back(std::move(*own));
  }
  for (const auto& [doubt, stocks] : doubts)
    result.warnings.push_back(
        fmt::format("{}: the assessment's series without fishing {}", listing(stocks), doubt));
  std::erase_if(result.years, [](const AttributedYear& year) { return !present(year.biomass); });
  return replays;
}

void pool_groups(const RecordGroups& groups, Replays& replays, const Team& team, AttributionResult& result) {
  for (const auto& [name, rows] : groups) {
    std::vector<StockReplay*> members;
    for (const std::size_t row : rows) {
      if (std::optional<StockReplay>& replay = replays[row]) members.push_back(&*replay);
    }
    if (members.empty()) continue;
    for (StockReplay* member : members) member->stock.group = name;
    rank_stocks(members, &StockAttribution::group_rank);
    result.groups.push_back(pool_stocks(members, team));
    result.groups.back().group = name;
  }
}

void warn_of_scenario_years(const std::vector<CatchRecord>& records, AttributionResult& result) {
  const std::optional<int> year = result.settings.from_year;
  if (!year) return;
  Names later;
  Names ended;
  for (const CatchRecord& record : records) {
    if (*year < record.first_year) later.push_back(record.stock->name);
    if (*year >= record.last_year()) ended.push_back(record.stock->name);
  }
  if (!later.empty()) {
    result.warnings.push_back(
        fmt::format("these records begin after {}, so their scenario starts in their first year: {}", *year,
                    listing(later)));
  }
  if (!ended.empty()) {
    result.warnings.push_back(fmt::format(
        "these records end by {}, so the scenario changes nothing in them: {}", *year, listing(ended)));
  }
}

/// Scripts read the warnings and not the conclusion, so the doubts about a stock stand in both.
void warn_of_doubts(AttributionResult& result) {
  Names without_mortality;
  Names understated;
  Names extrapolated;
  for (const StockAttribution& stock : result.stocks) {
    if (!present(stock.natural_mortality)) without_mortality.push_back(stock.stock);
    if (stock.may_understate) understated.push_back(stock.stock);
    if (stock.extrapolates) extrapolated.push_back(stock.stock);
  }
  constexpr int few_draws = 1000;
  if (result.settings.draws < few_draws && !result.assumptions.empty()) {
    result.warnings.push_back(fmt::format("the intervals are unreliable with {}; give {} or more with {}",
                                          counted(result.settings.draws, "draw"), with_commas(few_draws),
                                          option("--replicates")));
  }
  if (!without_mortality.empty())
    result.warnings.push_back("natural mortality M was not given for " + listing(without_mortality));
  if (!understated.empty())
    result.warnings.push_back("the method's known bias may understate the effect of fishing on " +
                              listing(understated));
  if (!extrapolated.empty()) {
    result.warnings.push_back(
        fmt::format("the replay's interval passes {} times the greatest real biomass of {}",
                    StockAttribution::extrapolation_factor, listing(extrapolated)));
  }
}

}  // namespace

AttributionResult attribute(const Dataset& data, const AttributionSettings& settings,
                            const Context& context) {
  auto result = begun<AttributionResult>(settings);
  take_input(data, result);
  result.input_hash = joint_hash({result.input_hash, no_fishing_hash(data.stocks)});
  const Team team = replay_team(context);
  std::vector<LeftOut> left_out;
  const std::vector<CatchRecord> records = catch_records(data.stocks, settings, left_out, result.warnings);
  const RecordGroups groups = record_groups(records, result);
  warn_of_scenario_years(records, result);

  Replays replays = replay_records(records, context, team.part(0, 0.95), result);
  std::vector<StockReplay*> finished;
  for (std::size_t i = 0; i < records.size(); ++i) {
    if (std::optional<StockReplay>& replay = replays[i]) {
      finished.push_back(&*replay);
    } else {
      left_out.push_back({records[i].stock->name,
                          "the replayed biomass grows too large to compute; check the units of biomass and "
                          "catch, or raise the steepness or the spawner share"});
    }
  }
  if (finished.empty()) throw input_error("no stock can be used: {}.", reasons_for(left_out));

  rank_stocks(finished, &StockAttribution::rank);
  if (finished.size() > 1) result.pooled = pool_stocks(finished, team.silent());
  pool_groups(groups, replays, team.silent(), result);
  for (StockReplay* replay : finished) {
    result.stocks.push_back(std::move(replay->stock));
    if (replay->scenario) result.scenarios.push_back(std::move(*replay->scenario));
    std::ranges::move(replay->assumptions, std::back_inserter(result.assumptions));
  }
  leave_out(left_out, result);
  warn_of_doubts(result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
