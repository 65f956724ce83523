// The test behind the public header.
#include "host/config/config.hpp"
#include "host/engine/crew.hpp"
#include "host/randomization/jobs.hpp"

namespace shoal {
namespace {

TestResult run_test(const TestInput& input, const Config& config, const Execution& execution) {
  const Backend backend(execution);
  const Result result = run_job(*make_run_job(input, config), backend);
  const Json document = result_document(
      {"run", config, Scope::test | Scope::run, input.hash(), input.embedded}, result, backend.describe());
  TestResult test{static_cast<std::uint64_t>(config.integer("replicates")),
                  {},
                  result.warnings,
                  document.dump(-1, ' ', false, Json::error_handler_t::replace)};
  const Json statistics = document.value("statistics", Json::object());
  for (const auto& entry : statistics.items()) {
    const Json& each = entry.value();
    test.statistics.push_back({entry.key(), number(each["observed"]), number(each["null_mean"]),
                               number(each["null_sd"]), number(each["p"]), number(each["p_opposite"]),
                               number(each["p_error"]), each.value("not_available", "")});
  }
  return test;
}

}  // namespace

TestResult run_randomization_test(const Dataset& data, const Config& config, const Execution& execution) {
  return run_test({data.stocks, {}, false}, config, execution);
}

TestResult run_randomization_test(const Config& config, const Execution& execution) {
  std::vector<Source> sources;
  return run_test(read_test_input({}, {}, sources), config, execution);
}

}  // namespace shoal
