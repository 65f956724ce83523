// The functions of the packages, and the commands and options that they stand for.
#pragma once

#include "host/command/command.hpp"

namespace shoal::bindings {

/// Returns a command's name in the packages, such as "catch_msy" for "data-poor catch-msy".
std::string function_name(std::string_view command);

/// The functions that only the packages have.
const std::vector<Command>& package_commands();

/// Throws ArgumentError if there is no such function.
const Command& command_of(std::string_view function);

/// The command's options, less those that only the shell has.
std::vector<Option> parameters_of(const Command& command);

}  // namespace shoal::bindings
