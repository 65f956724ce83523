#include "tests/support/shell.hpp"

#include <sys/wait.h>

#include "host/core/files.hpp"

namespace shoal::test {

Finished shell(const std::string& command) {
  const Scratch scratch;
  const std::string script = scratch.write("script", "PATH='" SHOAL_BINARY_DIR "':$PATH\n" + command + "\n");
  // NOLINTNEXTLINE(bugprone-command-processor): the tests start the program from a shell, as a user does
  const int status = std::system(
      fmt::format("bash {} >{} 2>{} </dev/null", script, scratch / "out", scratch / "err").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_bytes(scratch / "out"),
          read_bytes(scratch / "err")};
}

Json without_run(const std::string& document) {
  Json result = Json::parse(document);
  result.erase("run");
  return result;
}

Json shoal_json(const std::string& arguments) {
  const Finished finished = shell("shoal " + arguments + " --json");
  if (finished.status != 0) throw std::runtime_error("shoal " + arguments + " failed: " + finished.err);
  return without_run(finished.out);
}

std::string refusal(const std::string& arguments, int status) {
  const Finished finished = shell("shoal " + arguments);
  EXPECT_EQ(finished.status, status) << arguments << "\n" << finished.err;
  return finished.err;
}

}  // namespace shoal::test
