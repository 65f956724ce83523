// Converts the values that R or Python passed into a command's arguments.
#pragma once

#include "host/command/command.hpp"
#include "shoal/bindings.hpp"

namespace shoal::bindings {

/// Throws ArgumentError. Adds a warning for each argument that is allowed but has no effect.
Arguments arguments_of(const Command& command, Request request, Names& warnings);

/// The width is "single", "double" or millimetres. An empty value means a figure for the screen.
std::optional<double> figure_width_of(const Value& width, Language language);

}  // namespace shoal::bindings
