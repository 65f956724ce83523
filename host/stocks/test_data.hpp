#pragma once

#include "host/tables/document.hpp"
#include "shoal/fit_table.hpp"

namespace shoal {

/// Reads either series or one fit table. Like read_dataset(), it leaves marks in the messages.
TestData test_data_from(std::vector<Document> documents, const ReadOptions& options);

/// Checks data that a caller may have built or changed. Throws InputError.
void check_test_data(const TestData& data);

std::string input_hash(const TestData& data);

/// Converts the part of the data that a stored job needs to a Value, with plain messages, and back.
Value stored_test_data(const TestData& data);
TestData restored_test_data(const Value& stored);

}  // namespace shoal
