#pragma once

#include <stdexcept>

namespace shoal {

/// The input or the settings are wrong. The message says what to change.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The request was well formed, but the work could not be finished.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace shoal
