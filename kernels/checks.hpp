// Checks for bugs, as opposed to bad input. They run only where SHOAL_CHECKS is defined, as it is in the
// sanitizer build; elsewhere the condition is compiled but never evaluated.
#pragma once

#include <stdexcept>
#include <string>

namespace shoal {

[[noreturn]] inline void check_failed(const char* what, const char* file, int line) {
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": " + what +
                         ". This is a bug in shoal.");
}

}  // namespace shoal

#if defined(__CUDA_ARCH__) && defined(SHOAL_CHECKS)
#define SHOAL_FAIL(what) __trap()
#elif defined(__CUDA_ARCH__)
#define SHOAL_FAIL(what) void()
#else
#define SHOAL_FAIL(what) ::shoal::check_failed(what, __FILE__, __LINE__)
#endif

#ifdef SHOAL_CHECKS
#define SHOAL_CHECK(condition, what) ((condition) ? void() : SHOAL_FAIL(what))
#else
#define SHOAL_CHECK(condition, what) (true ? void() : static_cast<void>(condition))
#endif

/// Checks a precondition.
#define SHOAL_EXPECT(condition) SHOAL_CHECK(condition, "the precondition " #condition " does not hold")
/// Checks an invariant.
#define SHOAL_ASSERT(condition) SHOAL_CHECK(condition, "the invariant " #condition " does not hold")
/// Follows a switch that returns in every case. Such a switch has no default, so a new case fails the build.
#define SHOAL_UNREACHABLE()                             \
  SHOAL_FAIL("an enum holds a value that has no name"); \
  __builtin_unreachable()
