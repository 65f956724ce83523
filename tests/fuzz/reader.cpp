// Fuzzes text files of time series, in any encoding, dialect and layout, gzipped or not.
#include "tests/fuzz/fuzz.hpp"
#include "tests/fuzz/series.hpp"

void try_input(const std::string& bytes) { try_series(bytes); }
