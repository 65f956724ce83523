// Fuzzes a stored result (summary.json and figures.json) and its report. A lone file is an ORCS model.
#include "host/command/stored.hpp"
#include "shoal/orcs.hpp"
#include "tests/fuzz/fuzz.hpp"

void try_input(const std::string& bytes) {
  const std::vector<std::string> parts = parts_of(bytes);
  if (parts.size() < 2) {
    shoal::read_orcs_model(as_file("model.json", bytes));
    return;
  }
  const std::filesystem::path summary = as_file("summary.json", parts[0]);
  as_file("figures.json", parts[1]);
  shoal::digest_of_file(summary);
  write_all(shoal::redrawn_report(summary.parent_path()));
}
