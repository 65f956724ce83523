// For the few tests that the sanitizers would disturb.
#pragma once

namespace shoal::test {

#ifdef SHOAL_SANITIZED
constexpr bool is_sanitized = true;
#else
constexpr bool is_sanitized = false;
#endif

}  // namespace shoal::test
