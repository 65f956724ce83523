#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <map>

#include "host/analyses/fit/study.hpp"
#include "host/core/text.hpp"
#include "host/input/config.hpp"

namespace shoal::test {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

/// In the source tree.
std::string source_path(const std::string& relative);

/// Other people's data and the reference results, in ../shared or wherever SHOAL_SHARED says.
std::string shared_path(const std::string& relative);

#define SHOAL_NEEDS_SHARED()                                        \
  if (!std::filesystem::exists(::shoal::test::shared_path("data"))) \
  GTEST_SKIP() << "the real data are not at " << ::shoal::test::shared_path("") << "; set SHOAL_SHARED"

inline std::string forage() { return shared_path("data/forage/allforagedata.csv"); }
inline std::string example(const std::string& name) {
  return source_path("examples/synthetic-" + name + ".csv");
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

struct Finished {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs a bash command in which `shoal` is the program under test.
Finished shell(const std::string& command);

/// The result of `shoal ARGUMENTS --json`, which must succeed, less its `run`.
Json shoal_json(const std::string& arguments);
Json without_run(const std::string& document);

/// The message of `shoal ARGUMENTS`, which must fail with this status.
std::string refusal(const std::string& arguments, int status = 2);

/// The message of the InputError that `action` must throw.
std::string error_of(const std::function<void()>& action);

Config config_with(const std::vector<std::string>& assignments);

/// What `shoal run` would simulate on the embedded table.
kernels::Experiment embedded_experiment(const std::vector<std::string>& assignments);
kernels::Experiment embedded_harvest(const std::vector<std::string>& assignments);

/// A CSV file as objects of numbers, text and nulls.
Json csv_rows(const std::string& path);
Json json_file(const std::string& path);
std::map<std::string, Json> by_key(const Json& rows, const std::string& key);

/// A plain table of made-up stocks named "stock 1", "stock 2", ..
std::string synthetic_table(int stocks, int years);

inline ::testing::Matcher<double> within(double share, double expected) {
  return ::testing::DoubleNear(expected, share * std::abs(expected));
}

}  // namespace shoal::test
