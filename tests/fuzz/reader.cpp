// Files of series as text, in any encoding, dialect and layout, packed or not.
#include "tests/fuzz/fuzz.hpp"
#include "tests/fuzz/series.hpp"

void try_input(const std::string& bytes) { try_series(bytes); }
