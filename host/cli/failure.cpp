#include "host/cli/failure.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>

#include "host/cli/screen.hpp"

namespace shoal {
namespace {

constexpr const char* no_memory =
    "there is not enough memory. Use fewer --threads or less input, or raise the memory limit.";

std::terminate_handler usual_end = nullptr;

/// Reports a lack of memory that cannot be caught, as in a destructor or in making the exception itself.
[[noreturn]] void end_uncaught() {
  bool lacks_memory = errno == ENOMEM;
  try {
    if (std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    lacks_memory = true;
  } catch (...) {
    lacks_memory = false;
  }
  if (!lacks_memory) usual_end();
  std::fprintf(stderr, "shoal: error: %s\n", no_memory);
  std::_Exit(failed_status);
}

/// Grows the stack now, since growing it after memory has run out would be a segmentation fault.
[[gnu::noinline]] void reserve_stack() {
  constexpr std::size_t enough_bytes = 1U << 19U;
  std::array<volatile char, enough_bytes> room;
  room.front() = 0;
}

/// If a standard stream is closed, the next file opened would take its place and get its text.
void fill_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
  }
}

}  // namespace

Failure current_failure() {
  try {
    throw;
  } catch (const RankFailed& error) {
    return error.failure;
  } catch (const OutputClosed&) {
    return {.status = 128 + SIGPIPE};
  } catch (const InputError& error) {
    return {.status = bad_input_status, .message = error.what()};
  } catch (const std::bad_alloc&) {
    return {.status = failed_status, .message = no_memory};
  } catch (const std::exception& error) {
    return {.status = failed_status, .message = error.what()};
  }
}

void print_failure(const Failure& failure, bool names_rank) {
  if (failure.message.empty()) return;
  if (names_rank) {
    std::fprintf(stderr, "shoal: error on rank %d: %s\n", failure.rank, failure.message.c_str());
  } else if (failure.status == bad_input_status) {
    print_message("error: " + failure.message);
  } else {
    // Wrapping takes memory, which may be what has run out.
    std::fprintf(stderr, "shoal: error: %s\n", failure.message.c_str());
  }
}

void prepare_for_failures() {
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  usual_end = std::set_terminate(end_uncaught);
  fill_closed_streams();
  reserve_stack();
}

}  // namespace shoal
