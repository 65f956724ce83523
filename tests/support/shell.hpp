// The built program, for the tests that need real processes.
#pragma once

#include "tests/support/json.hpp"

namespace shoal::test {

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

}  // namespace shoal::test
