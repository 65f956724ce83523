#include <Eigen/Core>

#include "host/analyses/warming/data.hpp"
#include "host/core/inference.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

/// The places of the quantiles that are kept of the draws, and their shares.
namespace band {
enum : int { low, median, high, count };
constexpr std::array<double, count> shares{0.025, 0.5, 0.975};
}  // namespace band

struct Member {
  Eigen::Index stock;             ///< its place in the fit
  double msy;                     ///< at its mean covariate
  std::vector<double> anomalies;  ///< by year of the hindcast
  Interval fitted;                ///< the anomalies that the fit saw
};

/// A sum over stocks, by year.
struct Total {
  std::vector<double> plug_in;
  std::vector<double> outside;  ///< the share of the stocks beyond the anomalies that the fit saw
  std::array<std::vector<double>, band::count> quantiles;
  Eigen::ArrayXXf draws;  ///< [draw][year]
};

class YieldTotals {
 public:
  YieldTotals(const WarmingSettings& settings, Team team)
      : period_(settings.hindcast.period), team_(std::move(team)) {
    const Interval span = settings.hindcast.years;
    for (int year = static_cast<int>(span.low); year <= span.high; ++year) years.push_back(year);
    if (std::ssize(years) < 2 * std::ptrdiff_t{period_}) {
      throw input_error(
          "hindcast.years spans {} years, fewer than twice hindcast.period. Widen it, or shorten the period.",
          years.size());
    }
  }

  /// `thetas` is [draw][stock].
  [[nodiscard]] Total sum(const std::vector<Member>& members, const WarmingFit& fit,
                          const Eigen::ArrayXXf& thetas) const {
    Total total{.plug_in = std::vector<double>(years.size()),
                .outside = std::vector<double>(years.size()),
                .draws = Eigen::ArrayXXf::Zero(thetas.rows(), std::ssize(years))};
    total.quantiles.fill(total.plug_in);
    team_.for_each(years.size(), [&](std::size_t year) {
      auto draws = total.draws.col(static_cast<Eigen::Index>(year));
      for (const Member& member : members) {
        const double anomaly = member.anomalies[year];
        total.plug_in[year] += member.msy * std::exp(fit.effects[member.stock].value * anomaly);
        total.outside[year] += anomaly < member.fitted.low || anomaly > member.fitted.high
                                   ? 1 / static_cast<double>(members.size())
                                   : 0;
        draws +=
            static_cast<float>(member.msy) * (thetas.col(member.stock) * static_cast<float>(anomaly)).exp();
      }
      for (int i = 0; i < band::count; ++i)
        total.quantiles[i][year] = quantile({draws.begin(), draws.end()}, band::shares[i]);
    });
    return total;
  }

  [[nodiscard]] YieldChange change(const std::vector<double>& series) const {
    const double early = mean(std::span(series).first(period_));
    const double late = mean(std::span(series).last(period_));
    return {.mean_early = early,
            .mean_late = late,
            .pct_of_early = 100 * (late - early) / early,
            .pct_of_late = 100 * (late - early) / late,
            .theil_sen_per_decade = 10 * theil_sen_slope(years, series)};
  }

  [[nodiscard]] DrawnYieldChange bootstrap_change(const Total& total) const {
    const Eigen::ArrayXf percents =
        100 *
        (total.draws.rightCols(period_).rowwise().sum() / total.draws.leftCols(period_).rowwise().sum() - 1);
    const std::vector<double> values(percents.begin(), percents.end());
    DrawnYieldChange drawn{change(total.quantiles[band::median])};
    drawn.pct_of_early_low = quantile(values, band::shares[band::low]);
    drawn.pct_of_early_high = quantile(values, band::shares[band::high]);
    drawn.share_declining = (percents < 0).cast<double>().mean();
    return drawn;
  }

  std::vector<double> years;

 private:
  int period_;
  Team team_;
};

std::vector<Member> hindcast_members(const WarmingData& data, const WarmingFit& fit,
                                     const std::vector<Stock>& climate, const std::vector<double>& years,
                                     const WarmingSettings& settings, Names& warnings) {
  const std::string name = settings.covariate;
  std::map<std::string, const Stock*> records;
  for (const Stock& stock : climate) records[folded(stock.name)] = &stock;
  std::vector<Member> members;
  std::vector<std::string> lacking;
  for (Eigen::Index i = 0; i < std::ssize(data.observations); ++i) {
    const Observations& stock = data.observations[i];
    // Files round the covariate differently, so a year that was fitted is given a little room.
    const double room = 1e-3 * standard_deviation(stock.covariate);
    Member member{.stock = i,
                  .msy = msy_at_mean(stock, fit.stocks[i], settings.shape),
                  .fitted = {quantile(stock.covariate, 0) - room, quantile(stock.covariate, 1) + room}};
    const Stock* record = records[folded(stock.stock)];
    for (std::size_t year = 0; record != nullptr && record->covariates.contains(name) && year < years.size();
         ++year) {
      const std::vector<double>& values = record->covariates.at(name);
      const int t = static_cast<int>(years[year]) - record->first_year;
      if (t >= 0 && t < std::ssize(values) && present(values[t]))
        member.anomalies.push_back(values[t] - stock.covariate_mean);
    }
    if (member.anomalies.size() == years.size()) {
      members.push_back(std::move(member));
    } else {
      lacking.push_back(stock.stock);
    }
  }
  const std::string span = fmt::format("{} in every year from {} to {}", name, years.front(), years.back());
  if (members.empty())
    throw input_error("--hindcast: no fitted stock has {}. Check the stock names, or set hindcast.years.",
                      span);
  if (!lacking.empty())
    warnings.push_back(
        fmt::format("the hindcast leaves out stocks that lack {}: {}", span, listing(lacking)));
  return members;
}

