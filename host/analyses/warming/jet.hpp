#pragma once

#include <Eigen/Core>
#include <cmath>

namespace shoal {

/// A value with its exact gradient and Hessian in N variables. Eigen's AutoDiff stops at first order unless
/// it is nested, and Boost's carries every mixed order, 3^N terms.
template <int N>
struct Jet {
  using Vector = Eigen::Matrix<double, N, 1>;
  using Matrix = Eigen::Matrix<double, N, N>;

  double value = 0;
  Vector gradient = Vector::Zero();
  Matrix hessian = Matrix::Zero();

  static Jet variable(double value, int index) {
    Jet jet{value};
    jet.gradient[index] = 1;
    return jet;
  }

  /// Builds a jet from the functions gradient(i) and hessian(i, j). These loops compile in a fraction of the
  /// time that Eigen's expressions take.
  template <class Gradient, class Hessian>
  static Jet made_of(double value, Gradient gradient, Hessian hessian) {
    Jet jet{value, Vector(), Matrix()};
    for (int j = 0; j < N; ++j) {
      jet.gradient[j] = gradient(j);
      for (int i = 0; i < N; ++i) jet.hessian(i, j) = hessian(i, j);
    }
    return jet;
  }

  /// This jet as a function of M variables, the first N of which are its own.
  template <int M>
  [[nodiscard]] Jet<M> widened() const {
    return Jet<M>::made_of(
        value, [&](int i) { return i < N ? gradient[i] : 0; },
        [&](int i, int j) { return i < N && j < N ? hessian(i, j) : 0; });
  }

  /// Applies the chain rule for a function f, given f and its first two derivatives at `value`.
  [[nodiscard]] Jet chained(double f, double first, double second) const {
    return made_of(
        f, [&](int i) { return first * gradient[i]; },
        [&](int i, int j) { return first * hessian(i, j) + second * gradient[i] * gradient[j]; });
  }

  friend Jet operator+(const Jet& a, const Jet& b) {
    return made_of(
        a.value + b.value, [&](int i) { return a.gradient[i] + b.gradient[i]; },
        [&](int i, int j) { return a.hessian(i, j) + b.hessian(i, j); });
  }
  friend Jet operator+(const Jet& a, double b) { return {a.value + b, a.gradient, a.hessian}; }
  friend Jet operator*(const Jet& a, double b) {
    return made_of(
        a.value * b, [&](int i) { return a.gradient[i] * b; },
        [&](int i, int j) { return a.hessian(i, j) * b; });
  }
  friend Jet operator*(const Jet& a, const Jet& b) {
    return made_of(
        a.value * b.value, [&](int i) { return a.value * b.gradient[i] + b.value * a.gradient[i]; },
        [&](int i, int j) {
          return a.value * b.hessian(i, j) + b.value * a.hessian(i, j) + a.gradient[i] * b.gradient[j] +
                 a.gradient[j] * b.gradient[i];
        });
  }
  friend Jet exp(const Jet& a) { return a.chained(std::exp(a.value), std::exp(a.value), std::exp(a.value)); }
  friend Jet log(const Jet& a) { return a.chained(std::log(a.value), 1 / a.value, -1 / (a.value * a.value)); }
  friend Jet inverse(const Jet& a) {
    return a.chained(1 / a.value, -1 / (a.value * a.value), 2 / (a.value * a.value * a.value));
  }
};

}  // namespace shoal
