// Fuzzes the files of assessment programs: Report.sso, ICES's XML, and the input of ASPIC and SPiCT. It has a
// corpus of its own, since mutations of other text seldom reach these readers.
#include "host/tables/programs/programs.hpp"
#include "tests/fuzz/fuzz.hpp"
#include "tests/fuzz/series.hpp"

void try_input(const std::string& bytes) {
  // The layouts take far longer than these readers, so only a part of the converted files go on to them.
  constexpr std::size_t one_in = 16;
  if (shoal::is_utf8(bytes) && shoal::read_program_output(bytes, "input") && bytes.size() % one_in == 0)
    try_series(bytes);
}
