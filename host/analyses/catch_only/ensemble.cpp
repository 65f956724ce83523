#include "host/analyses/catch_only/estimate.hpp"
#include "host/core/rows.hpp"
#include "host/stocks/stocks.hpp"

namespace shoal {
namespace {

constexpr std::size_t least_members = 2;

StockEstimate catch_msy_estimate(const Stock& stock, const CatchMsySettings& settings,
                                 const kernels::cpu::InstructionSet& set, const Team& team) {
  constexpr CatchOnlyMethod method = CatchOnlyMethod::catch_msy;
  CatchMsyResult alone;
  alone.settings = settings;
  std::string problem = catch_only_problem(stock, method);
  if (problem.empty()) problem = add_catch_msy(stock, set, team, alone);
  if (!problem.empty()) return {problem};
  const StockYield& yield = alone.stocks.at(0);
  Posterior posterior{
      .msy = {yield.msy_low, yield.msy, yield.msy_high}, .r = yield.r, .capacity = yield.capacity};
  for (const YearDepletion& year : alone.years)
    posterior.b_over_bmsy.push_back({year.low, year.b_over_bmsy, year.high});
  StockEstimate estimate = estimate_from(posterior, stock, method);
  if (!settings.r) estimate.status.resilience = yield.resilience;
  return estimate;
}

StockEstimate member_estimate(CatchOnlyMethod method, const Stock& stock, const MprmModel& model,
                              const EnsembleSettings& settings, const kernels::cpu::InstructionSet& set,
                              const Team& team) {
  switch (method) {
    case CatchOnlyMethod::catch_msy: return catch_msy_estimate(stock, settings, set, team);
    case CatchOnlyMethod::com_sir:
      return com_sir_estimate(stock, {settings.seed, settings.resilience, settings.com_sir}, set, team);
    case CatchOnlyMethod::sscom:
      return sscom_estimate(stock, {settings.seed, settings.resilience, settings.sscom}, team);
    case CatchOnlyMethod::mprm: return mprm_estimate(stock, model, settings.mprm);
  }
  SHOAL_UNREACHABLE();
}

std::vector<StockStatus> statuses_of(const std::vector<MemberEstimates>& stocks) {
  std::vector<StockStatus> statuses;
  for (const MemberEstimates& members : stocks) {
    for (const StockEstimate& member : members) {
      if (!member.years.empty()) statuses.push_back(member.status);
    }
  }
  return statuses;
}

/// Warns of each method that failed for a stock that still has an ensemble estimate.
void warn_of_absent_members(const std::vector<Stock>& stocks, const std::vector<MemberEstimates>& estimates,
                            Names& warnings) {
  for (std::size_t member = 0; member < catch_only_methods.size(); ++member) {
    std::vector<LeftOut> without;
    for (std::size_t i = 0; i < stocks.size(); ++i) {
      const std::string& problem = estimates[i][member].problem;
      if (!problem.empty() && !ensemble_years(estimates[i]).empty())
        without.push_back({stocks[i].name, problem});
    }
    if (without.empty()) continue;
    warnings.push_back(fmt::format("the ensemble lacks {} for {}", name_of(catch_only_methods[member]),
                                   reasons_for(without)));
  }
}

}  // namespace

std::vector<MemberEstimates> estimate_members(const std::vector<Stock>& stocks,
                                              const std::vector<CatchOnlyMethod>& methods,
                                              const MprmModel& model, const EnsembleSettings& settings,
                                              const Context& context, Names& warnings) {
  check_regressions(model);
  check_resiliences(stocks);
  const kernels::cpu::InstructionSet set = kernels::cpu::find_instruction_set(context.instruction_set);
  std::vector<MemberEstimates> estimates(stocks.size());
  for_each_stock(stocks.size(), Team(context), [&](std::size_t stock, const Team& team) {
    for (std::size_t i = 0; i < methods.size(); ++i) {
      estimates[stock].at(static_cast<std::size_t>(methods[i])) =
          member_estimate(methods[i], stocks[stock], model, settings, set, team.nth_part(i, methods.size()));
    }
  });
  warn_of_sampling(statuses_of(estimates), warnings);
  if (std::find(methods.begin(), methods.end(), CatchOnlyMethod::mprm) != methods.end())
    warn_of_mprm(stocks, model, settings.mprm, warnings);
  return estimates;
}

std::vector<EnsembleYear> ensemble_years(const MemberEstimates& members) {
  std::map<int, EnsembleYear> by_year;
  for (std::size_t member = 0; member < members.size(); ++member) {
    for (const YearDepletion& own : members[member].years) {
      const auto [entry, is_new] =
          by_year.try_emplace(own.year, EnsembleYear{.stock = own.stock, .year = own.year});
      EnsembleYear& year = entry->second;
      if (is_new) year.members.fill(missing);
      year.members[member] = own.b_over_bmsy;
      year.methods.emplace_back(name_of(catch_only_methods[member]));
    }
  }
  std::vector<EnsembleYear> years;
  for (auto& [number, year] : by_year) {
    const std::vector<double> ratios = present_values(year.members);
    if (ratios.size() < least_members) continue;
    year.b_over_bmsy = std::exp(mean(column_of(ratios, [](double ratio) { return std::log(ratio); })));
    year.lowest = quantile(ratios, 0);
    year.highest = quantile(ratios, 1);
    year.status = class_of_ratio(year.b_over_bmsy);
    years.push_back(year);
  }
  return years;
}

std::string ensemble_problem(const MemberEstimates& members) {
  Names problems;
  for (const StockEstimate& member : members) {
    if (!member.problem.empty() && !is_among(problems, member.problem)) problems.push_back(member.problem);
  }
  return joined(problems, "; and ");
}

EnsembleResult ensemble(const Dataset& data, const MprmModel& model, const EnsembleSettings& settings,
                        const Context& context) {
  auto result = begun<EnsembleResult>(settings);
  take_input(data, result);
  result.input_hash = joint_hash({result.input_hash, model_hash(model)});
  warn_of_unused(unused_in_catch_only(data.stocks), result);
  note_assessments(data.stocks, result.warnings);
  const std::vector<MemberEstimates> estimates =
      estimate_members(data.stocks, {catch_only_methods.begin(), catch_only_methods.end()}, model, settings,
                       context, result.warnings);
  result.members = statuses_of(estimates);
  std::vector<LeftOut> left_out;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const std::vector<EnsembleYear> years = ensemble_years(estimates[i]);
    if (years.empty()) {
      left_out.push_back({data.stocks[i].name, ensemble_problem(estimates[i])});
      continue;
    }
    result.stocks.push_back(years.back());
    result.years.insert(result.years.end(), years.begin(), years.end());
  }
  if (result.stocks.empty())
    throw input_error("no stock has results from {} methods: {}.", least_members, reasons_for(left_out));
  warn_of_absent_members(data.stocks, estimates, result.warnings);
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
