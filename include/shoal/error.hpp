#pragma once

#include <memory>
#include <stdexcept>
#include <string>

namespace shoal {

/// The input or the settings are wrong. The message says what to change.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// For the R and Python packages: what() with its options and commands marked. It may be null.
  std::shared_ptr<const std::string> marked_message;
};

/// The request was well formed, but the work could not be finished.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// For the R and Python packages: what() with its options and commands marked. It may be null.
  std::shared_ptr<const std::string> marked_message;
};

}  // namespace shoal
