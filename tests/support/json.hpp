// Reference results and the program's output, read by a parser that is not shoal's own.
#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "tests/support/support.hpp"

namespace shoal::test {

using Json = nlohmann::ordered_json;

/// NaN for null.
double number(const Json& value);
std::string text(const Json& value);
std::vector<double> numbers(const Json& list);
/// One field of every row.
std::vector<double> numbers(const Json& rows, const std::string& key);

/// A CSV file as objects of numbers, text and nulls.
Json csv_rows(const std::string& path);
Json json_file(const std::string& path);
/// For comparing every field of a result with a reference that names them.
Json json_of(Field value);
std::map<std::string, Json> by_key(const Json& rows, const std::string& key);

}  // namespace shoal::test
