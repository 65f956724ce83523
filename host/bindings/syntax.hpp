// Values and calls as they are typed in R and in Python.
#pragma once

#include "host/core/message.hpp"
#include "shoal/bindings.hpp"

namespace shoal::bindings {

std::string literal(const Value& value, Language language);

/// A dictionary or a named list, of values that are already written out.
std::string mapping(const std::vector<Named<std::string>>& entries, Language language);

/// `name=value`, or `name = value`.
std::string keyword(std::string_view name, std::string_view value, Language language);

/// `shoal.run(..)`, or `shoal_run(..)`.
std::string call_text(std::string_view function, const Names& arguments, Language language);

}  // namespace shoal::bindings
