#pragma once

#include <regex>

#include "host/core/text.hpp"

namespace shoal::test {

/// Each run of consecutive options in the message, except those with a placeholder such as NAME.
inline Names remedies_in(const std::string& message) {
  const std::string value = R"((?:(?:'[^']*'|\\')+|[^\s']*[^\s'.,;]))";
  const std::string option =
      "--(?:sum-over|column|where|missing|exclude|stock-columns|stock|assessment|decimal)[ =]" + value;
  const std::regex run(option + "(?: " + option + ")*");
  Names remedies;
  for (auto found = std::sregex_iterator(message.begin(), message.end(), run);
       found != std::sregex_iterator(); ++found) {
    if (!found->str().ends_with("NAME")) remedies.push_back(found->str());
  }
  return remedies;
}

}  // namespace shoal::test
