#pragma once

#include "shoal/fit.hpp"

namespace shoal {

/// Throws InputError.
void check_test_data(const TestData& data);

std::string input_hash(const TestData& data);

/// What a stored job needs of its data, and back.
Value stored_test_data(const TestData& data);
TestData restored_test_data(const Value& stored);

}  // namespace shoal
