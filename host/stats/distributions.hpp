// Distributions and one-dimensional minimisation, from Boost.Math.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <utility>

namespace shoal {

/// The constant in the logarithm of a normal density.
inline const double half_log_two_pi = std::log(2 * std::numbers::pi) / 2;

double student_quantile(double probability, double degrees_of_freedom);

/// The two-sided P value of a t statistic.
double student_p(double t, double degrees_of_freedom);

/// The two-sided P value of a standard normal statistic.
double normal_p(double z);

double chi_squared_p(double statistic, double degrees_of_freedom);

/// The exact 95% confidence interval of a proportion (Clopper and Pearson 1934).
std::pair<double, double> clopper_pearson_interval(std::size_t successes, std::size_t trials);

/// Minimises over [low, high] by Brent's method. Returns the position of the minimum and its value.
std::pair<double, double> minimise(const std::function<double(double)>& function, double low, double high);

}  // namespace shoal
