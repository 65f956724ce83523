#include "host/analyses/randomization/group_difference.hpp"

#include "host/analyses/randomization/statistics.hpp"
#include "host/engine/records.hpp"
#include "host/stats/inference.hpp"

namespace shoal {
namespace {

/// Each of these replicates takes four bytes of the checkpoint for every group.
constexpr std::uint64_t most_compared_replicates = 100'000;

constexpr std::size_t log_minimum_records = 0;

std::vector<EffectSize> effects_of(const std::vector<const TaskState*>& groups) {
  std::vector<EffectSize> effects;
  effects.reserve(groups.size());
  for (const TaskState* group : groups) effects.push_back(effect_of(*group));
  return effects;
}

}  // namespace

Task with_log_minimum(Task task, bool keeps_replicates) {
  const std::uint64_t kept = keeps_replicates ? most_compared_replicates : 0;
  // The host does this for every replicate, since a GPU's logarithm may round another way.
  task.kept = Task::every_replicate;
  task.keep = [kept](const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) {
    std::vector<float> logs;
    for (const float minimum : outcome.row(kernels::Rows::median(kernels::Measure::minimum))) {
      // With the filters off, a minimum can underflow to 0.
      const double logarithm = std::log(std::max<double>(minimum, std::numeric_limits<float>::min()));
      tally.log_minimum.add(logarithm);
      if (first + logs.size() < kept) logs.push_back(static_cast<float>(logarithm));
    }
    keep_records(logs, first, tally.records[log_minimum_records]);
  };
  return task;
}

EffectSize effect_of(const TaskState& done) {
  const TestedStatistic minimum = tested_statistics(done, 0)[statistic::median_minimum];
  const Moments& null = done.tally.log_minimum;
  require_sound_tally(null.count == minimum.replicates);
  const double observed = minimum.observed;
  return {.effect = observed > 0 ? std::log(observed) - null.mean() : missing, .sd = null.sd()};
}

double cochran_q(const std::vector<EffectSize>& effects) {
  double weights = 0;
  double weighted_sum = 0;
  for (const auto& [effect, sd] : effects) {
    weights += 1 / (sd * sd);
    weighted_sum += effect / (sd * sd);
  }
  const double common_effect = weighted_sum / weights;
  double q = 0;
  for (const auto& [effect, sd] : effects) q += std::pow((effect - common_effect) / sd, 2);
  return q;
}

double cochran_q(const std::vector<const TaskState*>& groups) { return cochran_q(effects_of(groups)); }

GroupDifference nominal_difference(const std::vector<const TaskState*>& groups) {
  if (groups.size() < 2) return {.not_available = "fewer than two groups could be tested"};
  std::vector<EffectSize> effects = effects_of(groups);
  const double q = cochran_q(effects);
  if (!present(q)) return {.not_available = "a group's median minimum is 0, or its replicates do not vary"};

  std::vector<std::vector<float>> logs;
  for (const TaskState* group : groups) {
    logs.push_back(kept_records<float>(group->tally.records[log_minimum_records], most_compared_replicates));
    require_sound_tally(logs.back().size() == logs.front().size());
  }
  const std::size_t replicates = logs.front().size();
  std::size_t as_large = 0;
  for (std::size_t replicate = 0; replicate < replicates; ++replicate) {
    for (std::size_t group = 0; group < groups.size(); ++group)
      effects[group].effect = logs[group][replicate] - groups[group]->tally.log_minimum.mean();
    if (cochran_q(effects) >= q) ++as_large;
  }
  const double p = monte_carlo_p(as_large, replicates);
  return {.q = q, .p = p, .p_error = binomial_standard_error(p, replicates), .replicates = replicates};
}

}  // namespace shoal
