#include "host/analyses/common/scoring.hpp"

#include "host/core/message.hpp"
#include "host/core/rows.hpp"
#include "host/stats/ranks.hpp"
#include "kernels/series/moments.hpp"

namespace shoal {

Skill class_skill(const std::vector<Exploitation>& assessed, const std::vector<Exploitation>& estimated) {
  if (assessed.empty()) return {};
  using Counts = std::array<double, exploitation_classes.size()>;
  Counts truly{};
  Counts called{};
  Counts correct{};
  for (std::size_t i = 0; i < assessed.size(); ++i) {
    const auto truth = static_cast<std::size_t>(assessed[i]);
    truly[truth] += 1;
    called[static_cast<std::size_t>(estimated[i])] += 1;
    if (estimated[i] == assessed[i]) correct[truth] += 1;
  }
  const double count = sum(truly);
  const double accuracy = sum(correct) / count;
  const double chance = std::inner_product(truly.begin(), truly.end(), called.begin(), 0.0) / (count * count);
  constexpr auto over = static_cast<std::size_t>(Exploitation::over);
  return {.accuracy = accuracy,
          .kappa = (accuracy - chance) / (1 - chance),
          .over_found = correct[over] / truly[over],
          .commonest_class_share = *std::max_element(truly.begin(), truly.end()) / count};
}

StatusSkill status_skill(const std::vector<ScoredEstimate>& estimates) {
  std::vector<Exploitation> assessed;
  std::vector<Exploitation> estimated;
  std::vector<double> errors;
  std::vector<double> is_covered;
  for (const ScoredEstimate& row : estimates) {
    assessed.push_back(class_of_ratio(row.assessed));
    estimated.push_back(row.status);
    if (present(row.b_over_bmsy)) errors.push_back(row.b_over_bmsy / row.assessed - 1);
    if (present(row.low)) is_covered.push_back(row.low <= row.assessed && row.assessed <= row.high ? 1 : 0);
  }
  StatusSkill skill{class_skill(assessed, estimated), estimates.size()};
  const auto share_where = [&](auto test) { return mean(column_of(estimates, test)); };
  // The classes run from the healthiest down.
  skill.too_optimistic =
      share_where([](const auto& row) { return row.status < class_of_ratio(row.assessed); });
  skill.too_pessimistic =
      share_where([](const auto& row) { return row.status > class_of_ratio(row.assessed); });
  skill.coverage = mean(is_covered);
  if (errors.empty()) return skill;
  skill.bias = median(errors);
  skill.error = median(column_of(errors, [](double error) { return std::abs(error); }));
  skill.rank_correlation = rank_correlation(column_of(estimates, &ScoredEstimate::b_over_bmsy),
                                            column_of(estimates, &ScoredEstimate::assessed));
  return skill;
}

void require_assessed_status(const std::vector<Stock>& stocks) {
  for (const Stock& stock : stocks) {
    if (stock.covariates.contains(assessed_column)) return;
  }
  throw input_error(
      "no stock has an assessed B/Bmsy. Give it in a column {}, in the series or in {}; in the series, {} "
      "names another.",
      assessed_column, option("--stock-table"), option("--column", assessed_column, placeholder("NAME")));
}

}  // namespace shoal
