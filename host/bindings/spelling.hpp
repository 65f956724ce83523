// Writes values, calls and marked messages as they are typed in R and in Python.
#pragma once

#include "host/core/message.hpp"
#include "shoal/bindings.hpp"

namespace shoal::bindings {

std::string literal(const Value& value, Language language);

/// Writes a Python dictionary or an R named list, from values that are already literals.
std::string mapping(const std::vector<Named<std::string>>& entries, Language language);

/// Writes `name=value` for Python, or `name = value` for R.
std::string keyword(std::string_view name, std::string_view value, Language language);

/// Writes a call such as `shoal.run(..)` for Python, or `shoal_run(..)` for R.
std::string call_text(std::string_view function, const Names& arguments, Language language);

/// Spells a marked message's options, commands and rows as R or Python does, so that a remedy can be pasted
/// into a call.
std::string in_language(std::string_view message, Language language);

}  // namespace shoal::bindings
