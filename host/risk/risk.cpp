#include "host/risk/risk.hpp"

#include "host/config/config.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/randomization/plan.hpp"

namespace shoal {
namespace {

using kernels::Yield;

constexpr std::array<const char*, Yield::count> yield_names{
    "mean_catch", "catch_variation", "share_closed", "minimum_biomass", "collapse_risk", "share_below"};

/// For each row, the moments of its value and of its difference from the first rule's on the same series.
void tally_yields(const kernels::Outcome& outcome, std::uint64_t /*first*/, Tally& tally) {
  const int rows = static_cast<int>(outcome.values.size() / outcome.replicates);
  for (int row = 0; row < rows; ++row) {
    const std::span<const float> values = outcome.row(row);
    const std::span<const float> baseline = outcome.row(row % Yield::count);
    Moments own;
    Moments difference;
    for (std::size_t i = 0; i < values.size(); ++i) {
      own.add(values[i]);
      difference.add(static_cast<double>(values[i]) - baseline[i]);
    }
    tally.moments.insert(tally.moments.end(), {own, difference});
  }
}

/// Marks the rules that no other beats on both catch and risk, and returns the best one under the ceiling.
Json mark_trade_off(Json& rules, double ceiling) {
  const std::vector<double> catches = numbers(rules, "mean_catch");
  const std::vector<double> risks = numbers(rules, "collapse_risk");
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    bool beaten = false;
    for (std::size_t j = 0; j < rules.size(); ++j) {
      beaten |= catches[j] >= catches[i] && risks[j] <= risks[i] &&
                (catches[j] > catches[i] || risks[j] < risks[i]);
    }
    rules[i]["on_frontier"] = !beaten;
    if (risks[i] <= ceiling && (!best || catches[i] > catches[*best])) best = i;
  }
  return best ? rules[*best]["rule"] : Json();
}

class RiskJob final : public Job {
 public:
  RiskJob(const TestInput& input, const Config& config) : config_(config), study_(make_study(input, config)) {
    const bool is_fixed = config.has("fixed.beta") || config.has("fixed.sigma");
    if (study_.table.rows.size() == 1 && !is_fixed) stock_ = study_.table.rows[0].stock;
    experiment_ = stock_.is_null() ? pooled_model(study_, config) : own_model(study_.table.rows[0], config);
    experiment_.rules = harvest_rules(config);
    experiment_.harvest = {small_integer(config, "risk.lag"), small_integer(config, "risk.horizon"),
                           config.number("risk.observation_sd"), config.number("risk.max_take"),
                           config.number("threshold")};
    check_window(experiment_.harvest.horizon, "risk.horizon", config);
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    return {{static_cast<std::uint64_t>(config_.integer("replicates")),
             replicate_cost(1, experiment_.null.years, 4 * experiment_.rules.size())}};
  }

  [[nodiscard]] Task prepare(std::size_t /*task*/) const override {
    return {experiment_, tally_yields, nullptr};
  }

  [[nodiscard]] Result finish(const Progress& progress) const override {
    const Tally& tally = progress.at(0).tally;
    Json rules = Json::array();
    for (int rule = 0; rule < std::ssize(experiment_.rules); ++rule) {
      Json row = describe_rule(experiment_.rules[rule]);
      for (int field = 0; field < Yield::count; ++field) {
        const std::string name = yield_names[field];
        const std::size_t at = 2 * static_cast<std::size_t>(kernels::Rows::yield(rule, field));
        row.update({{name, tally.moments.at(at).mean()},
                    {name + "_error", tally.moments[at].error()},
                    {name + "_difference", tally.moments.at(at + 1).mean()},
                    {name + "_difference_error", tally.moments[at + 1].error()}});
      }
      rules.push_back(std::move(row));
    }
    Result result;
    result.warnings = study_.warnings;
    result.summary = {{"replicates", config_.integer("replicates")},
                      {"stock", stock_},
                      {"fitted_stocks", study_.fitted().size()}};
    result.summary.update(attempts_json(tally.rejected, config_.integer("replicates")));
    result.summary["best_rule"] = mark_trade_off(rules, config_.number("risk.ceiling"));
    result.add_table("rules", rules);
    study_.left_out.report(result);
    return result;
  }

 private:
  Config config_;
  Study study_;
  Json stock_;  ///< null for the pooled stocks
  kernels::Experiment experiment_;
};

}  // namespace

std::unique_ptr<Job> make_risk_job(const TestInput& input, const Config& config) {
  if (config.text("model") != "production") {
    throw InputError(
        "harvest rules need the production model, since the growth model has no unfished level. Remove the "
        "setting `model`.");
  }
  return std::make_unique<RiskJob>(input, config);
}

}  // namespace shoal
