// The fast back ends against the plain reference: whether they agree, and how much faster they are.
// Both take every back end that can run, unless the context names one.
#pragma once

#include "shoal/risk.hpp"
#include "shoal/run.hpp"

namespace shoal {

/// A test to compare on. Under the production model its harvest rules are compared too.
struct ValidationCase : RunSettings {
  HarvestSettings harvest;
  bool uses_replicates = false;  ///< otherwise there are just enough to tell a fault from rounding

  void list(SettingList& settings) {
    RunSettings::list(settings);
    harvest.list(settings);
  }
  void note_given(const Config& config) { uses_replicates = config.is_given("replicates"); }
};

// NOLINTBEGIN(readability-redundant-member-init): with {}, a caller may omit a member under -Wextra
struct BackendCheck {
  std::string name;  ///< of the case
  std::string backend;
  std::string instruction_set;
  std::size_t slots = 0;
  double same_attempt = 0;         ///< the share of the slots that accept the same attempt
  double worst_minimum_error = 0;  ///< relative, among those
  double worst_z = 0;              ///< between the means of a result on separate draws; NaN with too few
  bool agrees = false;
  std::vector<std::string> problems;
  std::string gpu_path;
  std::optional<int> device{};

  void list(Fields& fields) {
    fields("case", name);
    SHOAL_LIST(fields, backend, instruction_set, slots, same_attempt, worst_minimum_error, worst_z, agrees,
               problems);
    fields.if_stored("gpu_path", gpu_path);
    fields.if_present("device", device);
  }
};
// NOLINTEND(readability-redundant-member-init)

struct SkippedBackend {
  std::string backend;
  std::string reason;

  SHOAL_FIELDS(backend, reason)
};

struct ValidateResult : Result {
  TestSettings settings;  ///< of the first case
  bool agrees = false;
  std::vector<BackendCheck> checks;
  std::vector<SkippedBackend> skipped;

  SHOAL_FIELDS(agrees, checks, skipped)
};

/// `shoal validate`.
ValidateResult validate(const TestData& data, const std::vector<ValidationCase>& cases,
                        const Context& context = {});

struct BenchSettings : RunSettings {
  double seconds = 1;  ///< spent on each back end
};

struct BackendSpeed : BackendFacts {
  double series_per_second = 0;
  double times_reference = missing;
  double times_one_cpu_thread = missing;

  void list(Fields& fields) {
    BackendFacts::list(fields);
    SHOAL_LIST(fields, series_per_second, times_reference, times_one_cpu_thread);
  }
};

struct BenchResult : Result {
  TestSettings settings;
  std::size_t stocks = 0;
  std::vector<BackendSpeed> backends;
  std::vector<SkippedBackend> skipped;

  void list(Fields& fields) {
    fields.derived("preset", settings.null.fit.preset);
    fields("stocks", stocks);
  }
  void list_run(Fields& fields) { SHOAL_LIST(fields, backends, skipped); }
};

/// `shoal bench`.
BenchResult bench(const TestData& data, const BenchSettings& settings = {}, const Context& context = {});

Output output_of(const ValidateResult& result);
Output output_of(const BenchResult& result);

}  // namespace shoal
