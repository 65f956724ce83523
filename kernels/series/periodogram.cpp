#include "kernels/series/periodogram.hpp"

#include <pthread.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <unsupported/Eigen/FFT>

#include "kernels/series/moments.hpp"

namespace shoal::kernels {
namespace {

using Transform = Eigen::FFT<double>;

pthread_key_t make_transform_key() {
  pthread_key_t key{};
  if (pthread_key_create(&key, [](void* own) { delete static_cast<Transform*>(own); }) != 0)
    throw std::bad_alloc();
  return key;
}

/// Eigen caches its twiddle factors in this object, which threads cannot share. No result depends on it.
/// It is not `thread_local`, because glibc aborts if it has no memory to note such an object's destructor.
Transform& transform() {
  static const pthread_key_t key = make_transform_key();
  if (void* own = pthread_getspecific(key)) return *static_cast<Transform*>(own);
  auto made = std::make_unique<Transform>(Transform::impl_type(), Transform::HalfSpectrum);
  if (pthread_setspecific(key, made.get()) != 0) throw std::bad_alloc();
  return *made.release();
}

}  // namespace

double periodogram_exponent(std::span<const double> values, const PeriodogramSettings& settings) {
  const int n = static_cast<int>(values.size());
  if (n < shortest_periodogram) return missing;
  std::vector<double> x(n);
  std::iota(x.begin(), x.end(), 0.0);
  const Line trend = least_squares(x, values);
  double total_squares = 0;
  double residual_squares = 0;
  for (int t = 0; t < n; ++t) {
    x[t] = values[t] - trend.at(t);
    total_squares += values[t] * values[t];
    residual_squares += x[t] * x[t];
  }
  if (!(residual_squares > 1e-26 * total_squares)) return missing;

  const int tapered = taper_count(n, settings.taper);
  for (int j = 0; j < tapered; ++j) {
    const double weight = (1 - std::cos(std::numbers::pi * (2 * j + 1) / (2 * tapered))) / 2;
    x[j] *= weight;
    x[n - 1 - j] *= weight;
  }
  x.resize(smooth_length(n), 0.0);
  std::vector<std::complex<double>> spectrum;
  transform().fwd(spectrum, x);

  std::vector<double> power(x.size() / 2);
  for (std::size_t k = 1; k <= power.size(); ++k) power[k - 1] = std::norm(spectrum[k]);
  const double least_power = settings.floor * mean(power);
  std::vector<double> log_frequency(power.size());
  for (std::size_t k = 1; k <= power.size(); ++k) {
    power[k - 1] = std::log(std::max(power[k - 1], least_power));
    log_frequency[k - 1] = std::log(static_cast<double>(k));
  }
  return -least_squares(log_frequency, power).slope;
}

std::vector<double> inverse_real_transform(const std::vector<std::complex<double>>& half_spectrum) {
  std::vector<double> series;
  transform().inv(series, half_spectrum);
  return series;
}

}  // namespace shoal::kernels
