#pragma once

#include "host/core/message.hpp"
#include "shoal/bindings.hpp"

namespace shoal::bindings {

/// Spells a marked message's options, commands and rows as R or Python does, so that a remedy can be pasted
/// into a call.
std::string in_language(std::string_view message, Language language);

}  // namespace shoal::bindings
