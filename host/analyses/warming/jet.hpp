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

  static Jet variable(double value, int index) { return {value, Vector::Unit(index), Matrix::Zero()}; }

  /// The same function of M variables, of which these are the first.
  template <int M>
  [[nodiscard]] Jet<M> widened() const {
    Jet<M> wide{value};
    wide.gradient.template head<N>() = gradient;
    wide.hessian.template topLeftCorner<N, N>() = hessian;
    return wide;
  }

  /// f(this), given f and its first two derivatives at `value`.
  [[nodiscard]] Jet chained(double f, double first, double second) const {
    return {f, first * gradient, first * hessian + second * gradient * gradient.transpose()};
  }

  friend Jet operator+(const Jet& a, const Jet& b) {
    return {a.value + b.value, a.gradient + b.gradient, a.hessian + b.hessian};
  }
  friend Jet operator+(const Jet& a, double b) { return {a.value + b, a.gradient, a.hessian}; }
  friend Jet operator*(const Jet& a, double b) { return {a.value * b, a.gradient * b, a.hessian * b}; }
  friend Jet operator*(const Jet& a, const Jet& b) {
    const Matrix cross = a.gradient * b.gradient.transpose();
    return {a.value * b.value, a.value * b.gradient + b.value * a.gradient,
            a.value * b.hessian + b.value * a.hessian + cross + cross.transpose()};
  }
  friend Jet exp(const Jet& a) { return a.chained(std::exp(a.value), std::exp(a.value), std::exp(a.value)); }
  friend Jet log(const Jet& a) { return a.chained(std::log(a.value), 1 / a.value, -1 / (a.value * a.value)); }
  friend Jet inverse(const Jet& a) {
    return a.chained(1 / a.value, -1 / (a.value * a.value), 2 / (a.value * a.value * a.value));
  }
};

}  // namespace shoal
