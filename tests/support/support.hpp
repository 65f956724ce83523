#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>

#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "kernels/experiment.hpp"
#include "kernels/series/moments.hpp"
#include "shoal/fit.hpp"

namespace shoal {

inline std::ostream& operator<<(std::ostream& out, const Value& value) { return out << written(value); }

}  // namespace shoal

namespace shoal::test {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;
using ::testing::Pointwise;

/// In the source tree.
std::string source_path(const std::string& relative);
/// Other people's data and the reference results, in ../shared or wherever SHOAL_SHARED says.
std::string shared_path(const std::string& relative);

#define SHOAL_NEEDS_SHARED()                                        \
  if (!std::filesystem::exists(::shoal::test::shared_path("data"))) \
  GTEST_SKIP() << "no shared data: they are not at " << ::shoal::test::shared_path("") << "; set SHOAL_SHARED"

inline std::string forage() { return shared_path("data/forage/allforagedata.csv"); }
inline std::string example(const std::string& name) {
  return source_path("examples/synthetic-" + name + ".csv");
}
/// With the columns `region` and `sst`.
Dataset example_series();

/// With the columns that an analysis wants.
template <class Settings>
Dataset read_example(const std::string& name, const Settings& settings = {}) {
  ReadOptions options;
  settings.add_columns(options);
  return read_stocks({example(name)}, options);
}

class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string operator/(const std::string& name) const { return path / name; }
  /// Returns the file's path.
  [[nodiscard]] std::string write(const std::string& name, std::string_view content) const;

  std::filesystem::path path;
};

/// The message of the InputError that `action` must throw.
std::string error_of(const std::function<void()>& action);

Config config_with(const Names& assignments);

template <class Settings>
Settings settings_with(const Names& assignments) {
  return settings_from<Settings>(config_with(assignments));
}

Context on_backend(const std::string& backend, int threads = 0);
inline Context on_threads(int threads) { return on_backend("cpu", threads); }

/// Every listed field, as text that is equal only if they all are.
std::string all_fields(Field value);
/// The text of one file of an output.
std::string file_of(const Output& output, const std::string& name);

/// The sentences of its conclusion, unwrapped.
std::string conclusion_of(const Output& output);

/// The one row in which this member has this value.
template <class Row, class Member, class Wanted>
const Row& row_with(const std::vector<Row>& rows, Member member, const Wanted& wanted) {
  for (const Row& row : rows) {
    if (row.*member == wanted) return row;
  }
  throw std::out_of_range("no row has " + ::testing::PrintToString(wanted));
}

template <class Row>
const Row& of_stock(const std::vector<Row>& rows, const std::string& stock) {
  return row_with(rows, &Row::stock, stock);
}

/// What `shoal run` and `shoal risk` would simulate on the embedded table.
kernels::Experiment embedded_experiment(const Names& assignments);
kernels::Experiment embedded_harvest(const Names& assignments);

/// A plain table of made-up stocks named "stock 1", "stock 2", ..
std::string synthetic_table(int stocks, int years);

/// Kolmogorov's test at the 0.1% level, for P values that are multiples of 1/`steps`.
void expect_uniform(const std::vector<double>& p, int steps);

inline ::testing::Matcher<double> within(double share, double expected) {
  return DoubleNear(expected, share * std::abs(expected));
}

inline auto values_are(const std::vector<double>& values) {
  return Pointwise(::testing::NanSensitiveDoubleEq(), values);
}

}  // namespace shoal::test