/// Cholesky's U, for which UᵀU is the covariance. Eigen's own cannot be stopped, and takes seconds for
/// thousands of stocks.
Eigen::MatrixXf upper_root(const std::vector<double>& covariance, Eigen::Index size, const Team& team) {
  Eigen::MatrixXd root = Eigen::MatrixXd::Zero(size, size);
  for (Eigen::Index j = 0; j < size; ++j) {
    team.check_stop();
    for (Eigen::Index i = 0; i <= j; ++i) {
      const double rest = covariance[i * size + j] - root.col(i).head(i).dot(root.col(j).head(i));
      if (i == j) {
        root(j, j) = std::sqrt(std::max(rest, 0.0));
      } else if (root(i, i) > 0) {  // An effect that the earlier ones determine adds nothing to later ones.
        root(i, j) = rest / root(i, i);
      }
    }
  }
  return root.cast<float>();
}

/// Draws of every stock's effect, [draw][stock]: first independent, then joint, from the same normals.
std::array<Eigen::ArrayXXf, 2> draw_effects(const WarmingFit& fit, const WarmingSettings& settings,
                                            const Team& team) {
  Eigen::MatrixXf normals(settings.hindcast.draws, std::ssize(fit.effects));
  const std::uint64_t seed = settings.seed;
  team.for_each(fit.effects.size(), [&](std::size_t stock) {
    kernels::RandomStream random(seed, kernels::Purpose::hindcast,
                                 {.slot = static_cast<std::uint32_t>(stock)});
    for (float& value : normals.col(static_cast<Eigen::Index>(stock)))
      value = static_cast<float>(random.normal());
  });
  const Eigen::MatrixXf root = upper_root(fit.covariance, normals.cols(), team);
  std::array<Eigen::ArrayXXf, 2> draws{normals, normals};
  constexpr Eigen::Index block_draws = 240;
  team.for_each((normals.rows() + block_draws - 1) / block_draws, [&](std::size_t block) {
    const Eigen::Index first = static_cast<Eigen::Index>(block) * block_draws;
    const Eigen::Index count = std::min(block_draws, normals.rows() - first);
    draws[1].middleRows(first, count) = Eigen::MatrixXf(normals.middleRows(first, count) * root);
  });
  for (Eigen::Index stock = 0; stock < normals.cols(); ++stock) {
    draws[0].col(stock) *= static_cast<float>(fit.effects[stock].error);
    for (Eigen::ArrayXXf& each : draws) each.col(stock) += static_cast<float>(fit.effects[stock].value);
  }
  return draws;
}

}  // namespace

Hindcast hindcast_yield(const WarmingData& data, const WarmingFit& fit, const std::vector<Stock>& climate,
                        const WarmingSettings& settings, const Team& team, Names& warnings) {
  const YieldTotals totals(settings, team);
  const std::vector<Member> members = hindcast_members(data, fit, climate, totals.years, settings, warnings);
  const std::array<Eigen::ArrayXXf, 2> thetas = draw_effects(fit, settings, team);
  const auto summarise = [&](const std::optional<std::string>& group, const std::vector<Member>& stocks,
                             std::vector<HindcastYear>& years) {
    const Total independent = totals.sum(stocks, fit, thetas[0]);
    const Total joint = totals.sum(stocks, fit, thetas[1]);
    for (std::size_t year = 0; year < totals.years.size(); ++year) {
      years.push_back({.group = group,
                       .year = static_cast<int>(totals.years[year]),
                       .plug_in = independent.plug_in[year],
                       .low = independent.quantiles[band::low][year],
                       .median = independent.quantiles[band::median][year],
                       .high = independent.quantiles[band::high][year],
                       .joint_low = joint.quantiles[band::low][year],
                       .joint_median = joint.quantiles[band::median][year],
                       .joint_high = joint.quantiles[band::high][year],
                       .share_outside_fitted = independent.outside[year]});
    }
    double at_mean = 0;
    for (const Member& member : stocks) at_mean += member.msy;
    return HindcastTotal{.group = group,
                         .stocks = stocks.size(),
                         .msy_at_mean = at_mean,
                         .share_outside_fitted = mean(independent.outside),
                         .plug_in = totals.change(independent.plug_in),
                         .independent = totals.bootstrap_change(independent),
                         .joint = totals.bootstrap_change(joint)};
  };

  Hindcast hindcast;
  hindcast.total = summarise(std::nullopt, members, hindcast.years);
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    std::vector<Member> own = members;
    std::erase_if(own, [&](const Member& member) { return data.observations[member.stock].group != group; });
    if (!own.empty()) hindcast.groups.push_back(summarise(data.groups[group], own, hindcast.group_years));
  }
  return hindcast;
}

}  // namespace shoal
