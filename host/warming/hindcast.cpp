#include <Eigen/Cholesky>

#include "host/config/config.hpp"
#include "host/engine/parallel.hpp"
#include "host/io/text.hpp"
#include "host/stats/inference.hpp"
#include "host/warming/data.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

struct Member {
  Eigen::Index stock;             ///< its place in the fit
  double msy;                     ///< at its mean covariate
  std::vector<double> anomalies;  ///< by year of the hindcast
  Interval fitted;                ///< the anomalies that the fit saw
};

/// A sum over stocks, by year.
struct Total {
  std::vector<double> plug_in, outside;
  std::array<std::vector<double>, 3> quantiles;  ///< 2.5, 50 and 97.5% of the draws
  Eigen::ArrayXXf draws;                         ///< [draw][year]
};

class Hindcast {
 public:
  Hindcast(const Config& config, int threads)
      : period_(small_integer(config, "hindcast.period")), threads_(threads) {
    const Interval span = interval(config, "hindcast.years");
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
    Total total{std::vector<double>(years.size()),
                std::vector<double>(years.size()),
                {},
                Eigen::ArrayXXf::Zero(thetas.rows(), std::ssize(years))};
    total.quantiles.fill(total.plug_in);
    parallel_for(years.size(), threads_, [&](std::size_t year) {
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
      for (int i = 0; i < 3; ++i)
        total.quantiles[i][year] = quantile({draws.begin(), draws.end()}, 0.025 + 0.475 * i);
    });
    return total;
  }

  [[nodiscard]] Json change(const std::vector<double>& series) const {
    const double early = mean(std::span(series).first(period_));
    const double late = mean(std::span(series).last(period_));
    return {{"mean_early", early},
            {"mean_late", late},
            {"pct_of_early", 100 * (late - early) / early},
            {"pct_of_late", 100 * (late - early) / late},
            {"theil_sen_per_decade", 10 * theil_sen_slope(years, series)}};
  }

  /// The change in the median, and the spread of the draws' own changes.
  [[nodiscard]] Json bootstrap_change(const Total& total) const {
    const Eigen::ArrayXf percents =
        100 *
        (total.draws.rightCols(period_).rowwise().sum() / total.draws.leftCols(period_).rowwise().sum() - 1);
    const std::vector<double> values(percents.begin(), percents.end());
    return joined(change(total.quantiles[1]), {{"pct_of_early_low", quantile(values, 0.025)},
                                               {"pct_of_early_high", quantile(values, 0.975)},
                                               {"share_declining", (percents < 0).cast<double>().mean()}});
  }

  std::vector<double> years;

 private:
  int period_;
  int threads_;
};

std::vector<Member> hindcast_members(const WarmingData& data, const WarmingFit& fit,
                                     const std::vector<Stock>& climate, const std::vector<double>& years,
                                     const Config& config, Warnings& warnings) {
  const std::string name = config.text("covariate");
  std::map<std::string, const Stock*> records;
  for (const Stock& stock : climate) records[folded(stock.name)] = &stock;
  std::vector<Member> members;
  std::vector<std::string> lacking;
  for (Eigen::Index i = 0; i < std::ssize(data.observations); ++i) {
    const Observations& stock = data.observations[i];
    // Files round the covariate differently, so a year that was fitted is given a little room.
    const double room = 1e-3 * standard_deviation(stock.covariate);
    Member member{i,
                  msy_at_mean(stock, fit.stocks[i], config.number("shape")),
                  {},
                  {quantile(stock.covariate, 0) - room, quantile(stock.covariate, 1) + room}};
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

/// Draws of every stock's effect, [draw][stock]: first independent, then joint, from the same normals.
std::array<Eigen::ArrayXXf, 2> draw_effects(const WarmingFit& fit, const Config& config, int threads) {
  Eigen::MatrixXf normals(config.integer("hindcast.draws"), std::ssize(fit.effects));
  const std::uint64_t seed = config.integer("seed");
  parallel_for(fit.effects.size(), threads, [&](std::size_t stock) {
    kernels::RandomStream random(seed, kernels::Purpose::hindcast, {0, static_cast<std::uint32_t>(stock), 0});
    for (float& value : normals.col(static_cast<Eigen::Index>(stock)))
      value = static_cast<float>(random.normal());
  });
  const Eigen::MatrixXf root = Eigen::MatrixXd(fit.covariance.llt().matrixU()).cast<float>();
  std::array<Eigen::ArrayXXf, 2> draws{normals, normals * root};
  for (Eigen::Index stock = 0; stock < normals.cols(); ++stock) {
    draws[0].col(stock) *= static_cast<float>(fit.effects[stock].error);
    for (Eigen::ArrayXXf& each : draws) each.col(stock) += static_cast<float>(fit.effects[stock].value);
  }
  return draws;
}

}  // namespace

void add_hindcast(const WarmingData& data, const WarmingFit& fit, const std::vector<Stock>& climate,
                  const Config& config, int threads, Result& result) {
  const Hindcast hindcast(config, threads);
  const std::vector<Member> members =
      hindcast_members(data, fit, climate, hindcast.years, config, result.warnings);
  const std::array<Eigen::ArrayXXf, 2> thetas = draw_effects(fit, config, threads);
  Json year_rows = Json::array();
  const auto summarise = [&](const Json& group, const std::vector<Member>& stocks) {
    const Total independent = hindcast.sum(stocks, fit, thetas[0]);
    const Total joint = hindcast.sum(stocks, fit, thetas[1]);
    for (std::size_t year = 0; year < hindcast.years.size(); ++year) {
      year_rows.push_back({{"group", group},
                           {"year", std::lround(hindcast.years[year])},
                           {"plug_in", independent.plug_in[year]},
                           {"low", independent.quantiles[0][year]},
                           {"median", independent.quantiles[1][year]},
                           {"high", independent.quantiles[2][year]},
                           {"joint_low", joint.quantiles[0][year]},
                           {"joint_median", joint.quantiles[1][year]},
                           {"joint_high", joint.quantiles[2][year]},
                           {"share_outside_fitted", independent.outside[year]}});
    }
    double at_mean = 0;
    for (const Member& member : stocks) at_mean += member.msy;
    return Json{{"stocks", stocks.size()},
                {"msy_at_mean", at_mean},
                {"share_outside_fitted", mean(independent.outside)},
                {"plug_in", hindcast.change(independent.plug_in)},
                {"independent", hindcast.bootstrap_change(independent)},
                {"joint", hindcast.bootstrap_change(joint)}};
  };

  Json summary = summarise(nullptr, members);
  summary["years"] = year_rows;
  summary["groups"] = Json::array();
  Json change_rows = Json::array();
  const auto add_changes = [&](const Json& group, const Json& entry) {
    for (const char* method : {"plug_in", "independent", "joint"})
      change_rows.push_back(joined({{"group", group}, {"method", method}}, entry[method]));
  };
  add_changes(nullptr, summary);
  for (std::size_t group = 0; group < data.groups.size(); ++group) {
    std::vector<Member> own = members;
    std::erase_if(own, [&](const Member& member) { return data.observations[member.stock].group != group; });
    if (own.empty()) continue;
    summary["groups"].push_back(joined({{"group", data.groups[group]}}, summarise(data.groups[group], own)));
    add_changes(data.groups[group], summary["groups"].back());
  }
  result.summary["hindcast"] = summary;
  result.files.push_back(csv_file("hindcast.csv", std::move(year_rows)));
  result.files.push_back(csv_file("hindcast_change.csv", std::move(change_rows)));
}

}  // namespace shoal
