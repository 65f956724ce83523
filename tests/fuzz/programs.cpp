// Fuzzes the files of assessment programs: Report.sso, ICES's XML, and the input of ASPIC and SPiCT. It has a
// corpus of its own, since mutations of other text seldom reach these readers.
#include "tests/fuzz/fuzz.hpp"
#include "tests/fuzz/series.hpp"

void try_input(const std::string& bytes) { try_series(bytes); }
