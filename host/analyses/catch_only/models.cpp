// Runs COM-SIR, SSCOM or mPRM on every stock of a dataset.
#include "host/analyses/catch_only/estimate.hpp"
#include "host/stocks/stocks.hpp"

namespace shoal {
namespace {

using Estimator = std::function<StockEstimate(const Stock&, const Team&)>;

/// A result with an estimate for each stock that can have one.
template <class OwnResult, class Settings>
OwnResult estimated(const Dataset& data, const Settings& settings, const Context& context,
                    const Estimator& estimator) {
  auto result = begun<OwnResult>(settings);
  take_input(data, result);
  warn_of_unused(unused_in_catch_only(data.stocks), result);
  note_assessments(data.stocks, result.warnings);
  std::vector<StockEstimate> estimates(data.stocks.size());
  for_each_stock(estimates.size(), Team(context),
                 [&](std::size_t i, const Team& team) { estimates[i] = estimator(data.stocks[i], team); });
  std::vector<LeftOut> left_out;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const StockEstimate& estimate = estimates[i];
    if (!estimate.problem.empty()) {
      left_out.push_back({data.stocks[i].name, estimate.problem});
      continue;
    }
    result.stocks.push_back(estimate.status);
    result.years.insert(result.years.end(), estimate.years.begin(), estimate.years.end());
  }
  if (result.stocks.empty()) throw input_error("no stock has a result: {}.", reasons_for(left_out));
  leave_out(left_out, result);
  warn_of_sampling(result.stocks, result.warnings);
  return result;
}

}  // namespace

ComSirResult com_sir(const Dataset& data, const ComSirSettings& settings, const Context& context) {
  check_resiliences(data.stocks);
  const kernels::cpu::InstructionSet set = kernels::cpu::find_instruction_set(context.instruction_set);
  const auto estimator = [&](const Stock& stock, const Team& team) {
    return com_sir_estimate(stock, settings, set, team);
  };
  return concluded(estimated<ComSirResult>(data, settings, context, estimator), context);
}

SscomResult sscom(const Dataset& data, const SscomSettings& settings, const Context& context) {
  check_resiliences(data.stocks);
  const auto estimator = [&](const Stock& stock, const Team& team) {
    return sscom_estimate(stock, settings, team);
  };
  return concluded(estimated<SscomResult>(data, settings, context, estimator), context);
}

MprmResult mprm(const Dataset& data, const MprmModel& model, const MprmSettings& settings,
                const Context& context) {
  check_regressions(model);
  const auto estimator = [&](const Stock& stock, const Team& /*team*/) {
    return mprm_estimate(stock, model, settings);
  };
  auto result = estimated<MprmResult>(data, settings, context, estimator);
  result.input_hash = joint_hash({result.input_hash, model_hash(model)});
  result.credit = model.credit;
  warn_of_mprm(data.stocks, model, settings, result.warnings);
  return concluded(std::move(result), context);
}

}  // namespace shoal
