#include <csignal>
#include <thread>

#include "host/cli/session.hpp"

namespace shoal {
namespace {

/// Prints the exception in flight and returns its exit status.
int report_failure(const std::string& whose) {
  std::string message;
  int status = 1;
  try {
    throw;
  } catch (const InputError& error) {
    message = error.what();
    status = 2;
  } catch (const std::bad_alloc&) {
    message = "there is not enough memory. Use fewer --threads or less input, or raise the memory limit.";
  } catch (const std::exception& error) {
    message = error.what();
  }
  std::fputs(fmt::format("shoal: error{}: {}\n", whose, message).c_str(), stderr);
  return status;
}

int run_on(const Cluster& cluster, const Command& command, Options options) {
  try {
    Session session(command, std::move(options), cluster);
    return command.run(session);
  } catch (const std::exception&) {
    if (cluster.ranks == 1) throw;
    // Bad input fails on every rank. The pause lets rank 0 say so once, and end the others.
    if (cluster.rank > 0) std::this_thread::sleep_for(std::chrono::seconds(1));
    cluster.abort(report_failure(fmt::format(" on rank {}", cluster.rank)));
  }
}

}  // namespace

int run_program(int argc, const char* const* argv) {
  // A file size limit should fail the write, like a full disk, and not kill the program.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    Parsed parsed = parse_command_line(argc, argv);
    if (parsed.command == nullptr) return parsed.status;
    const Cluster cluster;
    if ((parsed.command->takes & Takes::long_work) == 0 && cluster.rank > 0)
      return 0;  // Rank 0 does it alone.
    return run_on(cluster, *parsed.command, std::move(parsed.options));
  } catch (const std::exception&) {
    return report_failure("");
  }
}

}  // namespace shoal
