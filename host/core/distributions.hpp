// Distributions and one-dimensional minimisation, from Boost.Math.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace shoal {

double student_quantile(double probability, double degrees_of_freedom);

/// Two-sided.
double student_p(double t, double degrees_of_freedom);

/// Two-sided.
double normal_p(double z);

double chi_squared_p(double statistic, double degrees_of_freedom);

/// The exact 95% interval of a share (Clopper and Pearson 1934).
std::pair<double, double> share_interval(std::size_t successes, std::size_t trials);

/// Brent's method: where in [low, high] the minimum is, and its value.
std::pair<double, double> minimise(const std::function<double(double)>& function, double low, double high);

}  // namespace shoal
