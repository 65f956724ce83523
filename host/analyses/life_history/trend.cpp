#include <numbers>

#include "host/analyses/common/analysis.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/stats/distributions.hpp"
#include "kernels/series/moments.hpp"
#include "shoal/life_history.hpp"

namespace shoal {
namespace {

struct MixedFit {
  double log_likelihood = -std::numeric_limits<double>::infinity();
  Line line;
  double slope_error = 0;
  double site_sd = 0;
  double residual_sd = 0;
};

class RandomIntercepts {
 public:
  explicit RandomIntercepts(const TrendSample& sample)
      : count_(static_cast<double>(sample.values.size())), offset_(mean(sample.values)) {
    std::map<std::string, std::array<std::vector<double>, 2>> by_site;
    const double first_year = quantile(sample.years, 0);
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      by_site[sample.sites[i]][0].push_back(sample.years[i] - first_year);
      by_site[sample.sites[i]][1].push_back(sample.values[i] - offset_);
    }
    for (const auto& [name, points] : by_site) {
      const Site& site =
          sites.emplace_back(Site{static_cast<double>(points[0].size()), mean(points[0]), mean(points[1])});
      for (std::size_t i = 0; i < points[0].size(); ++i)
        within_.add(1, points[0][i] - site.x, points[1][i] - site.y);
    }
  }

  /// Maximises the profile likelihood of the ratio of the site and residual standard deviations.
  [[nodiscard]] MixedFit fit(bool with_slope) const {
    const auto loss = [&](double angle) { return -fit_at(std::tan(angle), with_slope).log_likelihood; };
    constexpr int steps = 60;
    constexpr double step = (std::numbers::pi / 2 - 1e-5) / steps;
    int best = 0;
    for (int i = 1; i <= steps; ++i) best = loss(i * step) < loss(best * step) ? i : best;
    const auto [angle, least] =
        minimise(loss, std::max(best - 1, 0) * step, std::min(best + 1, steps) * step);
    return fit_at(std::tan(least < loss(best * step) ? angle : best * step), with_slope);
  }

  struct Site {
    double count, x, y;
  };
  std::vector<Site> sites;

 private:
  struct Squares {
    double xx = 0, xy = 0, yy = 0;

    void add(double weight, double x, double y) {
      *this = {xx + weight * x * x, xy + weight * x * y, yy + weight * y * y};
    }
  };

  /// Fits by generalised least squares, in which a site's mean has less weight the more the sites vary.
  [[nodiscard]] MixedFit fit_at(double ratio, bool with_slope) const {
    const auto weight = [&](const Site& site) { return site.count / (1 + site.count * ratio * ratio); };
    Site centre{0, 0, 0};
    double log_determinant = 0;
    for (const Site& site : sites) {
      centre = {centre.count + weight(site), centre.x + weight(site) * site.x,
                centre.y + weight(site) * site.y};
      log_determinant += std::log(site.count / weight(site));
    }
    const double x = centre.x / centre.count;
    const double y = centre.y / centre.count;
    Squares squares = within_;
    for (const Site& site : sites) squares.add(weight(site), site.x - x, site.y - y);
    const double slope = with_slope ? squares.xy / squares.xx : 0;
    const double variance = (squares.yy - slope * squares.xy) / count_;
    return {
        .log_likelihood = -(count_ * (std::log(2 * std::numbers::pi * variance) + 1) + log_determinant) / 2,
        .line = {offset_ + y - slope * x, slope},
        .slope_error = std::sqrt(variance / squares.xx),
        .site_sd = ratio * std::sqrt(variance),
        .residual_sd = std::sqrt(variance)};
  }

  double count_;
  double offset_;
  Squares within_;
};

/// Checks the samples, and returns their hash.
std::string checked_hash(const TrendSamples& samples) {
  Value::List contents;
  for (const TrendSample& sample : samples.samples) {
    const bool go_together =
        sample.years.size() == sample.values.size() && sample.sites.size() == sample.values.size();
    if (!go_together || !std::isfinite(sum(sample.years) + sum(sample.values))) {
      throw input_error(
          "{}: each value must be a number, with a year and a site. Leave out those that are not.",
          clean_text(sample.species + " " + sample.response));
    }
    contents.insert(contents.end(),
                    {sample.species, sample.response, Field(sample).value(), Field(sample.sites).value()});
  }
  return table_hash(samples.source, contents);
}

std::optional<TrendTest> test_trend(const TrendSample& sample) {
  const RandomIntercepts model(sample);
  const MixedFit fit = model.fit(true);
  if (sample.values.size() < model.sites.size() + 2 || !std::isfinite(fit.log_likelihood))
    return std::nullopt;
  const double null_likelihood = model.fit(false).log_likelihood;
  const double ratio = 2 * (fit.log_likelihood - null_likelihood);
  return TrendTest{.species = sample.species,
                   .response = sample.response,
                   .samples = sample.values.size(),
                   .sites = model.sites.size(),
                   .first_year = static_cast<int>(quantile(sample.years, 0)),
                   .intercept = fit.line.intercept,
                   .slope = fit.line.slope,
                   .slope_se = fit.slope_error,
                   .site_sd = fit.site_sd,
                   .residual_sd = fit.residual_sd,
                   .log_likelihood = fit.log_likelihood,
                   .null_log_likelihood = null_likelihood,
                   .likelihood_ratio = ratio,
                   .p = chi_squared_p(ratio, 1)};
}

}  // namespace

TrendResult trend(const TrendSamples& samples, const LifeHistorySettings& settings, const Context& context) {
  auto result = begun<TrendResult>(settings);
  result.input_hash = checked_hash(samples);
  const Team team(context);
  std::size_t done = 0;
  for (const TrendSample& sample : samples.samples) {
    if (const std::optional<TrendTest> test = test_trend(sample)) {
      result.trends.push_back(*test);
      result.samples.push_back(sample);
    } else {
      result.warnings.push_back(fmt::format(
          "{} was not tested: it needs values that vary, two years or more, and two more samples than sites",
          clean_text(sample.species + " " + sample.response)));
    }
    team.report(++done, samples.samples.size());
  }
  if (result.trends.empty())
    throw input_error("nothing could be tested. {}.",
                      result.warnings.empty() ? "No row has a value" : result.warnings.front());
  warn_of_unused({{{"life.", "catch_curve."}, "on a trend"}}, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
