#pragma once

#include "host/tables/document.hpp"
#include "shoal/fit_table.hpp"

namespace shoal {

/// Series, or one fit table.
TestData test_data_from(std::vector<Document> documents, const ReadOptions& options);

/// Throws InputError.
void check_test_data(const TestData& data);

std::string input_hash(const TestData& data);

/// What a stored job needs of its data, and back.
Value stored_test_data(const TestData& data);
TestData restored_test_data(const Value& stored);

}  // namespace shoal
