#include "host/stats/distributions.hpp"

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <boost/math/tools/minima.hpp>

#include "kernels/series/moments.hpp"

namespace shoal {

double student_quantile(double probability, double degrees_of_freedom) {
  return boost::math::quantile(boost::math::students_t(degrees_of_freedom), probability);
}

double student_p(double t, double degrees_of_freedom) {
  if (!std::isfinite(t) || !(degrees_of_freedom > 0)) return missing;
  return 2 * boost::math::cdf(boost::math::students_t(degrees_of_freedom), -std::abs(t));
}

double normal_p(double z) { return std::erfc(std::abs(z) / std::numbers::sqrt2); }

double chi_squared_p(double statistic, double degrees_of_freedom) {
  if (!std::isfinite(statistic) || !(degrees_of_freedom > 0)) return missing;
  return boost::math::cdf(
      boost::math::complement(boost::math::chi_squared(degrees_of_freedom), std::max(statistic, 0.0)));
}

std::pair<double, double> clopper_pearson_interval(std::size_t successes, std::size_t trials) {
  if (trials == 0) return {missing, missing};
  const auto n = static_cast<double>(trials);
  const auto k = static_cast<double>(successes);
  return {boost::math::binomial::find_lower_bound_on_p(n, k, 0.025),
          boost::math::binomial::find_upper_bound_on_p(n, k, 0.025)};
}

std::pair<double, double> minimise(const std::function<double(double)>& function, double low, double high) {
  // Brent's tolerance is relative to x, so search in an offset that is small.
  const auto [offset, value] =
      boost::math::tools::brent_find_minima([&](double step) { return function(low + step); }, 0.0,
                                            high - low, std::numeric_limits<double>::digits / 2 + 1);
  return {low + offset, value};
}

}  // namespace shoal
