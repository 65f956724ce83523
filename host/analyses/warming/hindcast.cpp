#include <Eigen/Core>

#include "host/analyses/warming/data.hpp"
#include "host/core/rows.hpp"
#include "host/stats/inference.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

/// The indices and probabilities of the quantiles that summarise the draws.
namespace band {
enum : int { low, median, high, count };
constexpr std::array<double, count> shares{0.025, 0.5, 0.975};
}  // namespace band

/// The Cholesky factor U, for which UᵀU is the covariance. Eigen's factorisation cannot be interrupted, and
/// it takes seconds for thousands of stocks.
Eigen::MatrixXf upper_cholesky(const std::vector<double>& covariance, Eigen::Index size, const Team& team) {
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

/// Draws every stock's effect, as [draw][stock]: first independently, then jointly, from the same normals.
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
  const Eigen::MatrixXf root = upper_cholesky(fit.covariance, normals.cols(), team);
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

struct HindcastStock {
  Eigen::Index stock;  ///< its index in the fit
  double msy;          ///< its MSY at the mean covariate
  const Stock* climate;
  std::vector<double> anomalies;  ///< the centred covariate in each year of the hindcast
  Interval fitted;                ///< the range of the anomalies that were fitted
};

/// MSY summed over the stocks, by year.
struct Total {
  std::vector<double> plug_in;
  std::vector<double> outside;  ///< the share of the stocks whose anomaly is outside their fitted range
  std::array<std::vector<double>, band::count> quantiles;
  Eigen::ArrayXXf draws;  ///< [draw][year]
};

class YieldTotals {
 public:
  YieldTotals(Interval span, int period, Team team) : period_(period), team_(std::move(team)) {
    for (int year = static_cast<int>(span.low); year <= span.high; ++year) years.push_back(year);
    if (std::ssize(years) < 2 * std::ptrdiff_t{period_}) {
      throw input_error(
          "hindcast.years spans {} years, fewer than twice hindcast.period. Widen it, or shorten the period.",
          years.size());
    }
  }

  /// `thetas` is [draw][stock].
  [[nodiscard]] Total sum(const std::vector<HindcastStock>& members, const WarmingFit& fit,
                          const Eigen::ArrayXXf& thetas) const {
    Total total{.plug_in = std::vector<double>(years.size()),
                .outside = std::vector<double>(years.size()),
                .draws = Eigen::ArrayXXf::Zero(thetas.rows(), std::ssize(years))};
    total.quantiles.fill(total.plug_in);
    team_.for_each(years.size(), [&](std::size_t year) {
      auto draws = total.draws.col(static_cast<Eigen::Index>(year));
      for (const HindcastStock& member : members) {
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

  /// The change in yield between the first and the last period, ignoring the years before the index `first`.
  [[nodiscard]] YieldChange change(const std::vector<double>& whole, int first = 0) const {
    const std::span<const double> series = std::span(whole).subspan(first);
    const double early = mean(series.first(period_));
    const double late = mean(series.last(period_));
    return {.mean_early = early,
            .mean_late = late,
            .pct_of_early = 100 * (late - early) / early,
            .pct_of_late = 100 * (late - early) / late,
            .theil_sen_per_decade = 10 * theil_sen_slope(std::span(years).subspan(first), series)};
  }

  [[nodiscard]] DrawnYieldChange bootstrap_change(const Total& total, int first = 0) const {
    const Eigen::ArrayXf percents = 100 * (total.draws.rightCols(period_).rowwise().sum() /
                                               total.draws.middleCols(first, period_).rowwise().sum() -
                                           1);
    const std::vector<double> values(percents.begin(), percents.end());
    DrawnYieldChange drawn{change(total.quantiles[band::median], first)};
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

/// The covariate minus its mean over the fitted years. It is empty if `climate` lacks any of the years.
std::vector<double> anomalies_in(const std::vector<double>& years, const Stock* climate,
                                 const Observations& stock, const std::string& covariate) {
  if (climate == nullptr) return {};
  std::vector<double> anomalies;
  for (const double year : years) {
    anomalies.push_back(covariate_in(*climate, covariate, static_cast<int>(year)) - stock.covariate_mean);
    if (!present(anomalies.back())) return {};
  }
  return anomalies;
}

std::vector<HindcastStock> hindcast_members(const WarmingData& data, const WarmingFit& fit,
                                            const std::vector<Stock>& climate,
                                            const std::vector<double>& years, const WarmingSettings& settings,
                                            Names& warnings) {
  const std::string name = settings.covariate;
  std::map<std::string, const Stock*> records;
  for (const Stock& stock : climate) records[folded(stock.name)] = &stock;
  std::vector<HindcastStock> members;
  std::vector<std::string> lacking;
  for (Eigen::Index i = 0; i < std::ssize(data.observations); ++i) {
    const Observations& stock = data.observations[i];
    // Files round the covariate differently, so the fitted range is widened slightly.
    const double tolerance = 1e-3 * standard_deviation(stock.covariate);
    const Stock* record = records[folded(stock.stock)];
    HindcastStock member{
        .stock = i,
        .msy = msy_at_mean(stock, fit.stocks[i], settings.shape),
        .climate = record,
        .anomalies = anomalies_in(years, record, stock, name),
        .fitted = {quantile(stock.covariate, 0) - tolerance, quantile(stock.covariate, 1) + tolerance}};
    if (!member.anomalies.empty()) {
      members.push_back(std::move(member));
    } else {
      lacking.push_back(stock.stock);
    }
  }
  const std::string span = fmt::format("{} in every year from {} to {}", name, years.front(), years.back());
  if (members.empty())
    throw input_error("{}: no fitted stock has {}. Check the stock names, or set hindcast.years.",
                      option("--hindcast"), span);
  if (!lacking.empty())
    warnings.push_back(
        fmt::format("the hindcast leaves out stocks that lack {}: {}", span, listing(lacking)));
  return members;
}

/// The earliest year from which every stock has the covariate without a gap.
int earliest_year(const std::vector<HindcastStock>& members, const WarmingSettings& settings) {
  constexpr int most_earlier_years = 200;
  const int first_year = static_cast<int>(settings.hindcast.years.low);
  int year = first_year;
  const auto has_year_before = [&](const HindcastStock& member) {
    return present(covariate_in(*member.climate, settings.covariate, year - 1));
  };
  while (year > first_year - most_earlier_years &&
         std::all_of(members.begin(), members.end(), has_year_before))
    --year;
  return year;
}

/// Repeats the hindcast from every first year that leaves two periods before the unchanged last year.
std::vector<HindcastWindow> other_windows(std::vector<HindcastStock> members, const WarmingData& data,
                                          const WarmingFit& fit, const Eigen::ArrayXXf& thetas,
                                          const WarmingSettings& settings, const Team& team) {
  constexpr int most_windows = 400;
  const int period = settings.hindcast.period;
  const int earliest = earliest_year(members, settings);
  const YieldTotals totals({static_cast<double>(earliest), settings.hindcast.years.high}, period, team);
  for (HindcastStock& member : members)
    member.anomalies =
        anomalies_in(totals.years, member.climate, data.observations[member.stock], settings.covariate);
  const Total total = totals.sum(members, fit, thetas);
  const int starts = static_cast<int>(totals.years.size()) - 2 * period + 1;
  const int stride = (starts - 1) / most_windows + 1;
  std::vector<HindcastWindow> windows((starts - 1) / stride + 1);
  team.for_each(windows.size(), [&](std::size_t i) {
    const int first = static_cast<int>(i) * stride;
    windows[i] = {.first_year = earliest + first,
                  .change = totals.bootstrap_change(total, first),
                  .share_outside_fitted = mean(std::span(total.outside).subspan(first, period))};
  });
  return windows;
}

}  // namespace

Hindcast hindcast_yield(const WarmingData& data, const WarmingFit& fit, const std::vector<Stock>& climate,
                        const WarmingSettings& settings, const Team& team, Names& warnings) {
  const YieldTotals totals(settings.hindcast.years, settings.hindcast.period, team);
  const std::vector<HindcastStock> members =
      hindcast_members(data, fit, climate, totals.years, settings, warnings);
  const std::array<Eigen::ArrayXXf, 2> thetas = draw_effects(fit, settings, team);
  const auto summarise = [&](const std::optional<std::string>& group,
                             const std::vector<HindcastStock>& stocks, std::vector<HindcastYear>& years) {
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
    return HindcastTotal{.group = group,
                         .stocks = stocks.size(),
                         .msy_at_mean = sum(column_of(stocks, &HindcastStock::msy)),
                         .share_outside_fitted = mean(independent.outside),
                         .plug_in = totals.change(independent.plug_in),
                         .independent = totals.bootstrap_change(independent),
                         .joint = totals.bootstrap_change(joint)};
  };

  Hindcast hindcast;
  hindcast.total = summarise(std::nullopt, members, hindcast.years);
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    std::vector<HindcastStock> own = members;
    std::erase_if(
        own, [&](const HindcastStock& member) { return data.observations[member.stock].group != group; });
    if (!own.empty()) hindcast.groups.push_back(summarise(data.groups[group], own, hindcast.group_years));
  }
  for (const auto& [sign, name] :
       {std::pair(1, "positive"), std::pair(-1, "negative"), std::pair(0, "not significant")}) {
    std::vector<HindcastStock> own = members;
    std::erase_if(own, [&, wanted = sign](const HindcastStock& member) {
      return fit.effects[member.stock].significance(settings.z) != wanted;
    });
    if (!own.empty()) hindcast.signs.push_back(summarise(name, own, hindcast.sign_years));
  }
  hindcast.windows = other_windows(members, data, fit, thetas[0], settings, team);
  return hindcast;
}

}  // namespace shoal
