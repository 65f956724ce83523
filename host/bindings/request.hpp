#pragma once

#include "host/bindings/spelling.hpp"
#include "host/command/arguments.hpp"
#include "host/command/command.hpp"

namespace shoal::bindings {

/// For the messages about this request.
Wording wording_of(const Request& request);

/// Throws ArgumentError. Adds a warning for each argument that is allowed but has no effect.
Arguments arguments_of(const Command& command, Request request, Names& warnings);

/// "single", "double", millimetres, or of no kind.
std::optional<double> figure_width_of(const Value& width, Language language);

}  // namespace shoal::bindings
