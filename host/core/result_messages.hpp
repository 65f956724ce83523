// A result's messages are plain text, as the shell spells them. Their marks are kept apart, for the packages.
#pragma once

#include "host/core/message.hpp"
#include "shoal/result.hpp"

namespace shoal {

/// Turns one of the result's messages into plain text, and records its marked form in the result.
inline void unmark(std::string& message, Result& result) {
  std::string plain = plain_text(message);
  if (plain != message) result.marked_messages[plain] = std::exchange(message, plain);
}

/// Unmarks the messages that every result has: its warnings, and the reasons for leaving stocks out.
inline void unmark_messages(Result& result) {
  for (std::string& warning : result.warnings) unmark(warning, result);
  for (LeftOut& stock : result.left_out) unmark(stock.reason, result);
}

/// One of the result's messages with its marks restored.
inline const std::string& with_marks(const std::string& message, const Result& result) {
  const auto found = result.marked_messages.find(message);
  return found == result.marked_messages.end() ? message : found->second;
}

}  // namespace shoal
