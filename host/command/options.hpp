// The functions of the packages and their arguments, beside the commands and options that they stand for.
#pragma once

#include "host/commands/commands.hpp"

namespace shoal::bindings {

/// What an option's value is, where a message gives it one.
enum class Form {
  flag,    ///< it has none
  number,  ///< or several, with commas
  word,    ///< one of a few
  any_text,
  pairs,  ///< NAME=VALUE, which is a dictionary or a named vector
};

struct Parameter {
  std::string name;
  std::string option;  ///< as the shell spells it
  Form form = Form::word;
  unsigned families = 0;  ///< of the commands that take it, unless it is a command's own
  std::string key{};      ///< of the setting that it stands for
};

/// "catch_msy" for "data-poor catch-msy".
std::string function_name(std::string_view command);

/// With those that only the packages have. Null if there is none.
const Command* find_function(std::string_view function);

/// Throws ArgumentError if there is none.
const Command& command_of(std::string_view function);

std::vector<Parameter> parameters_of(const Command& command);

/// Of any command. Nothing for an option that only the program has.
std::optional<Parameter> parameter_for(std::string_view option);

}  // namespace shoal::bindings
