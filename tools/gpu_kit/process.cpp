#include "tools/gpu_kit/process.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <system_error>

#include "host/core/files.hpp"
#include "host/core/stopwatch.hpp"

namespace shoal::kit {

Process run_process(const Names& command, double limit, const std::filesystem::path& log) {
  // `timeout` gives the command a process group of its own, and ends the whole group.
  Names words{"timeout", "--kill-after=1", fmt::format("{:.3f}", limit)};
  words.insert(words.end(), command.begin(), command.end());
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const std::string out = log.string() + ".out";
  const std::string err = log.string() + ".err";

  std::fflush(nullptr);
  const Stopwatch watch;
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start " + command.front());
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);  // Without this, Ctrl-C would leave that process group running.
    if (std::freopen("/dev/null", "r", stdin) != nullptr &&
        std::freopen(out.c_str(), "w", stdout) != nullptr &&
        std::freopen(err.c_str(), "w", stderr) != nullptr)
      execvp(arguments[0], arguments.data());
    std::perror("cannot run `timeout`, of GNU coreutils");
    std::fflush(stderr);
    _exit(126);
  }
  int status = 0;
  waitpid(child, &status, 0);
  const double seconds = watch.seconds();
  status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return {.status = status,
          .timed_out = status != 0 && seconds >= limit,
          .seconds = seconds,
          .out = read_bytes(out),
          .err = read_bytes(err)};
}

}  // namespace shoal::kit
